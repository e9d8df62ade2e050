"""The files that a run read, and the papers that their records became."""

import os
from pathlib import Path

import polars as pl

from and_pipeline.engine.run import PREDICT, Run
from and_pipeline.errors import InputError
from and_pipeline.readers.origins import InputFile
from and_pipeline.readers.papers.from_records import merge_records
from and_pipeline.readers.papers.unmerged import Unmerged
from and_pipeline.store.locations import absolute, is_url
from and_pipeline.store.params.ingest import IngestParams
from and_pipeline.store.schemas.run import MENTIONS, PAPERS


def input_files(run: Run) -> list[InputFile]:
    facts = run.facts("ingest")
    params = IngestParams.model_validate(facts["read_as"]) if "read_as" in facts else run.params.ingest
    if "origins" not in facts:  # older runs have only the names as they were typed
        typed = dict.fromkeys(_stored_file(name) for name, *_ in facts["corpora"][PREDICT]["files"])
        return [InputFile(absolute(path), Path(path).name, params) for path in typed]
    return [InputFile(_where_now(location, facts["folder"], run), name, params) for location, name in facts["origins"]]


def input_folders(run: Run) -> list[str]:
    return list(run.facts("ingest").get("input_folders", ()))


def _where_now(location: str, folder_then: str, run: Run) -> str:
    """A project may have moved, the run along with its input."""
    if is_url(location) or is_url(folder_then) or Path(location).is_file():
        return location
    beside = os.path.normpath(run.out.absolute() / os.path.relpath(location, folder_then))
    return beside if Path(beside).is_file() else location


def _stored_file(name: str) -> str:
    """For a file in an archive, the archive."""
    return name if is_url(name) else next((str(path) for path in Path(name).parents if path.is_file()), name)


def papers_of(run: Run, read: Unmerged, params: IngestParams) -> pl.Series:
    """Reading gives the same ids again, unless the files have changed."""
    corpus = merge_records(read, params)
    for name, table, now, columns in (
        ("papers", PAPERS, corpus.papers, ["paper_id", "title"]),
        ("mentions", MENTIONS, corpus.mentions, ["paper_id", "position", "name"]),
    ):
        then = table.scan(run.out / "ingest" / f"{name}.parquet")
        new = now.lazy().join(then, on=columns, how="anti", nulls_equal=True).select("paper_id").collect()
        if len(changed := corpus.sources.join(new, on="paper_id", how="semi", maintain_order="left")):
            file, line = changed.select("file", "line").row(0)
            cause = f"this record is not as the run in {run.out} read it; run again, and then export"
            raise InputError(cause, file, line and f"line {line}")
    return corpus.sources["paper_id"]
