"""Which ORCIDs and e-mail addresses a mention keeps when other names have them too."""

import polars as pl
import pytest

from and_pipeline.resolver.blocking.targets import parse_authors
from and_pipeline.store.schemas.corpus import MENTIONS
from tests.registry.library import ORCIDS

TEAM, OTHERS = ["Ilse Varga"], ["Owen Pardew"]
OLD, NEW = "Liesel Oudekerk", "Liesel Brannagh"
HE, SHE = "Matteo Ravenholt", "Sofia Ravenholt"


def paper(name, team=TEAM, org=None, year=None):
    return [name, *team], org, year


def kept(column, value, papers):
    """Whether the first author of each paper keeps it, checked to be the same in reverse order."""
    rows = [
        {"mention_id": f"{n}-{at}", "paper_id": str(n), "position": at, "name": name, "org": org, "year": year}
        | {column: None if at else value}
        for n, (names, org, year) in enumerate(papers)
        for at, name in enumerate(names)
    ]
    mentions = pl.DataFrame(rows, {**MENTIONS, "year": pl.Int32})
    found, backwards = (parse_authors(each, use_orcid=True)[0] for each in (mentions, mentions.reverse()))
    assert found.equals(backwards.reverse())
    return found.filter(position=0)[column].is_not_null().to_list()


@pytest.mark.parametrize(
    ("mailbox", "names", "expected"),
    [
        ("grants", ["Chen, J.", "Chen, J.", "Greta Lindqvar"], [False] * 3),
        ("grants", ["Chen, J.", "Jun Chen", "Jie Chen"], [True, False, False]),
        ("sellwyn", ["Dagny Sellwyn", "Dorian Sellwyn"], [False, False]),
        ("g.lindqvar", ["Lindqvar, G.", "Greta Lindqvar", "Jun Chen"], [True, True, False]),
        ("gl", ["Greta Lindqvar", "Jun Chen"], [True, False]),
        ("x", ["Yousef Haddrani", "Youssef Haddrani", "Y. Hadrani"], [True] * 3),
        ("wei", ["Wei Li", "Wei Zhang"], [False, False]),
        ("liesel", [OLD, NEW, "Jun Chen"], [True, True, False]),
        ("grants", [OLD, NEW], [False, False]),
        *((mailbox, [OLD, NEW, "L. Brannagh"], [True] * 3) for mailbox in ("liesel", "loudekerk", "lmo", "u40417")),
    ],
)
def test_an_address_under_several_names(mailbox, names, expected):
    assert kept("email", f"{mailbox}@mail.example", map(paper, names)) == expected


@pytest.mark.parametrize(
    ("papers", "is_changed"),
    [
        ([paper(OLD, org="Brennick University"), paper(NEW, OTHERS, "Dept of Geology, Brennick University")], True),
        ([paper(OLD, org="Brennick University"), paper(NEW, OTHERS, "Halvern University")], False),
        ([paper(OLD), paper(NEW, [*TEAM, OLD])], False),
    ],
)
def test_a_new_surname_needs_a_coauthor_or_a_place_and_no_joint_paper(papers, is_changed):
    assert kept("email", "liesel@mail.example", papers) == [is_changed] * 2


@pytest.mark.parametrize(
    ("later", "is_changed"),
    [
        ([paper(SHE, year=2016)], True),
        ([paper(SHE, OTHERS, "Brennick University", 2016)] * 2, True),
        ([paper(SHE, OTHERS, "Brennick University", 2016)], False),
        ([paper(SHE, OTHERS, "Halvern University", 2016)] * 2, False),
        ([paper(SHE, year=2012)], False),
        ([paper(SHE, [*TEAM, "M. Ravenholt"], year=2016)], False),
        ([paper("Marta Ravenholt", [*TEAM, HE], year=2016)], False),
        ([paper("Sofia Brannagh", year=2016)], False),
    ],
)
def test_a_new_given_name_follows_the_old_one_among_the_same_people(later, is_changed):
    earlier = [paper(HE, org="Brennick University", year=year) for year in (2010, 2011, 2014)]
    assert kept("orcid", ORCIDS[0], [*earlier, *later]) == [True] * 3 + [is_changed] * len(later)
