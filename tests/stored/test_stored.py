"""run-1/ is a run folder with its model, both of format 1. Never write it again: later releases must open it."""

import shutil
from pathlib import Path

import polars as pl
import pytest

import and_pipeline

HERE = Path(__file__).parent
STORED = pl.read_parquet(HERE / "run-1/mentions.parquet")


@pytest.fixture
def old_run(tmp_path):
    return shutil.copytree(HERE / "run-1", tmp_path / "run")


def test_its_model_still_gives_its_answer(tmp_path):
    mentions = and_pipeline.run("snd", HERE / "papers.csv", model=HERE / "run-1", out=tmp_path).mentions
    assert mentions["profile_id"].equals(STORED["profile_id"])


def test_it_can_be_explained(old_run, cli):
    largest = STORED["profile_id"].mode().min()
    assert largest in cli("explain", largest, "--out", old_run, cwd=old_run.parent).stdout


def test_it_can_be_clustered_again_from_its_stored_features(old_run, cli):
    cli("cluster", "--out", old_run, "--set", "cluster.rounds=6", cwd=old_run.parent)
    assert pl.read_parquet(old_run / "mentions.parquet")["mention_id"].equals(STORED["mention_id"])
