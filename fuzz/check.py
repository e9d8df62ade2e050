"""What must hold for any input at all."""

import tempfile
from pathlib import Path

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.stages.ingesting.corpus import read_corpus
from and_pipeline.store.params.ingest import IngestParams
from and_pipeline.store.schemas.corpus import MENTIONS, PAPERS


def check(data: bytes) -> bool:
    """Whether the file was read. It gives sound tables or an InputError that names it; anything else raises."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input")
        path.write_bytes(data)
        try:
            corpus = read_corpus([str(path)], IngestParams(), Path(folder))
        except InputError as error:
            assert str(path) in str(error), "the message does not name the file"
            return False
        papers, mentions = corpus.papers.collect(), corpus.mentions.collect()
    assert (papers.schema, mentions.schema) == (PAPERS, MENTIONS), "wrong columns"
    assert papers["paper_id"].is_unique().all() and not papers["paper_id"].has_nulls(), "bad paper ids"
    assert mentions["mention_id"].is_unique().all() and not mentions["name"].has_nulls(), "bad mentions"
    assert set(mentions["paper_id"]) <= set(papers["paper_id"]), "a mention has no paper"
    assert (mentions["position"] >= 0).all(), "a negative position"
    for table in (papers, mentions):
        assert not table.select(pl.any_horizontal(pl.col(pl.String) == "").any()).item(), "empty text"
    return True
