"""`find`, on four namesakes with three papers each, and on the sample."""

import shutil

import polars as pl
import pytest

import and_pipeline
from and_pipeline import InputError
from tests.made_up import SAMPLE, career, paper, write_table
from tests.paths import ROOT
from tests.registry.library import ORCIDS
from tests.resolver.test_namesakes import LABS

MARLFORD = {f"2-s2.0-0{number}" for number in (105, 156, 184, 185, 192, 209, 276)}


@pytest.fixture(scope="module")
def namesakes(tmp_path_factory):
    papers = [
        each for subject, team, org in LABS for each in career(*["Wei Zhang"] * 3, subject=subject, team=team, org=org)
    ]
    papers[3]["orcid"], papers[6]["orcid"] = ORCIDS
    papers += [paper("Wen Zhang", ["Xiaoming Zhou"], title="=1+1"), paper("Jun Li", ["Jun Li"], title="Twins")]
    folder = tmp_path_factory.mktemp("namesakes")
    return and_pipeline.run("snd", write_table(folder / "papers.csv", papers), out=folder / "out")


@pytest.fixture(scope="module")
def scopus(tmp_path_factory):
    return and_pipeline.run("snd", ROOT / "data/scopus.csv", out=tmp_path_factory.mktemp("scopus"))


def likely(found):
    return set(found.filter(pl.col("probability") >= 0.5)["paper_id"])


def test_a_known_paper_brings_the_rest_and_the_namesakes_follow_with_reasons(namesakes):
    found = namesakes.find("Wei Zhang", papers="p0")
    assert likely(found) == {"p0", "p1", "p2"}
    assert set(found["paper_id"]) == {f"p{number}" for number in range(12)}
    assert found["probability"].is_sorted(descending=True)
    assert found.select("paper_id", "probability", "is_given").row(0) == ("p0", 1, True)
    assert found["probability"][1] < 1
    assert found["reasons"][1][0].startswith("shared co-authors: ") and "Xiaoming Zhou" in found["reasons"][1][0]
    assert {"no co-author in common", "different organisation"} <= set(found["reasons"][-1])
    assert found["profile_id"][0] == namesakes.mentions["profile_id"][0]


@pytest.mark.parametrize(
    ("said", "theirs"),
    [
        ({"affiliation": "Saint Orrin Hospital"}, {"p9", "p10", "p11"}),
        ({"orcid": f"https://orcid.org/{ORCIDS[0]}"}, {"p3", "p4", "p5"}),
        ({"papers": ["p9-0"]}, {"p9", "p10", "p11"}),
        ({"papers": ["p0", "p9"]}, {"p0", "p1", "p2", "p9", "p10", "p11"}),
        ({}, set()),
    ],
)
def test_each_kind_of_knowledge_picks_the_person_and_the_name_alone_picks_nobody(namesakes, said, theirs):
    assert likely(namesakes.find("Zhang, Wei", **said)) == theirs


def test_another_orcid_or_a_barred_paper_is_not_listed(namesakes):
    listed = set(namesakes.find("Wei Zhang", orcid=ORCIDS[0], not_papers="p0")["paper_id"])
    assert "p9" in listed and not {"p0", "p6"} & listed


def test_the_namesakes_of_barred_papers_come_last(namesakes):
    found = namesakes.find("Wei Zhang", not_papers=["p0", "p3", "p6"])
    assert set(found["paper_id"].head(3)) == {"p9", "p10", "p11"}
    assert found["probability"][2] > 4 * found["probability"][3]


def test_a_rare_name_needs_nothing_more_and_a_profile_goes_by_its_id(namesakes):
    by_name = namesakes.find("Jiahui Tang")
    assert likely(by_name) == likely(namesakes.find(by_name["profile_id"][0])) == {"p0", "p1", "p2"}


@pytest.mark.parametrize(
    "said",
    [{"papers": "10.5555/sample.156", "not_papers": "https://doi.org/10.5555/sample.251"}, {"affiliation": "Marlford"}],
)
def test_a_profile_that_holds_two_people_is_taken_apart(scopus, said):
    found = scopus.find("Yan Zhang", **said)
    assert likely(found) == MARLFORD
    assert found["profile_id"].is_null().all()
    assert len(found) > 2 * len(MARLFORD)


def test_a_known_paper_loses_none_that_its_profile_is_sure_of(scopus):
    sure = scopus.mentions.filter(pl.col("confidence") >= 0.5, profile_id="zhang_yan-1")
    found = scopus.find("Yan Zhang", papers="2-s2.0-0156")
    assert likely(found) >= set(sure["paper_id"]) > MARLFORD
    assert set(found["paper_id"].head(len(MARLFORD))) == MARLFORD


@pytest.mark.parametrize(
    ("name", "said", "told"),
    [
        ("Ada Quill", {}, "nobody here has a name like 'Ada Quill'"),
        ("zhang_wei-17", {}, "neither a name nor the id of a profile"),
        (" ", {}, "the name is empty"),
        ("Wei Zhang", {"papers": "p99"}, "no paper with the id or DOI 'p99'"),
        ("Wei Zhang", {"not_papers": "10.1/none"}, "no paper with the id or DOI"),
        ("Wei Zhang", {"papers": "p13"}, r"no author of p13 fits the name Wei Zhang.*Jun Li \(p13-0\)"),
        ("Jun Li", {"papers": "p13"}, r"several authors who could be Jun Li.*p13-0 \(Jun Li\) or p13-1"),
        ("Jun Li", {"papers": ["p13-0", "p13-1"]}, "cannot be two authors of p13"),
        ("Wei Zhang", {"papers": "p0", "not_papers": "p0"}, "both as theirs and as not theirs"),
        ("Wei Zhang", {"orcid": "0000-0002-1825-0098"}, "its last digit"),
        ("Jiahui Tang", {"orcid": ORCIDS[0]}, "is the ORCID of Wei Zhang"),
    ],
)
def test_what_is_unknown_or_unclear_is_refused_and_no_sheet_is_written(namesakes, tmp_path, name, said, told):
    with pytest.raises(InputError, match=told):
        namesakes.find(name, **said, to=tmp_path / "sheet.csv")
    assert not (tmp_path / "sheet.csv").exists()


def test_the_command_prints_the_list_or_writes_a_sheet(namesakes, succeed, command, tmp_path):
    printed = succeed("find", "Wei", "Zhang", "--paper", "p0", "--out", namesakes.out)
    assert ": 3 likely papers" in printed and "100%" in printed and "given as theirs" in printed
    succeed("find", "Wen Zhang", "--out", namesakes.out, "--to", "sheet.csv")
    sheet = pl.read_csv(tmp_path / "sheet.csv")
    assert sheet.columns[:10] == [
        "paper_id",
        "position",
        "name",
        "title",
        "year",
        "venue",
        "doi",
        "probability",
        "reasons",
        "answer",
    ]
    assert sheet.select("paper_id", "title", "answer", "person").row(0) == ("p12", "'=1+1", None, "Wen Zhang")
    status, printed = command("find", "Wen Zhang", "--out", namesakes.out, "--to", namesakes.out / "profiles.csv")
    assert status == 2 and "belongs to the run" in printed


def test_a_filled_sheet_makes_the_persons_profile_and_its_answers_are_not_asked_again(scopus, succeed, tmp_path):
    succeed("update", "--from-run", scopus.out, "--registry", "library")
    said = {"papers": "2-s2.0-0156", "not_papers": "2-s2.0-0251"}
    on_run, found = (
        scopus.find("Yan Zhang", **said),
        and_pipeline.find("Yan Zhang", **said, registry="library", to="a.csv"),
    )
    assert likely(found) == likely(on_run)
    answer = pl.when(pl.col("paper_id").is_in(MARLFORD)).then(pl.lit("yes")).otherwise(pl.lit("no"))
    pl.read_csv("a.csv").with_columns(answer=answer).write_csv("a.csv")
    succeed("correct", "apply", "a.csv", "--registry", "library")
    again = and_pipeline.find("Yan Zhang", papers="2-s2.0-0105", registry="library")
    assert set(again.filter("is_held")["paper_id"]) == MARLFORD
    assert set(again["paper_id"]) & set(found["paper_id"]) == MARLFORD


@pytest.mark.parametrize("task", ["snd", "rnd", "ind"])
def test_it_answers_on_a_whoiswho_folder(tmp_path, task):
    result = and_pipeline.run(task, SAMPLE, model="builtin", out=tmp_path)
    own = result.mentions.filter(profile_id=result.profiles["profile_id"][0]).sort("confidence", descending=True)
    found = result.find(own["name"][0], papers=own["mention_id"].head(3))
    assert len(likely(found) & set(own["paper_id"])) > 0.8 * max(len(own), len(likely(found)))


@pytest.mark.parametrize("stored", ["run-1", "923e677/run", "923e677/registry"])
def test_it_answers_on_what_earlier_releases_wrote(tmp_path, stored):
    folder = shutil.copytree(ROOT / "tests/stored" / stored, tmp_path / "old")
    found = and_pipeline.find("Toron Gormenski", out=folder)
    assert found["profile_id"][0] == "gormenski_toron-1" and len(likely(found)) > 5


def test_a_run_without_files_answers_too_and_names_no_folder_that_is_gone():
    result = and_pipeline.run("snd", pl.DataFrame({"paper_id": ["p1"], "title": ["Ice"], "name": ["Mara Telvane"]}))
    assert likely(result.find("M. Telvane")) == {"p1"}
    with pytest.raises(InputError, match=r"^nobody here"):
        result.find("Ada Quill")
