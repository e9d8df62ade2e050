import polars as pl

from and_pipeline.methods.default.districts.cutting import cut_into_districts
from and_pipeline.store.district_tables import BLOCK_LINKS


def cut(mentions, links, size):
    blocks = pl.DataFrame({"mentions": mentions, "is_one_group": True}).with_row_index("block")
    return cut_into_districts(blocks, pl.DataFrame(links, BLOCK_LINKS.columns, orient="row"), size)


def test_linked_blocks_share_a_district_and_a_lone_group_is_idle():
    districts = cut([5, 5, 5, 5, 5], [(0, 4, 1), (1, 3, 1)], 10)
    assert districts["district"].to_list() == [0, 1, 2, 1, 0]
    assert districts["is_idle"].to_list() == [False, False, True, False, False]


def test_a_chain_that_is_too_long_is_cut_where_it_is_weakest():
    districts = cut([5, 5, 5, 5], [(0, 1, 100), (1, 2, 1), (2, 3, 1), (2, 3, 1)], 10)
    assert districts["district"].to_list() == [0, 0, 1, 1]


def test_blocks_that_give_one_id_are_never_parted():
    districts = cut([8, 8, 8], [(0, 1, float("inf")), (1, 2, 100)], 10)
    assert districts["district"].to_list() == [0, 0, 1]


def test_a_collection_without_links():
    assert cut([30, 1], [], 10)["district"].to_list() == [0, 1]
