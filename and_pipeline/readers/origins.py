"""Where the files of an input lie, so that they can be read again."""

from typing import NamedTuple

from and_pipeline.store.params.ingest import IngestParams


class Origin(NamedTuple):
    """A stored file, which may be an archive of several."""

    location: str
    """An absolute path, or a URL."""
    name: str
    """Its own, or its path within the folder that was given."""


class InputFile(NamedTuple):
    location: str
    name: str
    params: IngestParams
