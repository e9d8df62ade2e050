import numpy as np
import polars as pl
import pytest
from typer.testing import CliRunner

from and_pipeline.cli import app
from and_pipeline.evaluation.datasets.json_files import write_json_files
from scripts.synthetic import tasks
from scripts.synthetic.corpus import draw_blocks


@pytest.fixture
def tiny_set(tmp_path):
    """Makes a WhoIsWho folder of four train names and two valid ones."""

    def make(name, seed=0):
        corpus = draw_blocks(np.random.default_rng(seed), [24] * 6, 6)
        labelled = corpus.mentions.drop_nulls("name_key")
        is_valid = pl.col("name_key").rank("dense") <= 2
        train, valid = labelled.filter(~is_valid), labelled.filter(is_valid)
        write_json_files(tmp_path / name, tasks.training_files(corpus, train) | tasks.snd_files(corpus, valid))
        return tmp_path / name

    return make


@pytest.fixture
def quick():
    """Options that make training take a moment."""
    return [f"--set=train.{setting}" for setting in ("pair_trees=10", "group_trees=12", "learning_rate=0.3", "folds=2")]


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Runs a command in an empty folder and gives its result. An InputError is raised."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments):
        result = CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return result

    return invoke
