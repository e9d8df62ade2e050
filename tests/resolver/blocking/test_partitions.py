import polars as pl

from and_pipeline.resolver.blocking.partitions import corpus_sample, loads_of_partitions, partition_of_blocks


def test_the_largest_block_comes_first_whatever_the_input_order():
    blocks = pl.Series(["small", *["large"] * 9, "other", "pair", "pair"])
    dealt = partition_of_blocks(blocks, 4)
    assert dealt.rows() == [("large", 0, 9), ("pair", 1, 2), ("other", 1, 1), ("small", 2, 1)]
    assert partition_of_blocks(blocks.reverse(), 4).equals(dealt)


def test_a_partition_larger_than_a_load_is_a_load_of_its_own():
    assert loads_of_partitions({"a": 30, "b": 6, "c": 4, "d": 1}, 10) == [["a"], ["b", "c"], ["d"]]


def test_the_sample_is_bounded_and_blind_to_input_order():
    number = pl.int_range(24_000)
    wanted = pl.select(paper_id=pl.format("p{}", number // 2), mention_id=pl.format("m{}", number))
    wanted = wanted.with_columns(block=pl.lit("li_wei"), author_id=pl.lit(None, pl.String))
    sample = corpus_sample(wanted)
    assert 2_500 <= len(sample) == sample["paper_id"].n_unique() <= 5_000
    assert corpus_sample(wanted.reverse()).equals(sample)
