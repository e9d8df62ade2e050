from collections import Counter
from itertools import combinations

import polars as pl
from hypothesis import given
from hypothesis import strategies as st

from and_pipeline.names.matching.blocks import block_keys, build_blocks
from and_pipeline.names.matching.compare import compatibility_matrix, compatible
from and_pipeline.names.parsing.parse import parse_name
from tests.names.strategies import namesakes


def forms_of(texts):
    counts = Counter(parse_name(text).form for text in texts)
    return pl.DataFrame(list(counts.items()), schema={"form": pl.String, "mentions": pl.Int64}, orient="row")


def blocks_of(texts, max_mentions=1000):
    blocks = dict(build_blocks(forms_of(texts), max_mentions).blocks.rows())
    return {text: blocks[parse_name(text).form] for text in texts}


def test_only_an_initial_joins_incompatible_names():
    assert blocks_of(["Wei Li", "Wen Li"]) == {"Wei Li": "li_wei", "Wen Li": "li_wen"}
    assert set(blocks_of(["Wei Li", "Wei Li", "Wen Li", "W. Li"], max_mentions=1).values()) == {"li_wei"}


def test_the_limit_cuts_the_weakest_link():
    texts = ["Yang Li", "Li Yang", "Yang Li", "Y. Li", "L. Yang", "Lei Yang", "Lei Yang", "Bo Yang"]
    assert len(set(blocks_of(texts).values())) == 2
    texts = ["Hiro Mori"] * 2 + ["Mori Hiro"] * 2 + ["H. Mori", "Hana Mori", "M. K. Hiro", "Mari K. Hiro"]
    assert build_blocks(forms_of(texts), 1000).cut_links == 0
    assert build_blocks(forms_of(texts), 4).cut_links > 0


def test_full_names_are_joined_before_initials():
    blocks = blocks_of(["Ravi Anand", "Anand Ravi", "A. K. Ravi", "Bob Anand", "R. Anand"], max_mentions=4)
    assert blocks["Ravi Anand"] == blocks["Anand Ravi"] != blocks["Bob Anand"]


def test_an_oversize_block_still_takes_a_rare_spelling():
    blocks = blocks_of(["William Lind"] * 50 + ["Bill Lind"], max_mentions=10)
    assert set(blocks.values()) == {"lind_william"}


def test_labels_are_unique():
    assert sorted(blocks_of(["Carl Webb Jr.", "Carl Webb Sr.", "?"]).values()) == [
        "unnamed",
        "webb_carl",
        "webb_carl_2",
    ]


def test_no_forms_give_no_blocks():
    assert build_blocks(forms_of([]), 10).blocks.shape == (0, 2)


@given(namesakes())
def test_compatible_names_share_a_key_and_a_block(texts):
    blocks = blocks_of(texts)
    for a, b in combinations(texts, 2):
        x, y = parse_name(a), parse_name(b)
        assert not compatible(x, y) or (block_keys(x) & block_keys(y) and blocks[a] == blocks[b])


@given(namesakes(), st.integers(1, 8))
def test_row_order_does_not_matter_and_cuts_are_counted(texts, max_mentions):
    forms = forms_of(texts)
    blocks, cut_links = build_blocks(forms, max_mentions)
    assert build_blocks(forms.reverse(), max_mentions).blocks.reverse().equals(blocks)
    labels = blocks["block"].to_numpy()
    assert (compatibility_matrix(blocks["form"].to_list()) & (labels[:, None] != labels)).sum() == 2 * cut_links
