import pytest

from and_pipeline.registry import Correction, Registry
from and_pipeline.registry.answer import RegistryAnswer
from and_pipeline.results.lookup.people import look_up
from and_pipeline.review.people import search
from and_pipeline.store.params.schema import Params
from tests.registry.library import ORCIDS, add_staff
from tests.results.lookup.conftest import built, registry  # noqa: F401
from tests.results.lookup.library import DOI
from tests.results.lookup.test_search import QUERIES


def found(opened, query):
    rows = search(RegistryAnswer(opened, Params()), opened, query)
    return sorted((person for row in rows for person in row["people"]), key=lambda person: person["rank"])


def test_search_begins_with_what_show_finds(registry):  # noqa: F811
    add_staff(registry.folder, "S1,Berta Müller,,Polar Institute,")
    registry.correct(Correction("merge", profiles=["wei", "w"]))
    for query in (*QUERIES, DOI, ORCIDS[0], "w", "'-ana", "S1"):
        shown = look_up(RegistryAnswer(registry, Params()), query)["people"]
        listed = [(each["profile_id"], each["name"], each["papers"]) for each in found(registry, query)]
        assert listed[: len(shown)] == [(each["profile_id"], each["name"], len(each["papers"])) for each in shown]


def test_search_sees_a_correction_without_writing_the_files(registry, monkeypatch):  # noqa: F811
    registry.correct(Correction("merge", profiles=["hans", "hanna"]))
    monkeypatch.setattr(Registry, "export", lambda _: pytest.fail("exported"))
    assert [(each["profile_id"], each["papers"]) for each in found(registry, "Hanna Müller")] == [("hans", 4)]


def test_a_row_is_still_a_name_with_its_counts(registry):  # noqa: F811
    [row] = search(RegistryAnswer(registry, Params()), registry, "Wen Li")
    assert (row["name"], row["mentions"], row["profiles"]) == ("W. Li", 5, 3)
