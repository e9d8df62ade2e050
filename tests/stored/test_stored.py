"""What releases wrote in format 1. Never write these files again: later releases must open them."""

import json
import shutil
from pathlib import Path

import polars as pl
import pytest

import and_pipeline
from and_pipeline.registry import open_registry
from and_pipeline.review.views import Review
from and_pipeline.store.params.schema import Params

HERE = Path(__file__).parent
STORED = pl.read_parquet(HERE / "run-1/mentions.parquet")


@pytest.fixture
def old_run(tmp_path):
    return shutil.copytree(HERE / "run-1", tmp_path / "run")


def test_its_model_still_gives_its_answer(tmp_path):
    alone = {"cluster.collective": False}
    mentions = and_pipeline.run("snd", HERE / "papers.csv", model=HERE / "run-1", out=tmp_path, settings=alone).mentions
    assert mentions["profile_id"].equals(STORED["profile_id"])


def test_its_model_borrows_the_collective_step(tmp_path):
    mentions = and_pipeline.run("snd", HERE / "papers.csv", model=HERE / "run-1", out=tmp_path).mentions
    assert (tmp_path / "cluster/near_misses.parquet").is_file()
    assert (mentions["profile_id"] == STORED["profile_id"]).mean() > 0.9


def test_it_can_be_explained(old_run, cli):
    largest = STORED["profile_id"].mode().min()
    assert largest in cli("explain", largest, "--out", old_run, cwd=old_run.parent).stdout


def test_it_can_be_clustered_again_from_its_stored_features(old_run, cli):
    cli("cluster", "--out", old_run, "--set", "cluster.rounds=6", cwd=old_run.parent)
    assert pl.read_parquet(old_run / "mentions.parquet")["mention_id"].equals(STORED["mention_id"])


def test_a_published_methods_model_still_gives_its_answer(tmp_path):
    found = and_pipeline.run("snd", HERE / "papers.csv", method="lagos", model=HERE / "lagos-1", out=tmp_path)
    assert found.mentions["profile_id"].equals(pl.read_parquet(HERE / "lagos-1.mentions.parquet")["profile_id"])


def test_a_teams_review_goes_on_where_it_stood(tmp_path):
    folder = shutil.copytree(HERE.parent / "registry/format-1", tmp_path / "registry")
    shutil.copy(HERE / "review-1.sqlite", folder / "review.sqlite")
    shown = Review(open_registry(folder), Params(), ("ann", "bo")).name("telvane_mara", "ann")
    state, voted_out = shown["state"], [paper["id"] for paper in shown["papers"]].index("a1-0")
    assert (state["step"], state["waiting_for"], state["profile"][voted_out]) == ("verify", ["bo"], None)


def test_a_leaderboard_keeps_its_row(tmp_path, cli):
    row = json.loads((HERE / "leaderboard-row-1.json").read_text())
    (tmp_path / row["folder"]).mkdir(parents=True)
    shutil.copy(HERE / "leaderboard-row-1.json", tmp_path / row["folder"] / "row.json")
    cli("benchmark", "snd", HERE / "papers.csv", "--out", tmp_path, cwd=tmp_path)
    assert row["metrics"] in [
        each["metrics"] for each in json.loads((tmp_path / "leaderboard.json").read_text())["rows"]
    ]
