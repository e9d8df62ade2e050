"""Cut a corpus into runs of papers, reading the ids of one run at a time. Mentions are in the order of their papers."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.store.schemas.run import MENTIONS, PAPERS

Rows = tuple[int, int]  # the first, and how many


class Slice(NamedTuple):
    papers: Rows
    mentions: Rows
    """They cover every author of those papers."""


def cut_slices(corpus: Path, most_papers: int, most_mentions: int) -> Iterator[Slice]:
    """Every paper is in one. Only a slice with one paper's authors may have more mentions."""
    paper = mention = 0
    while len(papers := PAPERS.read(corpus / "papers.parquet", ["paper_id"], (paper, most_papers))):
        teams, are_last = _next_teams(corpus / "mentions.parquet", mention, most_mentions)
        found = teams.with_row_index("team").join(papers.with_row_index("row"), on="paper_id", maintain_order="left")
        is_in_order = found["row"].is_sorted() and not found["row"].is_duplicated().any()
        if not is_in_order or (len(found) and found["team"][-1] != len(found) - 1):
            break
        # Papers after the last team that was read may have authors too.
        count = len(papers) if are_last or len(found) < len(teams) else found["row"][-1] + 1
        yield (piece := Slice((paper, count), (mention, int(found["authors"].sum()))))
        paper, mention = sum(piece.papers), sum(piece.mentions)
    if len(MENTIONS.read(corpus / "mentions.parquet", ["position"], (mention, 1))):
        cause = "its rows do not follow those of papers.parquet, so delete its folder and run again"
        raise InputError(cause, corpus / "mentions.parquet", f"after row {mention:,}")


def _next_teams(file: Path, start: int, size: int) -> tuple[pl.DataFrame, bool]:
    """`paper_id` and `authors` of the next papers that fit in `size` rows, at least one; and whether none follows."""
    count = size + 1
    while True:
        ids = MENTIONS.read(file, ["paper_id"], (start, count)).to_series()
        teams = ids.rle().struct.unnest().select(paper_id="value", authors="len")
        if len(ids) < count or len(teams) > 1:
            taken = max(int((teams["authors"].cum_sum() <= size).sum()), 1)
            return teams.head(taken), taken >= len(teams)
        count *= 2
