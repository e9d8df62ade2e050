import pytest
from hypothesis import given

from and_pipeline.names.matching.blocks import block_keys
from and_pipeline.names.matching.compare import compare, compatibility_matrix, compatible
from and_pipeline.names.parsing.parse import parse_name
from tests.names.strategies import namesakes
from tests.paths import TESTS


def read_pairs(path):
    return [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines()[1:]]


# Model-labelled.
PAIRS = read_pairs(TESTS / "names/pairs.tsv")


def verdicts(a, b):
    """What each way of asking says."""
    x, y = parse_name(a), parse_name(b)
    found = {compare(x, y).compatible, compatible(x, y), compatible(y, x), compatibility_matrix([x.form, y.form])[0, 1]}
    if True in found:
        found.add(bool(block_keys(x) & block_keys(y)))
    return {"compatible" if verdict else "incompatible" for verdict in found}


@pytest.mark.parametrize(("a", "b", "verdict", "kind"), PAIRS)
def test_pairs(a, b, verdict, kind):
    assert verdicts(a, b) == {verdict}, kind


def test_shared_pairs(shared):
    pairs = read_pairs(shared / "names.tsv")
    assert pairs
    assert [(a, b) for a, b, verdict, _ in pairs if verdicts(a, b) != {verdict}] == []


@pytest.mark.parametrize(
    ("a", "b", "reason"),
    [
        ("Eva Lind", "LIND, Eva", "both read as family name 'lind', given 'eva'"),
        ("Eva Lind", "E. Lind", "the initials fit"),
        ("Bill Lind", "William Lind", "nickname"),
        ("Eva Lind", "Lind Eva", "the family name comes first"),
        ("Eva Lind", "Eva Holm", "the family names differ"),
        ("Eva Lind", "Ida Lind", "the given names differ"),
        ("Eva Lind", "I. Lind", "the initials differ"),
        ("Eva A. Lind", "Eva B. Lind", "differ after their first part"),
        ("Carl Lind Jr.", "Carl Lind Sr.", "the suffixes differ"),
    ],
)
def test_reasons(a, b, reason):
    assert reason in compare(parse_name(a), parse_name(b)).reason


@given(namesakes())
def test_the_matrix_equals_pairwise_comparison(texts):
    names = [parse_name(text) for text in texts]
    expected = [[compatible(a, b) for b in names] for a in names]
    assert compatibility_matrix([name.form for name in names]).tolist() == expected


def test_no_forms_give_an_empty_matrix():
    assert compatibility_matrix([]).shape == (0, 0)
