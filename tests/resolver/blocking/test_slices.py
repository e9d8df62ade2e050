import polars as pl
from hypothesis import given
from hypothesis import strategies as st

from and_pipeline.resolver.blocking.slices import cut_slices

PAPERS = pl.Series([f"p{number}" for number in range(12)])
references = st.lists(st.sampled_from(PAPERS.to_list()), max_size=30).map(lambda ids: pl.Series(ids, dtype=pl.String))


@given(authors=references, wanted=references, size=st.integers(1, 40))
def test_each_wanted_row_is_in_one_slice_with_its_paper_and_all_its_authors(authors, wanted, size):
    seen = []
    for piece, rows in cut_slices(PAPERS, authors, wanted, size):
        seen += rows.to_list()
        for paper in wanted.gather(rows):
            assert paper in PAPERS.slice(*piece.papers)
            assert (authors.slice(*piece.mentions) == paper).sum() == (authors == paper).sum()
    assert sorted(seen) == list(range(len(wanted)))


def test_mentions_in_paper_order_are_read_once():
    authors = PAPERS.gather([number // 3 for number in range(36)])
    assert [piece.mentions for piece, _ in cut_slices(PAPERS, authors, authors, 12)] == [(0, 12), (12, 12), (24, 12)]
