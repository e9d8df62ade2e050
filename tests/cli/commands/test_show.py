import json
from pathlib import Path

import polars as pl
import pytest

import and_pipeline
from and_pipeline.registry import Correction, taking_out
from tests.made_up import SAMPLE
from tests.registry.library import ORCIDS, add_staff
from tests.results.lookup.conftest import built, registry  # noqa: F401
from tests.results.lookup.library import DOI

OLD_RUN = Path(__file__).parents[2] / "stored/run-1"


@pytest.fixture
def show(command):
    def shown(folder, *query):
        status, told = command("show", "--out", folder, *query)
        assert status == 0, told
        return json.loads(told) if "--json" in query else told

    return shown


@pytest.fixture
def folder(registry):  # noqa: F811
    return registry.folder


def test_a_person_with_all_their_papers_the_latest_first(show, folder):
    lines = show(folder, "Mueller,", "Hans").splitlines()
    assert lines[:3] == ["1 person fits “Mueller, Hans”.", "", "Hans Müller (hans): 3 papers, 2018–2022, 100% sure"]
    assert ORCIDS[0] in lines[4]
    assert [line.split()[:4] for line in lines[-3:]] == [
        ["2022", "100%", "a0z-0", "Hans"],
        ["2020", "100%", "a0y-0", "H."],
        ["2018", "100%", "a0x-0", "Hans"],
    ]
    assert lines[-1].endswith(f"study a0x  {DOI}")


def test_json_marks_the_paper_that_was_asked_for(show, folder):
    hans, ilka = show(folder, DOI, "--json")["people"]
    assert (hans["fit"], hans["orcid"], hans["citations"]) == ("paper", ORCIDS[0], None)
    assert [paper["mention_id"] for each in (hans, ilka) for paper in each["papers"] if paper["matched"]] == [
        "a0x-0",
        "a0x-1",
    ]


def test_finding_nobody_is_no_error_but_asking_for_nothing_is(show, command, folder):
    assert show(folder, "Ottoline") == "Nobody fits “Ottoline”.\n"
    assert show(folder, "Ottoline", "--json")["people"] == []
    assert show(folder, "Hann").startswith("Nobody has the name “Hann”. It is part of the name of 1 person.")
    for arguments, cause in (
        ((" ", "--registry", folder), "the query is empty"),
        (("a\udcff", "--registry", folder), "not valid text"),
        (("Li",), "artifacts: no answer here"),
        (("Li", "--out", folder, "--registry", folder), "not both"),
    ):
        status, told = command("show", *arguments)
        assert (status, cause in told) == (2, True)


def test_corrections_count_before_any_file_has_them(show, registry):  # noqa: F811
    registry.correct(Correction("merge", profiles=["wei", "w"]), Correction("exclude", ["a0y-0"]))
    told = show(registry.folder, "w")
    assert ("w is now wei." in told, "Wei Li (wei): 3 papers" in told) == (True, True)
    assert "[excluded from another profile]" in show(registry.folder, "a0y-0")
    assert len(show(registry.folder, "hans", "--json")["people"][0]["papers"]) == 2


def test_what_was_removed_is_told_of_and_not_listed(show, registry):  # noqa: F811
    taking_out.remove(registry, [DOI, "a1x"], "ann", None)
    assert "The paper a0x was removed by ann" in show(registry.folder, DOI.upper())
    assert "The profile hanna was removed" in show(registry.folder, "hanna")
    people = show(registry.folder, "Müller", "--json")["people"]
    assert [(each["profile_id"], len(each["papers"])) for each in people] == [("hans", 2), ("putz", 1)]


def test_staff_without_papers(show, folder):
    add_staff(folder, f"S7,Jörg Sundqvist,{ORCIDS[1]},Polar Institute,")
    for query in ("S7", ORCIDS[1], "Sundqvist J", "Joerg Sundqvist"):
        assert "Jörg Sundqvist (S7): no papers yet\n" in show(folder, query)


def test_text_cannot_steer_the_terminal(show, registry):  # noqa: F811
    hostile = "a\x1b[2J\x9b\u202e\x07\nb"
    with registry.writing("a test") as database:
        database.execute("UPDATE papers SET title = ?", (hostile,))
    assert "a [2J    b" in show(registry.folder, "hanna")
    assert show(registry.folder, "hanna", "--json")["people"][0]["papers"][0]["title"] == hostile


def test_json_holds_no_control_character(command, folder):
    assert command("show", "x\x9b\u202e\x1b", "--json", "--out", folder)[1].replace("\n", "").isprintable()


def test_citations_where_the_source_has_them(show, tmp_path):
    rows = [f"p{n},Glacier melt in season {n},Mara Telvane,{ORCIDS[0]},{n}" for n in (1, 5, 9)]
    (tmp_path / "cited.csv").write_text("\n".join(["paper_id,title,name,orcid,citations", *rows]))
    and_pipeline.run("snd", tmp_path / "cited.csv", out=tmp_path / "out", model="builtin")
    assert "3 papers, 15 citations, h-index 2" in show(tmp_path / "out", "Telvane")


def test_a_run_of_the_older_release(show):
    profile = pl.read_parquet(OLD_RUN / "profiles.parquet").row(0, named=True)
    person = show(OLD_RUN, profile["name"].upper(), "--json")["people"][0]
    assert (person["profile_id"], len(person["papers"])) == (profile["profile_id"], profile["papers"])
    assert all(paper["title"] for paper in person["papers"])


def test_a_listed_profile_without_papers(show, task, tmp_path):
    listed = json.loads((task / "whole_author_profiles.json").read_text())
    listed["-nw"] = {"name": "jorg_sundqvist", "pubs": []}
    (task / "whole_author_profiles.json").write_text(json.dumps(listed))
    and_pipeline.run("rnd", task, out=tmp_path / "out", model="builtin")
    for query in ("'-nw", "Sundqvist, Jörg"):
        assert "(-nw): no papers yet" in show(tmp_path / "out", query)


@pytest.mark.parametrize(("task", "remark"), [("rnd", "[newly assigned]"), ("ind", "[suspect]")])
def test_the_other_tasks(show, tmp_path, task, remark):
    result = and_pipeline.run(task, SAMPLE, out=tmp_path / task, model="builtin")
    mentions = result.mentions
    mention = mentions.filter(pl.col("status") == "assigned" if task == "rnd" else "suspect").row(0, named=True)
    assert remark in show(tmp_path / task, "--", mention["profile_id"])
    people = {each["profile_id"]: each for each in show(tmp_path / task, mention["name"], "--json")["people"]}
    assert len(people[mention["profile_id"]]["papers"]) == len(mentions.filter(profile_id=mention["profile_id"]))
    if task == "rnd":
        nil = mentions.filter(status="nil").row(0, named=True)
        unassigned = show(tmp_path / task, nil["name"], "--json")["unassigned"]
        assert nil["mention_id"] in [paper["mention_id"] for paper in unassigned]
        assert "In no profile: 1 paper" in show(tmp_path / task, "--", nil["mention_id"])
