"""Which person each author of each record is."""

import polars as pl

from and_pipeline.readers.papers.author_alignment import match_authors, signers


def with_people(mentions: pl.DataFrame, paper_ids: pl.Series, authors: pl.DataFrame) -> pl.DataFrame:
    """Adds `profile_id` to the mentions of records. A record may list its paper's `authors` in another way."""
    place = pl.int_range(pl.len())
    rows = mentions.with_columns(paper_ids.gather(mentions["record"]), place=place.over("record"))
    current = authors.filter(~pl.col("is_former")).with_columns(place=place.over("paper_id"), is_there=True)
    key = ["paper_id", "place", "name"]
    rows = rows.join(current.select(*key, "profile_id", "is_there"), on=key, how="left", maintain_order="left")
    differs = (pl.col("is_there").is_null() & pl.col("paper_id").is_not_null()).any().over("record")
    unlike = rows.with_row_index("row").filter(differs)
    if unlike.is_empty():
        return rows
    return rows.with_columns(rows["profile_id"].scatter(unlike["row"], _by_likeness(unlike, authors)))


def _by_likeness(mentions: pl.DataFrame, authors: pl.DataFrame) -> pl.Series:
    authors = authors.join(mentions, on="paper_id", how="semi", maintain_order="left")
    known, sought, people = signers(authors), signers(mentions), authors["profile_id"].to_list()
    of_paper = dict(authors.with_row_index("at").group_by("paper_id").agg("at").iter_rows())
    records = mentions.with_row_index("at").group_by("record", "paper_id").agg("at")
    found: list[str | None] = [None] * len(mentions)
    for _, paper_id, rows in records.iter_rows():
        theirs = of_paper.get(paper_id, [])
        for at, match in match_authors([known[row] for row in theirs], [sought[row] for row in rows]).items():
            found[rows[at]] = people[theirs[match.place]]
    return pl.Series(found, dtype=pl.String)
