import polars as pl
import pytest

from and_pipeline.stages.ingesting.corpus import read_corpus
from and_pipeline.store.params.ingest import IngestParams
from and_pipeline.training.collections.labelled import Labelled
from scripts.reshaping import bare, respelled, under_given_names, with_initials
from scripts.synthetic import write_table


@pytest.fixture(scope="module")
def collection(tmp_path_factory):
    folder = tmp_path_factory.mktemp("labelled")
    write_table(folder / "papers.parquet", 3000)
    corpus = read_corpus([str(folder / "papers.parquet")], IngestParams(), folder)
    return Labelled("generated", corpus.papers.collect(), corpus.mentions.collect())


def test_variations_change_records_and_make_up_no_label(collection):
    labels = collection.mentions.select("mention_id", "source_author_id")
    initials = with_initials(collection, 1)
    for varied in (
        bare(collection),
        initials,
        respelled(collection),
        under_given_names(collection),
        collection.around_people(50),
    ):
        kept = varied.mentions.drop_nulls("source_author_id")
        assert 0 < len(kept) == len(kept.join(labels, on=labels.columns))
    assert initials.mentions.select(pl.col("name").str.contains(r", (\p{Lu}\. ?)+$").mean()).item() > 0.95
