from pathlib import Path
from types import SimpleNamespace

import pytest

from and_pipeline.stages.ingesting.corpus import read_corpus
from and_pipeline.store.params.ingest import IngestParams


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Read paths, or files given by their content, and collect the corpus."""

    def read(*inputs, keep_ids=False, **params):
        folder = tmp_path_factory.mktemp("read")
        paths = []
        for number, item in enumerate(inputs):
            if isinstance(item, str | bytes):
                path = folder / f"input{number}"
                path.write_bytes(item.encode() if isinstance(item, str) else item)
                item = path
            paths.append(str(item))
        corpus = read_corpus(paths, IngestParams(**params), folder, keep_ids=keep_ids)
        mentions = corpus.mentions.collect()
        return SimpleNamespace(
            papers=corpus.papers.collect(),
            mentions=mentions,
            names=mentions["name"].to_list(),
            rejects=corpus.rejects,
            sources=corpus.sources.collect(),
            warnings=corpus.warnings,
            formats=[source_format for _, source_format, _ in corpus.files],
        )

    return read


@pytest.fixture(scope="session")
def samples():
    """The same two papers, by fictional people, in every format."""
    return Path(__file__).parent / "samples"
