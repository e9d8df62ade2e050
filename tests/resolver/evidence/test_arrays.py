import numpy as np
import polars as pl
from hypothesis import given
from hypothesis import strategies as st

from and_pipeline.resolver.evidence.arrays import dense_ranks
from and_pipeline.resolver.evidence.text.hash_index import in_alphabetical_order


@given(st.lists(st.integers(0, 5) | st.integers(0, 2**32 - 1)))
def test_dense_ranks_count_the_lower_values(values):
    assert dense_ranks(np.array(values, np.uint32)).tolist() == [sorted(set(values)).index(each) for each in values]


@given(st.lists(st.text("ab é,", max_size=3)))
def test_texts_get_their_places_among_the_sorted_ones(texts):
    distinct, places = in_alphabetical_order(pl.Series(texts, dtype=pl.String))
    assert distinct.to_list() == sorted(set(texts))
    assert [distinct[place] for place in places.tolist()] == texts
