import polars as pl

from and_pipeline.methods.default.shards.cutting import cut_into_shards
from and_pipeline.store.schemas.shards import BLOCK_LINKS


def cut(mentions, links, size):
    blocks = pl.DataFrame({"mentions": mentions, "is_one_group": True}).with_row_index("block")
    return cut_into_shards(blocks, pl.DataFrame(links, BLOCK_LINKS.columns, orient="row"), size)


def together(shards):
    return sorted(shards.group_by("shard").agg("block")["block"].to_list())


def test_linked_blocks_share_a_shard_and_a_lone_group_is_idle():
    shards = cut([5, 5, 50, 5, 5, 50], [(0, 4, 1), (1, 3, 1)], 80)
    assert together(shards) == [[0, 2, 4], [1, 3, 5]]
    assert shards["is_idle"].to_list() == [False, False, True, False, False, True]


def test_a_chain_that_is_too_long_is_cut_where_it_is_weakest():
    links = [(0, 1, 300), (1, 2, 100), (2, 3, 100), (2, 3, 100)]
    assert together(cut([5, 5, 5, 5, 1], links, 20)) == [[0, 1, 4], [2, 3]]


def test_names_alone_link_only_small_blocks():
    shards = cut([5, 5, 1, 1, 9], [(0, 1, 1), (2, 3, 1)], 20)
    assert shards["is_idle"].to_list() == [True, True, False, False, True]


def test_a_block_larger_than_a_shard_takes_in_its_rare_spellings_up_to_a_point():
    assert together(cut([40, 4, 4, 4], [(0, 1, 300), (0, 2, 200), (0, 3, 100)], 10)) == [[0, 1, 2], [3]]


def test_blocks_that_give_one_id_are_never_parted():
    assert together(cut([8, 8, 8], [(0, 1, float("inf")), (1, 2, 100)], 10)) == [[0, 1], [2]]


def test_the_shard_of_a_large_block_gets_fewer_small_ones():
    sizes = [40] + [2] * 55
    shards = cut(sizes, [], 50).with_columns(mentions=pl.Series(sizes))
    assert shards.group_by("shard").agg(pl.sum("mentions"))["mentions"].to_list() == [50, 50, 50]


def test_a_collection_without_links():
    assert together(cut([30, 1], [], 10)) == [[0], [1]]
