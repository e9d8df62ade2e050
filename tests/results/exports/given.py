"""Runs whose answer is given, so that a test of an export does not depend on the model."""

import re
import tempfile
from pathlib import Path

import polars as pl
from anyascii import anyascii

from and_pipeline.engine.run import Listener
from and_pipeline.resolver.profiles.summary import largest_first, summarise_profiles
from and_pipeline.results.answer.of_run import RunAnswer
from and_pipeline.results.exports.records.exporting import export_records
from and_pipeline.stages.ingesting.corpus import read_corpus
from and_pipeline.stages.jobs import run_stage
from and_pipeline.store.params.ingest import IngestParams
from and_pipeline.store.params.loading import params_with
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.run import ANSWER_MENTIONS, ANSWER_PROFILES
from and_pipeline.store.stage_folder import Outcome, StageFolder


def given_run(folder, files, people, **settings):
    """`files` go into `in`. `people` has a letter or word for each mention in turn, and the earlier win a name."""
    for name, content in files.items():
        path = folder / "in" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    out = folder / "out"
    run_stage(
        params_with({}, {"data.input": [str(folder / "in")], **settings}), out, Listener(), "ingest", upstream=True
    )
    papers, mentions = (pl.read_parquet(out / "ingest" / f"{name}.parquet") for name in ("papers", "mentions"))
    rows = mentions.with_columns(profile_id=pl.Series(list(people)), confidence=1.0, block=pl.lit("block"))
    rows = rows.join(papers, on="paper_id", maintain_order="left")
    ANSWER_MENTIONS.write(out / "mentions.parquet", rows)
    ANSWER_PROFILES.write(
        out / "profiles.parquet",
        largest_first(summarise_profiles(rows)).with_columns(
            citations=None, h_index=None, papers_low="papers", papers_high="papers"
        ),
    )
    answering = StageFolder(out / "cluster")
    answering.start("given")
    answering.finish("given", Outcome(published=["mentions.parquet", "profiles.parquet"]), ["ingest"])
    return RunAnswer(str(out), Params())


def exported(folder, name, content, people, **settings):
    """One file as `export records` writes it, which must have nothing to warn of."""
    outcome = export_records(given_run(folder, {name: content}, people, **settings), folder / "new")
    assert outcome.warnings == []
    new = (folder / "new" / name).read_bytes()
    return new if isinstance(content, bytes) else new.decode()


def read_back(*paths):
    """Papers and mentions, record by record."""
    with tempfile.TemporaryDirectory() as scratch:
        corpus = read_corpus(list(map(str, paths)), IngestParams(merge_duplicates=False), Path(scratch))
        return corpus.papers.collect(), corpus.mentions.collect()


def cut_short(given, family):
    """The least that a tool keeps of a name."""
    letters = [re.sub("[^a-z]", "", anyascii(part or "").lower()) for part in (family, given)]
    return f"{letters[0]} {letters[1][:1]}"
