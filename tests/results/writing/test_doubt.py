import polars as pl
import pytest

from and_pipeline.results.writing.doubt import told_of_doubt
from tests.made_up import paper, write_table


def told(*names, papers=100, org=None):
    """Each name comes with its mentions and how many of them are doubtful. Every paper has four sure co-authors."""
    rows = [(n % papers, name, 0.5 if n < doubted else 0.9) for name, size, doubted in names for n in range(size)]
    rows += [(n // 4, f"Co Author{n}", 1.0) for n in range(4 * papers)]
    mentions = pl.DataFrame(sorted(rows), ["paper_id", "name", "confidence"], orient="row")
    mentions = mentions.with_columns(profile_id="name", block=pl.col("name").str.head(6))
    profiles = mentions.select("profile_id", organisations=pl.lit([org] if org else [], pl.List(pl.String))).unique()
    return told_of_doubt(mentions.lazy(), profiles.lazy())


def test_the_name_that_was_searched_for_is_named_though_most_mentions_are_sure():
    (warning,) = told(("Wang Y.", 70, 20), ("Wang Y.L.", 30, 10), ("Roe B.", 2, 2))
    assert warning.startswith("30 of the 100 mentions of 'Wang Y.' are doubtful")
    assert "32 of 502" in warning and "Roe" not in warning


def test_so_is_each_of_a_few():
    (warning,) = told(("Wang Y.", 50, 20), ("Kumar S.", 50, 30))
    assert warning.startswith("30 of the 50 mentions of 'Kumar S.' and 20 of the 50 mentions of 'Wang Y.' are")


def test_doubt_that_is_spread_over_many_names_is_told_as_a_total():
    (warning,) = told(*((f"{n:02} Li Y.", 2, 2) for n in range(30)))
    assert warning.startswith("60 of 460 mentions are doubtful")


@pytest.mark.parametrize(
    ("name", "org", "advice"),
    [
        ("Wang Y.", None, "add affiliations and full given names;"),
        ("Wang YL", "Norvik University", "add full given names;"),
        ("Yan Wang", None, "add affiliations;"),
        ("Suharto", None, "add affiliations;"),
        ("王伟", "Norvik University", "add ORCIDs"),
    ],
)
def test_the_advice_is_what_the_input_lacks(name, org, advice):
    (warning,) = told((name, 100, 60), org=org)
    assert advice in warning


@pytest.mark.parametrize(
    ("names", "papers"),
    [([("Ada Quill", 100, 10)], 100), ([("Wei Li", 8, 8)], 100), ([("Wei Li", 3, 3)], 3)],
    ids=["an own list", "a rare name", "three papers"],
)
def test_little_doubt_is_not_told(names, papers):
    assert told(*names, papers=papers) == []


@pytest.mark.parametrize("arguments", [("run", "snd"), ("update", "--registry", "registry")])
def test_a_search_in_initials_without_affiliations_is_told_of(tmp_path, succeed, arguments):
    syllables = ("Bra", "Kel", "Mor", "Tus", "Vin", "Dol")
    words = [first + second.lower() for first in syllables for second in syllables]
    write_table(tmp_path / "search.csv", [paper("Wang Y.", [f"{word}ov A."], title=f"On {word}") for word in words])
    printed = succeed(*arguments, "search.csv")
    assert "of the 36 mentions of 'Wang Y.' are doubtful" in printed
    assert "affiliations and full given names" in printed and "wrong column" not in printed
