import polars as pl

from and_pipeline.methods.default.districts.cutting import cut_into_districts
from and_pipeline.store.district_tables import BLOCK_LINKS


def cut(mentions, links, size):
    blocks = pl.DataFrame({"mentions": mentions, "is_one_group": True}).with_row_index("block")
    return cut_into_districts(blocks, pl.DataFrame(links, BLOCK_LINKS.columns, orient="row"), size)


def together(districts):
    return sorted(districts.group_by("district").agg("block")["block"].to_list())


def test_linked_blocks_share_a_district_and_a_lone_group_is_idle():
    districts = cut([5, 5, 50, 5, 5, 50], [(0, 4, 1), (1, 3, 1)], 80)
    assert together(districts) == [[0, 2, 4], [1, 3, 5]]
    assert districts["is_idle"].to_list() == [False, False, True, False, False, True]


def test_a_chain_that_is_too_long_is_cut_where_it_is_weakest():
    links = [(0, 1, 300), (1, 2, 100), (2, 3, 100), (2, 3, 100)]
    assert together(cut([5, 5, 5, 5, 1], links, 20)) == [[0, 1, 4], [2, 3]]


def test_names_alone_link_only_small_blocks():
    districts = cut([5, 5, 1, 1, 9], [(0, 1, 1), (2, 3, 1)], 20)
    assert districts["is_idle"].to_list() == [True, True, False, False, True]


def test_a_block_larger_than_a_district_takes_in_its_rare_spellings_up_to_a_point():
    assert together(cut([40, 4, 4, 4], [(0, 1, 300), (0, 2, 200), (0, 3, 100)], 10)) == [[0, 1, 2], [3]]


def test_blocks_that_give_one_id_are_never_parted():
    assert together(cut([8, 8, 8], [(0, 1, float("inf")), (1, 2, 100)], 10)) == [[0, 1], [2]]


def test_the_district_of_a_large_block_gets_fewer_small_ones():
    sizes = [40] + [2] * 55
    districts = cut(sizes, [], 50).with_columns(mentions=pl.Series(sizes))
    assert districts.group_by("district").agg(pl.sum("mentions"))["mentions"].to_list() == [50, 50, 50]


def test_a_collection_without_links():
    assert together(cut([30, 1], [], 10)) == [[0], [1]]
