import polars as pl

from and_pipeline.names.parsing.table import name_table
from and_pipeline.resolver.profiles.naming import names_in_several_blocks, number_profiles


def test_blocks_that_are_numbered_apart_never_give_out_one_id():
    rows = [("bell_david", "Damon Bell Jr."), ("bell_damon", "Damon Bell Sr."), ("bell_dora", "Damon Bell III")]
    mentions = pl.DataFrame(rows, ["block", "name"], orient="row").with_columns(given=None, family=None)
    mentions = name_table(mentions).with_columns(mention_id="block", profile=0)
    shared = names_in_several_blocks(mentions.lazy())
    found = [number_profiles(block, shared)["profile_id"].item() for block in mentions.iter_slices(1)]
    assert found == ["bell_damon.2-1", "bell_damon-1", "bell_damon.3-1"]
