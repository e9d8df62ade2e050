import json
import subprocess
import sys

import numpy as np
import polars as pl
import pytest

from and_pipeline.errors import InputError
from and_pipeline.evaluation.datasets.json_files import write_json_files
from scripts.synthetic import SAMPLE_FOLDER
from tests.evaluation.datasets.orcid.fictional import library

TRUTHS = {
    "snd": "sna_valid_ground_truth.json",
    "rnd": "cna_valid_ground_truth.json",
    "ind": "ind_valid_ground_truth.json",
}


def truth(task):
    return json.loads((SAMPLE_FOLDER / TRUTHS[task]).read_text())


def flawed_answer(task):
    if task == "snd":
        papers = {name: [p for own in authors.values() for p in own] for name, authors in truth(task).items()}
        return {name: [own[start : start + 9] for start in range(0, len(own), 9)] for name, own in papers.items()}
    if task == "rnd":
        authors = [author for by_name in truth(task).values() for author in by_name.items()]
        return {author: own[1:] + authors[n - 1][1][:1] for n, (author, own) in enumerate(authors)}
    rng = np.random.default_rng(0)
    return {
        author: {paper: round(rng.random(), 1) for paper in profile["normal_data"] + profile["outliers"]}
        for author, profile in truth(task).items()
    }


@pytest.fixture
def score(command, tmp_path):
    def of(answer, *options):
        (tmp_path / "answer.json").write_text(json.dumps(answer))
        return json.loads(command("score", SAMPLE_FOLDER, "--submission", "answer.json", *options).stdout)

    return of


@pytest.mark.parametrize("task", TRUTHS)
def test_a_submission_scores_as_the_reference_scorer_has_it(task, score, shared):
    ours = score(flawed_answer(task))
    reference = subprocess.check_output(
        [sys.executable, shared / "score.py", task, "answer.json", SAMPLE_FOLDER / TRUTHS[task]]
    )
    theirs = json.loads(reference)
    theirs.pop("map", None)  # not WhoIsWho's there
    assert {measure: ours[measure] for measure in theirs} == pytest.approx(theirs, abs=1e-4)


@pytest.mark.parametrize("task", TRUTHS)
def test_each_interval_is_over_names_and_holds_its_figure(task, score):
    scores = score(flawed_answer(task))
    assert scores["names"] == len(truth("snd"))
    assert scores["interval"]
    for measure, bounds in scores["interval"].items():
        assert 0 < bounds["low"] < scores[measure] < bounds["high"] < 1


def test_the_truth_is_a_perfect_answer_in_every_facet(score, tmp_path):
    assert score(truth("snd"), "--out", "scores")["b3_f1"] == 1
    assert set(pl.read_csv(tmp_path / "scores" / "facets.csv")["accuracy"]) == {1}


def test_leaving_papers_out_costs_recall(score):
    scores = score({name: [own[1:] for own in authors.values()] for name, authors in truth("snd").items()})
    assert scores["b3_recall"] < scores["b3_precision"] == 1


@pytest.mark.parametrize(
    ("answer", "told"),
    [
        ({"a_b": [["p1"], ["p1"]]}, "answer.json: under a_b: paper p1 stands in two profiles"),
        ({"a_b": [["p1"]]}, "answer.json: none of the mentions"),
        ({"a": {"p1": 0.5}}, r"answer.json: under \w+: paper \w+ has no score"),
        ({"a": {"p1": "high"}}, "answer.json: not in WhoIsWho's layout"),
        ([1], "answer.json: not in WhoIsWho's layout"),
    ],
)
def test_a_bad_submission_is_told(score, answer, told):
    with pytest.raises(InputError, match=told):
        score(answer)


def test_source_ids_are_scored_against_orcids(command, tmp_path):
    library().write_csv(tmp_path / "right.csv")
    library().with_columns(author_id=pl.col("author_id") + pl.col("paper_id").str.tail(1)).write_csv(
        tmp_path / "split.csv"
    )
    library().drop("author_id").write_csv(tmp_path / "none.csv")
    assert json.loads(command("score", "right.csv").stdout)["b3_f1"] == 1
    split = json.loads(command("score", "split.csv", "--out", "scores").stdout)
    assert split["b3_recall"] < split["b3_precision"] == 1
    assert set(pl.read_csv(tmp_path / "scores" / "facets.csv")["b3_precision"]) == {1}
    with pytest.raises(InputError, match="no author has an id"):
        command("score", "none.csv")


@pytest.fixture
def pairs(tmp_path):
    def paper(title, org, venue, *names):
        return {"title": title, "venue": venue, "year": 2010, "authors": [{"name": name, "org": org} for name in names]}

    tides = ("Tidal mills of the north", "Velm Institute", "Sea Letters", "Ana Torvel", "Bo Quist", "Ivo Marsk")
    genes = ("Gene expression in yeast", "Orsa Hospital", "Cell Notes", "Ana Torvel", "Una Drell", "Pim Saxo")
    write_json_files(tmp_path / "pairs", {"pub.json": {"a": paper(*tides), "b": paper(*tides), "c": paper(*genes)}})
    lines = ["name,paper_a,paper_b,same_author", "ana_torvel,b,a,1", "ana_torvel,a,c,0", "ana_torvel,c,c,1"]
    for split in ("train", "test"):
        (tmp_path / "pairs" / f"{split}.csv").write_text("\n".join(lines))
    return tmp_path / "pairs"


@pytest.mark.parametrize("options", [("--model", "builtin"), ("--method", "tests.evaluation.plain_methods:ByVenue")])
def test_pairs_are_ranked_by_any_model(command, pairs, tmp_path, options):
    result = command("score", pairs, *options, "--out", "scores")
    assert json.loads(result.stdout).items() >= {"auroc": 1, "pairs": 2, "split": "test"}.items()
    assert "one paper twice" in result.stderr
    listed = pl.read_csv(tmp_path / "scores" / "pairs.csv").select("paper_a", "paper_b", "same_author")
    assert listed.rows() == [("b", "a", True), ("a", "c", False)]


@pytest.mark.parametrize(("line", "told"), [("ana_torvel,a,z,1", "paper z is not in pub.json"), ("", "no pair")])
def test_bad_pairs_are_told_under_their_own_file(command, pairs, line, told):
    (pairs / "test.csv").write_text(f"name,paper_a,paper_b,same_author\n{line}")
    with pytest.raises(InputError, match=f"test.csv: .*{told}"):
        command("score", pairs, "--model", "builtin")
