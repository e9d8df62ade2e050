"""Join each mention to be resolved with its paper and co-authors."""

import polars as pl

from and_pipeline.store.schemas.records import RECORDS

# Of a longer author list the same alphabetical sample is kept on every paper, so two lists still overlap as they did.
MAX_COAUTHORS = 50
_MAX_ORGS = 12
# A task may list one mention in several profiles.
RECORD_ORDER = ("block", "mention_id", "author_id")
OF_PAPER = ("title", "abstract", "keywords", "venue", "year")
_SHARED = (*OF_PAPER, "authors", "coauthors", "paper_orgs")


def build_records(
    wanted: pl.DataFrame, authors: pl.DataFrame, papers: pl.DataFrame, carried: tuple[str, ...] = ()
) -> pl.DataFrame:
    """Records for `wanted`, sorted by block and mention id, which makes every later step blind to input order.

    `wanted` has the mention's own columns of a record; `authors` has `paper_id`, `org`, `family_key` and `given_key`
    of everyone on those papers. The columns of `wanted` named in `carried` are kept too.
    """
    return unsorted_records(wanted, authors, papers, carried).sort(RECORD_ORDER)


def unsorted_records(
    wanted: pl.DataFrame, authors: pl.DataFrame, papers: pl.DataFrame, carried: tuple[str, ...] = ()
) -> pl.DataFrame:
    """What the authors of a paper share is worked out once for all of them."""
    person = pl.concat_str("family_key", "given_key", separator=" ")
    papers = papers.select("paper_id", *OF_PAPER).join(wanted, on="paper_id", how="semi").with_row_index("paper")
    numbers = papers.select("paper_id", "paper")
    authors = authors.select("paper_id", pl.col("org").cast(pl.String), person=person).join(numbers, on="paper_id")
    members = _first_of_each_paper(authors, "person", MAX_COAUTHORS + 1)
    orgs = _first_of_each_paper(authors, "org", _MAX_ORGS).group_by("paper").agg(paper_orgs="org")
    papers = (
        papers.join(authors.group_by("paper").agg(authors=pl.len()), on="paper", how="left", maintain_order="left")
        .join(orgs, on="paper", how="left", maintain_order="left")
        .select(*OF_PAPER, pl.col("authors").fill_null(1), pl.col("paper_orgs").list.join("; ").replace("", None))
    )
    own = wanted.select(*(name for name in RECORDS if name not in _SHARED), *carried, person=person)
    own = own.join(numbers, on="paper_id").join(members, on=["paper", "person"], how="left")
    # All who are not in their paper's sample of authors have the same co-authors.
    own = own.with_columns(pl.col("place").fill_null(MAX_COAUTHORS + 1))
    teams = own.select("paper", "place").unique().with_row_index("team")
    own = own.join(teams, on=["paper", "place"]).drop("person", "place")
    records = own.hstack([*papers[own["paper"]], _coauthors(teams, members).gather(own["team"])])
    return records.select(*RECORDS.names(), *carried).cast(RECORDS)


def _first_of_each_paper(authors: pl.DataFrame, column: str, count: int) -> pl.DataFrame:
    """Its first distinct values in sorted order, each with its `place`."""
    values = authors.select("paper", column).drop_nulls().unique().sort("paper", column)
    row, paper = pl.int_range(pl.len(), dtype=pl.UInt32), pl.col("paper")
    place = row - pl.when(paper != paper.shift()).then(row).otherwise(0).cum_max()
    return values.with_columns(place=place).filter(pl.col("place") < count)


def _coauthors(teams: pl.DataFrame, members: pl.DataFrame) -> pl.Series:
    others = teams.join(members, on="paper", maintain_order="left_right")
    lists = others.filter(pl.col("place") != pl.col("place_right")).group_by("team").agg(coauthors="person")
    return teams.join(lists, on="team", how="left", maintain_order="left")["coauthors"].fill_null([]).rechunk()
