from itertools import combinations

import numpy as np
import polars as pl
import pytest

from and_pipeline.names.parsing.parse import parse_name
from and_pipeline.resolver.evidence.constraints import Constraints

FATHER, SON = "Edwin T. Corvane", "Edwin T. Corvane Jr."
WIFE, HUSBAND, EITHER = "Dagny R. Sellwyn", "Dorian Sellwyn", "Sellwyn, D."


def barred(*papers):
    """The pairs of mentions on different papers that cannot be one person, each as paper and position."""
    rows = [
        (f"{n}{place}", str(n), parse_name(name).form) for n, on in enumerate(papers) for place, name in enumerate(on)
    ]
    mentions = pl.DataFrame(rows, ["id", "paper_id", "form"], orient="row")
    mentions = mentions.with_columns(block=0, orcid=None)
    left, right = np.array(list(combinations(range(len(rows)), 2))).T
    clash = Constraints.of_mentions(mentions).conflict(left, right)
    return {
        (rows[a][0], rows[b][0]) for a, b in zip(left[clash], right[clash], strict=True) if rows[a][1] != rows[b][1]
    }


@pytest.mark.parametrize("other", [SON, "Edwin T. Corvane III", "Edwin T. Corvane Sr."])
def test_a_suffix_beside_the_bare_name_parts_them_on_every_paper(other):
    assert not barred([FATHER], [other])
    assert ("00", "10") in barred([FATHER], [other], [other, FATHER])
    assert ("00", "10") in barred(["Edwin Corvane"], [other.replace("Edwin", "E.")], [other, FATHER])


def test_one_paper_among_many_may_list_an_author_twice():
    many = [[FATHER], [SON]] * 10
    assert ("00", "10") not in barred(*many, [SON, FATHER])
    assert ("00", "10") in barred(*many, [SON, FATHER], [SON, FATHER])


def test_a_bare_name_beside_both_senior_and_junior_may_be_either():
    senior = "Edwin T. Corvane Sr."
    found = barred([FATHER], [SON], [senior], [SON, FATHER], [senior, FATHER])
    assert not {("00", "10"), ("00", "20")} & found
    assert {("10", "31"), ("20", "41"), ("31", "41")} <= found


@pytest.mark.parametrize("names", [("Edwin Corvane", FATHER), ("Corvane, E.", "Corvane, E. T.")])
def test_a_middle_initial_parts_two_who_keep_writing_together(names):
    alone = [[name] for name in names]
    assert ("00", "10") not in barred(*alone, names)
    assert ("00", "10") in barred(*alone, names, names)


def test_an_initial_beside_a_name_is_barred_from_it_on_that_paper_alone():
    found = barred(["Dagny Sellwyn"], [EITHER], [WIFE, EITHER], [WIFE, EITHER])
    assert {("00", "21"), ("00", "31")} <= found
    assert not {("00", "10"), ("10", "21"), ("21", "31")} & found


def test_initials_beside_different_spouses_are_two_people_unless_a_third_name_fits():
    papers = [WIFE, EITHER], [HUSBAND, EITHER]
    assert barred(*papers) == {("00", "10"), ("01", "11")}
    assert ("01", "11") not in barred(*papers, ["Delphine Sellwyn"])


def test_initials_go_to_the_spouse_who_has_that_middle_name():
    assert ("00", "10") not in barred(["Sellwyn, D. R."], [HUSBAND], [WIFE])
    assert barred(["Sellwyn, D. R."], [HUSBAND, WIFE]) == {("00", "10")}
    assert ("00", "10") in barred(["Sellwyn, D. R."], [HUSBAND], [WIFE, EITHER])
