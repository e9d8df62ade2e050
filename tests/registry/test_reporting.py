import polars as pl
import pytest

from and_pipeline.errors import InputError
from and_pipeline.registry import open_registry
from and_pipeline.registry.storage.caches.near_misses import write_near_misses
from and_pipeline.registry.storage.mentions import read_mentions
from tests.registry.library import add_staff, ids, paper, three_namesakes, update, write_papers
from tests.results.report.test_report import content_of
from tests.review.conftest import browser, visit  # noqa: F401


@pytest.fixture
def folder(tmp_path):
    update(tmp_path / "registry", three_namesakes(), author_ids=True)
    return tmp_path / "registry"


def content(folder):
    return content_of((folder / "report.html").read_bytes())


def papers(folder):
    return {row["profile_id"]: row["papers"] for row in content(folder)["top"] if row["profile_id"] in "ABC"}


def test_it_follows_every_change(command, folder, tmp_path):
    assert (papers(folder), content(folder)["split"]["divided"]) == ({"A": 5, "B": 5, "C": 5}, 1)
    more = write_papers(tmp_path / "more.csv", [paper("a5", author_id="A")])
    assert ", report.html\n" in command("update", more, "--author-ids", "--registry", folder)[1]
    assert papers(folder) == {"A": 6, "B": 5, "C": 5}
    command("correct", "merge", "A", "B", "--registry", folder)
    assert papers(folder) == {"A": 11, "C": 5}
    command("remove", "c0", "--registry", folder)
    assert (papers(folder), content(folder)["papers"]) == ({"A": 11, "C": 4}, 15)
    before = (folder / "report.html").read_bytes()
    (folder / "report.html").unlink()
    open_registry(folder)
    assert (folder / "report.html").read_bytes() == before


def test_an_erased_person_vanishes_from_it(command, folder):
    assert b"brandvold" in (folder / "report.html").read_bytes().lower()
    command("erase", ids(folder)["a0-1"], "--yes", "--registry", folder)
    assert b"brandvold" not in (folder / "report.html").read_bytes().lower()


@pytest.mark.parametrize("decision", ["apart", "merge"])
def test_a_pair_that_somebody_has_decided_is_no_likely_duplicate(command, folder, decision):
    with open_registry(folder).writing("a test") as database:
        a, b, c = (read_mentions(database, ["number"], mention_id=[f"{each}0-0"]).item() for each in "abc")
        write_near_misses(database, pl.DataFrame({"left": [b, a], "right": [a, c], "score": 0.4}), keep_earlier=False)
    open_registry(folder)
    assert [row["right_id"] for row in content(folder)["duplicates"]] == ["B", "C"]
    command("correct", decision, "A", "B", "--registry", folder)
    assert [row["right_id"] for row in content(folder)["duplicates"]] == ["C"]


def test_it_is_drawn_with_papers_and_without(folder, tmp_path, visit):  # noqa: F811
    page = visit((folder / "report.html").as_uri())
    assert page.locator("nav a").all_text_contents() == ["overview", "changes", "map", "profiles", "doubts"]
    assert page.locator(".map text").all_text_contents().count("Mara Telvane") == 3
    add_staff(tmp_path / "staff", "s1,Ugo Farrante,,,")
    page = visit((tmp_path / "staff/report.html").as_uri())
    assert page.locator("#profiles summary b").all_inner_texts() == ["Ugo Farrante"]


def test_a_new_registry_replaces_nobodys_report(tmp_path):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine/report.html").write_text("mine")
    with pytest.raises(InputError, match=r"report\.html: this file was not written"):
        update(tmp_path / "mine", [paper("a0")])
