"""What the built-in model knows without labels: `python -m scripts.lexicon SHARED_DIR`."""

import json
import sys
from importlib import metadata
from pathlib import Path

import polars as pl

from and_pipeline.resolver.blocking.records import build_records
from and_pipeline.resolver.blocking.targets import parse_authors
from and_pipeline.resolver.evidence.text.lexicon import fit_lexicon
from and_pipeline.resolver.names.commonness import TOTAL, count_words
from and_pipeline.store.model_location import BUILTIN
from and_pipeline.store.schemas.run import NAME_WORDS
from and_pipeline.training.collections.labelled import Labelled
from scripts.real_blocks import NAME_SETS
from scripts.reshaping import sample, with_teams_up_to
from scripts.sources import read_ambiguous_names, read_collection

# So many papers of each export, and so much of an abstract. OpenReview's are also reported on, and stay out.
_PAPERS, _MORE, _ABSTRACT = 1_500, {"dblp-ai": 20_000, "acl-anthology": 5_000}, 600
# Fewer of the table's sources make a name neither well known nor worth its room.
_MIN_SOURCES = 5
# A rarer word could point at one person.
_AT_LEAST = 3


def world_table(forms: pl.Series, given_names: pl.DataFrame) -> pl.DataFrame:
    """From the forms of many collections, and an open table of given names: `word`, `sources` and `feminine`."""
    counts = count_words(forms).filter((pl.col("family") + pl.col("given") >= _AT_LEAST) | (pl.col("word") == TOTAL))
    table = counts.join(given_names, on="word", how="full", coalesce=True)
    return (
        NAME_WORDS.conform(table.with_columns(pl.col("family", "given", "sources").fill_null(0))).sort("word").collect()
    )


def name_words(collections: list[Labelled]) -> dict[str | None, pl.DataFrame]:
    """Under None, the table of all. Under each one's name, that without it: a user's names are no more familiar."""
    given = _given_names()
    forms = {each.name: parse_authors(each.mentions, use_orcid=False)[0]["form"].unique() for each in collections}
    return {
        left_out: world_table(pl.concat([held for name, held in forms.items() if name != left_out]), given)
        for left_out in (None, *forms)
    }


def _given_names() -> pl.DataFrame:
    """From nomquamgender's table, which gives each name's sources, count and share of women."""
    file = metadata.distribution("nomquamgender").locate_file("nomquamgender/name_data.json")
    rows = [(word, facts[0], facts[2]) for word, facts in json.loads(file.read_text()).items()]
    table = pl.DataFrame(rows, {"word": pl.String, "sources": pl.Int64, "feminine": pl.Float64}, orient="row")
    return table.filter(pl.col("sources") >= _MIN_SOURCES, pl.col("word").str.contains("^[a-z]{2,}$"))


def main(shared: Path) -> None:
    """The word vectors and the counts of terms."""
    lists = [read_ambiguous_names(shared / "data" / name) for name in NAME_SETS if name != "medline-pairs"]
    folders = [each for each in sorted((shared / "collections" / "train").iterdir()) if "openreview" not in each.name]
    exports = [with_teams_up_to(read_collection(folder, noisy=False), 50) for folder in folders]
    exports = [sample(each, _MORE.get(each.name, _PAPERS)) for each in exports]
    cut = [_first_authors(each).with_columns(pl.col("abstract").str.head(_ABSTRACT)) for each in exports]
    fit_lexicon(pl.concat([*map(_first_authors, lists), *cut])).save(BUILTIN)


def _first_authors(collection: Labelled) -> pl.DataFrame:
    authors, nothing = parse_authors(collection.mentions, use_orcid=False)[0], pl.lit(None, pl.String)
    first = authors.unique("paper_id", keep="first").with_columns(block=nothing, author_id=nothing)
    records = build_records(first, authors, collection.papers)
    return records.with_columns(paper_id=collection.name + pl.col("paper_id"))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    main(Path(sys.argv[1]))
