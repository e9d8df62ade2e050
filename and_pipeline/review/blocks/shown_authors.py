"""Each paper's authors as the page shows them: as written, in order, and of a very long list only some."""

from dataclasses import replace
from typing import Any

import polars as pl

from and_pipeline.resolver.blocking.records import MAX_COAUTHORS
from and_pipeline.results.explain.coauthors import usual_spellings, with_keys
from and_pipeline.review.blocks.visible_terms import VisibleTerms

# Of a longer list: so many from its start, the last, the person in question, and those who link it to other papers.
_FIRST = 40
# A record holds only a sample of a long list. So many more of its authors become clues, if other papers have them too.
_FURTHER_CLUES = 50
_FURTHER_WEIGHT = 0.1


def bylines_and_clues(
    records: pl.DataFrame, authors: pl.DataFrame, clues: VisibleTerms
) -> tuple[list[dict[str, Any]], VisibleTerms]:
    """For each record, how many `authors` there are, its `own` place among them, and a `byline` of [place, name, clue].

    The clues come back with co-authors as they are usually written.
    """
    authors = with_keys(authors)
    listed = authors.select(
        *("paper_id", "mention_id", "name", "key"),
        place=pl.int_range(pl.len()).over("paper_id"),
        authors=pl.len().over("paper_id"),
    )
    rows = records.select("paper_id", own="mention_id").with_row_index("row").join(listed, on="paper_id")
    rows = rows.with_columns(own=pl.col("own") == pl.col("mention_id"))
    rows = rows.with_columns(links=~pl.col("own") & ((~pl.col("own")).sum().over("key") > 1))
    clues = _with_further(clues, rows.filter("links"))
    rows = rows.join(_coauthors(clues).join(clues.held, on="clue"), on=["row", "key"], how="left")
    text = pl.when(kind="coauthor").then(pl.col("text").replace(usual_spellings(authors))).otherwise("text")
    return _bylines(rows, len(records)), replace(clues, table=clues.table.with_columns(text=text))


def _coauthors(clues: VisibleTerms) -> pl.DataFrame:
    return clues.table.with_row_index("clue").filter(kind="coauthor").select("clue", key="text")


def _with_further(clues: VisibleTerms, linking: pl.DataFrame) -> VisibleTerms:
    # Whoever is also on a short list tells the most.
    further = linking.select("row", "key", shortest=pl.col("authors").min().over("key")).unique()
    # Two lists of hundreds both have some S. Yang.
    further = further.filter((pl.col("shortest") <= MAX_COAUTHORS) | pl.col("key").str.contains(r" \S\S"))
    further = further.join(_coauthors(clues).join(clues.held, on="clue"), on=["row", "key"], how="anti")
    further = further.sort("shortest", "key").group_by("row", maintain_order=True).head(_FURTHER_CLUES)
    new = further.join(_coauthors(clues), on="key", how="anti").select(text=pl.col("key").unique().sort())
    new = new.with_columns(kind=pl.lit("coauthor"), weight=_FURTHER_WEIGHT, common=False)
    clues = replace(clues, table=pl.concat([clues.table, new], how="diagonal_relaxed"))
    held = further.join(_coauthors(clues), on="key").select("row", "clue").sort("row", "clue")
    return replace(clues, held=pl.concat([clues.held, held]))


def _bylines(rows: pl.DataFrame, count: int) -> list[dict[str, Any]]:
    place, is_linking = pl.col("place"), pl.col("links") & pl.col("clue").is_not_null()
    shown = rows.filter((place < _FIRST) | (place == pl.col("authors") - 1) | pl.col("own") | is_linking)
    shown = shown.sort("row", "place").select("row", "authors", "own", "place", "name", "clue")
    found: list[dict[str, Any]] = [{"authors": 0, "own": None, "byline": []} for _ in range(count)]
    for row, authors, is_own, *author in shown.iter_rows():
        found[row]["authors"] = authors
        found[row]["byline"].append(author)
        if is_own:
            found[row]["own"] = author[0]
    return found
