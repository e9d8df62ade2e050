"""A run folder for papers that are read already, and its papers a load at a time."""

from collections.abc import Iterator
from pathlib import Path

import polars as pl

from and_pipeline.engine.memory import load_size
from and_pipeline.engine.run import PREDICT, Listener, Run
from and_pipeline.registry.importing.inputs import for_scratch_run
from and_pipeline.stages.plan import INGEST
from and_pipeline.store.fingerprints import digest, fingerprint
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.run import MENTIONS, PAPERS, TARGETS
from and_pipeline.store.stage_folder import Outcome, StageFolder


def staged(
    papers: pl.LazyFrame, authors: pl.LazyFrame, out: Path, params: Params, model: str, listener: Listener
) -> Run:
    """As ingest would leave it. Later stages that an interrupted run finished for the same papers stay current."""
    params = for_scratch_run(params, {"data.model": model, "engine.scheduler": _scheduler_here(params)})
    run = Run(params, out, listener=listener)
    folder, targets = run.corpus_folder(PREDICT), authors.with_columns(block=None, name_key=None, author_id=None)
    counts = {}
    for table, rows in ((PAPERS, papers), (MENTIONS, authors), (TARGETS, targets)):
        table.write(file := folder / f"{table.name}.parquet", rows)
        counts[table.name] = table.scan(file).select(pl.len()).collect().item()
    key = digest([fingerprint(folder / f"{name}.parquet") for name in counts])
    outcome = Outcome({"corpora": {PREDICT: counts}, "checked": [], "task_folder": None, "task": "snd"})
    StageFolder(out / INGEST.name).finish(key, outcome)
    return run


def _scheduler_here(params: Params) -> str:
    """The workers of another machine could not see the folder."""
    return "local" if params.engine.scheduler == "local" else ""


def paper_loads(run: Run) -> Iterator[tuple[pl.DataFrame, pl.DataFrame]]:
    """Papers with all their authors, in order."""
    folder, size = run.corpus_folder(PREDICT), load_size(run.params.engine)
    papers_file, authors_file = folder / "papers.parquet", folder / "mentions.parquet"
    total, first_paper, first_author = run.facts("ingest")["corpora"][PREDICT]["papers"], 0, 0
    while first_paper < total:
        ids, room = PAPERS.read(papers_file, ["paper_id"], (first_paper, size)).to_series(), size
        # The last paper that is seen may have more authors, so it is left to the next load.
        while (seen := MENTIONS.read(authors_file, ["paper_id"], (first_author, room)).to_series()).len() == room:
            if seen[0] != seen[-1]:
                ids = ids.head(len(ids) if (cut := ids.index_of(seen[-1])) is None else cut)
                break
            room *= 2
        authors = int(seen.is_in(ids.implode()).sum())
        yield (
            PAPERS.read(papers_file, rows=(first_paper, len(ids))),
            MENTIONS.read(authors_file, rows=(first_author, authors)),
        )
        first_paper, first_author = first_paper + len(ids), first_author + authors
