"""A name that is followed by an institution."""

import polars as pl
import pytest

from and_pipeline.registry import open_registry
from and_pipeline.registry.answer import RegistryAnswer
from and_pipeline.results.lookup.institutions import SoughtInstitution
from and_pipeline.results.lookup.people import look_up
from and_pipeline.results.lookup.search import find
from and_pipeline.results.lookup.text import as_text
from and_pipeline.store.params.schema import Params
from tests.registry.library import paper, update

PEOPLE = {
    "moved": ("Wei Wang", ["Polar Institute"] * 2 + ["Dept Phys, Tsinghua Univ, Beijing"]),
    "stayed": ("Wei Wang", ["Tsinghua University"]),
    "abroad": ("Wei Wang", ["Universität München"]),
    "initial": ("T. Wang", ["Tarsen University"]),
    "long": ("Ana García Márquez", ["Hospital de Velora"]),
    "short": ("Ana García", ["Hospital Márquez"]),
}


@pytest.fixture(scope="module")
def answer(tmp_path_factory):
    folder = tmp_path_factory.mktemp("institutions") / "registry"
    papers = [
        paper(f"a{person}{number}", name, author_id=person, affiliation=org)
        for person, (name, orgs) in PEOPLE.items()
        for number, org in enumerate(orgs)
    ]
    update(folder, papers, author_ids=True)
    return RegistryAnswer(open_registry(folder), Params())


@pytest.mark.parametrize("first", [None, 50])
@pytest.mark.parametrize(
    ("query", "people"),
    {
        **dict.fromkeys(("Wei Wang Tsinghua", "Wang, Wei, Tsinghua University", "wei wang (TSINGHUA)"), "moved stayed"),
        **dict.fromkeys(("Wang W. at University of Munchen", "Wei Wang Muenchen", "王伟 München"), "abroad"),
        "Wang Tsinghua": "moved stayed initial",
        "Wei Wang Oxford University": "",
        "Ana Garcia Marquez": "long short",
        "Ana Garcia Marquez Velora": "long",
    }.items(),
)
def test_it_narrows_to_those_who_ever_were_there(answer, query, people, first):
    assert list(find(answer, query, first=first).fits) == people.split()


def test_show_says_how_many_were_left_out_or_that_nobody_is_there(answer):
    assert look_up(answer, "Wei Wang Polar")["notes"] == ["“Wei Wang” fits 3 people, 1 of them at “Polar”."]
    assert look_up(answer, "Wang, Wei, Oxford")["notes"] == ["“Wang, Wei” fits 3 people, but nobody at “Oxford”."]
    assert look_up(answer, "Wei Wang Jr.")["notes"] == []
    assert as_text(look_up(answer, "Ana Velora")).startswith("1 person fits “Ana Velora”.\n“Ana” fits 2 people, 1 of")


def test_one_who_is_typing_needs_only_the_start(answer):
    found = find(answer, "Wei Wang Ts", first=50)
    assert found.affiliations == {"moved": "Dept Phys, Tsinghua Univ, Beijing", "stayed": "Tsinghua University"}


def test_a_new_name_finds_its_bearer_with_the_institution_or_without(answer):
    renamed = pl.DataFrame({"profile_id": ["moved"], "name": ["Vivian Øster"]})
    for query in ("Oster, V.", "Vivian Oster Tsinghua", "vivi"):
        assert list(find(answer, query, renamed=renamed).fits) == ["moved"]


@pytest.mark.parametrize(
    ("typed", "affiliation", "fits"),
    [
        ("MIT", "CSAIL, Massachusetts Institute of Technology", True),
        ("MIT", "Mitsubishi Electric", False),
        ("National University of Singapore", "Natl Univ Singapore", True),
        ("Northwestern University", "North China University", False),
        ("清华", "北京清华大学", True),
    ],
)
def test_acronyms_and_abbreviations(typed, affiliation, fits):
    assert SoughtInstitution(typed).is_in(affiliation) is fits
