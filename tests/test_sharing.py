"""What is shared out among processes comes out as it does in one."""

import pickle
from pathlib import Path

import polars as pl
import pytest

from and_pipeline import sharing
from and_pipeline.engine.parts import Parts
from and_pipeline.engine.run import Run
from and_pipeline.names.parsing.table import name_table
from and_pipeline.readers.papers import chunks
from and_pipeline.resolver.blocking.steps.blocks import block_all
from and_pipeline.resolver.blocking.steps.corpus import SlicedCorpus
from and_pipeline.stages.ingesting.corpus import read_corpus
from and_pipeline.store.params.ingest import IngestParams
from and_pipeline.store.params.loading import params_with
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.blocking import AUTHORS, FORM_TIES
from tests.made_up import misspelled_table

SAMPLES = Path(__file__).parent / "readers" / "samples"


class OnCopies(sharing.Sharing):
    def __init__(self):
        self.calls = []

    def processes(self):
        return 3

    def call(self, function, *arguments):
        self.calls.append(function)
        function, arguments = pickle.loads(pickle.dumps((function, arguments)))
        return pickle.loads(pickle.dumps(function(*arguments)))


def test_the_records_of_every_format_are_cleaned_alike(tmp_path, monkeypatch):
    def read(shared):
        corpus = read_corpus([str(SAMPLES)], IngestParams(), tmp_path, run=Run(Params(), tmp_path, pool=shared))
        return (
            corpus.papers.collect().rows(),
            corpus.mentions.collect().rows(),
            corpus.sources.collect().rows(),
            corpus.warnings,
        )

    alone = read(sharing.ALONE)
    monkeypatch.setattr(chunks, "CHUNK_WEIGHT", 1)
    assert read(copies := OnCopies()) == alone
    assert len(copies.calls) == len(alone[2])


@pytest.mark.parametrize("most_linked", [5, 1000])
def test_names_are_parsed_and_blocked_alike(tmp_path, monkeypatch, most_linked):
    names = pl.read_parquet(misspelled_table(tmp_path / "papers.parquet", 1500))["name"]
    turned = names.str.replace(r"^(.*) (\S+)$", "${2} ${1}")
    mentions = pl.concat([names, turned]).to_frame().with_columns(given=None, family=None)

    def blocked(shared):
        parsed = name_table(mentions, shared)
        parts = Parts(Run(params_with({}, {"block.max_linked": most_linked}), tmp_path, pool=shared), "work", 1, 1)
        blank = dict.fromkeys(("mention_id", "paper_id", "position", "email", "orcid", "author_id"))
        parts.put(AUTHORS, 0, parsed.with_columns(**blank))
        parts.put(FORM_TIES, 0, FORM_TIES.empty())
        blocks, wanted = block_all(SlicedCorpus("predict", parts, [], is_listed=False))
        return parsed.rows(), wanted(0).select("form", "block").unique().sort("form").rows(), blocks

    monkeypatch.setattr(sharing, "_ROWS_IN_A_SHARE", 10)
    assert blocked(copies := OnCopies()) == blocked(sharing.ALONE)
    assert len(copies.calls) == 9
