"""Cut plain input into slices, reading the ids of one at a time. Its mentions are in the order of their papers."""

from collections.abc import Iterator
from pathlib import Path

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.resolver.blocking.in_parts.layout import Layout
from and_pipeline.resolver.blocking.slices import Slice
from and_pipeline.store.schemas.run import MENTIONS, PAPERS

# Rows of names and ids are much lighter than records.
_SLICES_IN_BUCKET = 2
_IDS_DRAWN_FROM_SLICE = 128


def cut_corpus(corpus: Path, size: int, work_folder: str) -> Layout:
    slices, drawn, papers = [], [], 0
    for piece, ids in _slices(corpus, size):
        slices.append(piece)
        drawn += ids.gather_every(len(ids) // _IDS_DRAWN_FROM_SLICE + 1).to_list()
        papers += len(ids)
    buckets = -(-len(slices) // _SLICES_IN_BUCKET)
    drawn.sort()
    bounds = tuple(drawn[len(drawn) * bucket // buckets] for bucket in range(1, buckets))
    return Layout(work_folder, tuple(slices), papers, bounds)


def _slices(corpus: Path, size: int) -> Iterator[tuple[Slice, pl.Series]]:
    """Each has up to `size` papers and, unless it is one paper, mentions. With it come the papers that have authors."""
    paper = mention = 0
    while len(teams := _next_teams(corpus / "mentions.parquet", mention, size)):
        papers = PAPERS.read(corpus / "papers.parquet", ["paper_id"], (paper, size)).with_row_index("row")
        found = teams.with_row_index("team").join(papers, on="paper_id", maintain_order="left")
        is_in_order = found["row"].is_sorted() and not found["row"].is_duplicated().any()
        if papers.is_empty() or not is_in_order or (len(found) and found["team"][-1] != len(found) - 1):
            cause = "its rows do not follow those of papers.parquet, so delete its folder and run again"
            raise InputError(cause, corpus / "mentions.parquet", f"after row {mention:,}")
        if found.is_empty():
            paper += len(papers)
            continue
        piece = Slice((paper, found["row"][-1] + 1), (mention, int(found["authors"].sum())))
        yield piece, found["paper_id"]
        paper, mention = sum(piece.papers), sum(piece.mentions)


def _next_teams(file: Path, start: int, size: int) -> pl.DataFrame:
    """`paper_id` and `authors` of the next papers whose mentions fit in `size` rows, and at least of one."""
    count = size + 1
    while True:
        ids = MENTIONS.read(file, ["paper_id"], (start, count)).to_series()
        teams = ids.rle().struct.unnest().select(paper_id="value", authors="len")
        if len(ids) < count or len(teams) > 1:
            return teams.head(max(int((teams["authors"].cum_sum() <= size).sum()), 1))
        count *= 2
