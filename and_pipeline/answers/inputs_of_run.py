"""The files that a run read, and the papers that their records became."""

from pathlib import Path

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.params.ingest import IngestParams
from and_pipeline.readers.corpus import Unmerged, merge_records
from and_pipeline.readers.origins import InputFile
from and_pipeline.readers.papers.revisions import IS_CURRENT
from and_pipeline.runs.run import PREDICT, Run
from and_pipeline.store.locations import absolute, is_url
from and_pipeline.store.tables import MENTIONS, PAPERS


def input_files(run: Run) -> list[InputFile]:
    facts = run.facts("ingest")
    params = IngestParams.model_validate(facts["read_as"]) if "read_as" in facts else run.params.ingest
    known = [InputFile(location, name, params) for location, name in facts.get("origins", ())]
    if known and all(is_url(file.location) or Path(file.location).is_file() for file in known):
        return known
    # The names as they were typed lead to the files of a project that was moved, and of a run that kept no more.
    typed = dict.fromkeys(_stored_file(name) for name, *_ in facts["corpora"][PREDICT]["files"])
    if known and not (len(typed) == len(known) and all(Path(name).is_file() for name in typed)):
        return known
    names = [file.name for file in known] or [Path(name).name for name in typed]
    return [InputFile(absolute(path), name, params) for path, name in zip(typed, names, strict=True)]


def _stored_file(name: str) -> str:
    """For a file in an archive, the archive."""
    return name if is_url(name) else next((str(path) for path in Path(name).parents if path.is_file()), name)


def papers_of(run: Run, read: Unmerged, params: IngestParams) -> pl.Series:
    """Reading gives the same ids again, unless the files have changed."""
    assert read.keys is not None
    corpus = merge_records(read, read.keys, read.keys.filter(IS_CURRENT), params)
    for name, table, now, columns in (
        ("papers", PAPERS, corpus.papers, ["paper_id", "title"]),
        ("mentions", MENTIONS, corpus.mentions, ["paper_id", "position", "name"]),
    ):
        then = table.scan(run.out / "ingest" / f"{name}.parquet")
        new = now.join(then, on=columns, how="anti", nulls_equal=True).select("paper_id").collect()
        if len(changed := corpus.sources.join(new, on="paper_id", how="semi", maintain_order="left")):
            file, line = changed.select("file", "line").row(0)
            cause = f"this record is not as the run in {run.out} read it; run again, and then export"
            raise InputError(cause, file, line and f"line {line}")
    return corpus.sources["paper_id"]
