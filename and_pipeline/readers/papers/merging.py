"""Make one paper of its several records, keeping the richer value of each field."""

from collections.abc import Iterator

import polars as pl

from and_pipeline.readers.papers.chunks import Chunk
from and_pipeline.readers.papers.duplicates import author_key


def merged_rows(chunk: Chunk, chunks: list[Chunk], keys: pl.DataFrame, fill: bool) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The papers first seen in `chunk`, and their mentions; `record` is where each was first seen.

    The lead record gives the author list. With `fill`, the other records add what it lacks.
    """
    members = keys.filter(pl.col("first").is_between(chunk.first_record, chunk.first_record + chunk.size - 1))
    is_lead = pl.col("record") == pl.col("lead")
    if members.height == chunk.size and (members["record"] == members["first"]).all():
        return pl.read_ipc(chunk.papers), pl.read_ipc(chunk.mentions)
    # An exact copy has nothing to add.
    members = members.sort(is_lead, "content", descending=True).unique(
        ["first", "content"], keep="first", maintain_order=True
    )
    members = (
        (members if fill else members.filter(is_lead)).select("record", "first", is_lead=is_lead).with_row_index("rank")
    )
    papers, mentions = (
        pl.concat(parts).sort("rank", maintain_order=True)
        for parts in zip(*_rows_of(members, chunk, chunks), strict=True)
    )
    return _richest_papers(papers), _richest_mentions(mentions)


def _rows_of(members: pl.DataFrame, own: Chunk, chunks: list[Chunk]) -> Iterator[tuple[pl.DataFrame, pl.DataFrame]]:
    for chunk in chunks:
        here = members.filter(pl.col("record").is_between(chunk.first_record, chunk.first_record + chunk.size - 1))
        if here.height or chunk is own:
            papers, mentions = (
                pl.scan_ipc(path, glob=False).join(here.lazy(), on="record").collect()
                for path in (chunk.papers, chunk.mentions)
            )
            yield papers, mentions


def _richest_papers(papers: pl.DataFrame) -> pl.DataFrame:
    keywords = pl.col("keywords")
    return (
        papers.group_by(record="first")
        .agg(
            *(_longest(field) for field in ("title", "abstract", "venue")),
            keywords.sort_by(keywords.list.len().fill_null(0), descending=True, maintain_order=True).first(),
            pl.col("year", "doi").first(ignore_nulls=True),
        )
        .sort("record")
    )


def _longest(field: str) -> pl.Expr:
    """Of two equally long values, the one that is not in capitals."""
    value = pl.col(field)
    richness = 2 * value.str.len_chars() + value.str.contains(r"\p{Ll}")
    return value.sort_by(richness.fill_null(0), descending=True, maintain_order=True).first()


def _richest_mentions(mentions: pl.DataFrame) -> pl.DataFrame:
    # The second "W. Li" of one record is the second "W. Li" of another.
    mentions = mentions.sort("rank", "position").with_columns(author=author_key())
    mentions = mentions.with_columns(namesake=pl.int_range(pl.len()).over("record", "author"))
    fullest = pl.col("given").str.count_matches(r"\p{L}").fill_null(0).arg_max()
    return (
        mentions.group_by("first", "author", "namesake")
        .agg(
            pl.col("is_lead", "position").first(),
            pl.col("name", "given", "family", "name_is_split").get(fullest),
            _longest("org"),
            pl.col("email", "orcid", "source_author_id").first(ignore_nulls=True),
        )
        .filter("is_lead")
        .rename({"first": "record"})
        .sort("record", "position")
    )
