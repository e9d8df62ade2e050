import json

import polars as pl
import pytest

from and_pipeline.errors import InputError
from scripts.synthetic import SAMPLE_FOLDER
from tests.evaluation.datasets.orcid.fictional import library, orcid

ERRORS = ("split", "merged", "sure_wrong", "miscalibration")
MEASURES = (*ERRORS, *(f"namesake_{each}" for each in ERRORS), "top_split", "top_merged", "by_name", "coverage")


def test_an_answer_scores_as_its_run_did(command, tmp_path):
    library().write_csv("papers.csv")
    position = pl.int_range(pl.len()).over("paper_id")
    library().select("paper_id", position=position, label="author_id").write_csv("labels.csv")
    command("run", "snd", "papers.csv", "--set=evaluate.truth=labels.csv")
    own = json.loads((tmp_path / "artifacts/metrics.json").read_text())
    for answer in ("artifacts/mentions.csv", "artifacts/mentions.parquet"):
        scores = json.loads(command("score", "labels.csv", "--submission", answer, "--out", "scores").stdout)
        assert scores == {measure: own[measure] for measure in MEASURES}
        assert pl.read_csv("scores/confidence.csv").equals(pl.read_csv("artifacts/evaluate/confidence.csv"))


def test_an_answer_needs_only_profiles(command, tmp_path):
    (tmp_path / "labels.csv").write_text("paper_id,position,label\np,0,a\nq,0,a\n")
    (tmp_path / "answer.csv").write_text("paper_id,position,profile_id\np,0,x\n")
    result = command("score", "labels.csv", "--submission", "answer.csv")
    assert json.loads(result.stdout) == {"split": 0.5, "merged": 0, "top_split": 1, "top_merged": 0} | {
        "coverage": {"mentions": 1, "labelled": 1, "people": 1}
    }
    assert "1 of 2 labelled mentions" in result.stderr
    assert "no column name" in result.stderr
    with pytest.raises(InputError, match="the table of labels"):
        command("score", SAMPLE_FOLDER, "--submission", "answer.csv")


def test_source_ids_answer_for_people_who_are_alone_under_their_name(command):
    names, ids = ["Ana Torvel", "Ana Torvel", "Bo Quist", "Una Drell"], list("xxyy")
    orcids = [orcid(number) for number in (1, 1, 2, 3)]
    pl.DataFrame({"title": list("ABCD"), "name": names, "orcid": orcids, "author_id": ids}).write_csv("papers.csv")
    scores = json.loads(command("score", "papers.csv").stdout)
    assert (scores["b3_f1"], scores["merged"], scores["by_name"]["merged"]) == (1, 0.25, 0)
