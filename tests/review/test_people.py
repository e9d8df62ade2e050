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
    return search(RegistryAnswer(opened, Params()), opened, query, 50)["people"]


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


def test_all_who_fit_are_counted_however_few_are_listed(registry):  # noqa: F811
    few, every = (search(RegistryAnswer(registry, Params()), registry, "li", first) for first in (2, 50))
    assert (few["people"], few["count"], few["has_more"]) == (every["people"][:2], 3, True)
    assert ([each["is_part"] for each in every["people"]], every["has_more"]) == ([False] * 3 + [True], False)
