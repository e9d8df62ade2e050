import json
import re
import sys
from pathlib import Path

import polars as pl
import pytest

from and_pipeline.errors import InputError
from and_pipeline.evaluation.tuning.held_out import HeldOut
from and_pipeline.evaluation.tuning.objective import best_trial, gain_on_other_names, objective
from and_pipeline.metrics.snd import METRICS
from and_pipeline.store.params.loading import load_params


def trial_scores(result):
    return [float(score) for score in re.findall(r"trial \d+ of \d+: (\S+)", result.stderr)]


@pytest.fixture
def fits(monkeypatch):
    seen, fit = [], HeldOut.fit
    monkeypatch.setattr(HeldOut, "fit", lambda batches, params: seen.append(params) or fit(batches, params))
    return seen


def test_mends_a_bad_threshold_without_the_valid_names(command, tiny_set, quick, fits):
    folder = tiny_set("tiny")
    options = ["--trials=4", "--set=cluster.threshold=0.999", "--set=cluster.tightness=1", *quick]
    scores = trial_scores(command("tune", folder, *options, "--out=first.yaml"))
    tuned = load_params("first.yaml")
    assert max(scores) > scores[0]
    assert tuned.cluster.threshold <= 0.999
    assert tuned.cluster.tightness < 1
    assert tuned.train.pair_trees == 10
    assert len(fits) == 1

    for file in folder.glob("sna_*"):
        file.write_text("not to be read")
    command("tune", folder, *options, "--out=second.yaml")
    assert Path("second.yaml").read_text("utf-8") == Path("first.yaml").read_text("utf-8")


def test_the_first_trial_is_the_cross_validation_that_training_reports(command, tiny_set, quick):
    folder = tiny_set("tiny")
    result = command("tune", folder, "--trials=1", *quick)
    command("train", folder, "--out=model", *quick)
    (held_out,) = json.loads(Path("model/model.json").read_text())["held_out"]
    assert trial_scores(result) == [pytest.approx((held_out["pairwise_f1"] + held_out["b3_f1"]) / 2, abs=2e-4)]
    assert load_params("tuned.yaml").cluster == load_params().cluster


def test_boosters_are_searched_on_request(command, tiny_set, quick, fits):
    command("tune", tiny_set("tiny"), "--trials=2", "--boosters", "--set=block.train_cases=false", *quick)
    assert fits[0].train.leaves == load_params().train.leaves
    assert fits[1].train != fits[0].train


def test_a_gain_on_one_fold_alone_is_not_believed():
    def trial(*by_fold):
        return pl.DataFrame({"corpus": "c", "fold": [0, 1], "mentions": 9, **dict.fromkeys(METRICS, by_fold)})

    current, lucky, better = trial(0.5, 0.5), trial(0.9, 0.4), trial(0.6, 0.6)
    assert objective(lucky) > objective(current)
    assert gain_on_other_names([current, lucky]) < 0
    assert gain_on_other_names([current, better]) == pytest.approx(0.1)
    assert best_trial([current, current]) == 0


def test_says_what_to_install(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "optuna", None)
    with pytest.raises(InputError, match=r'pip install "\.\[tune\]"'):
        command("tune")


def test_needs_labels(command, tmp_path):
    (tmp_path / "papers.csv").write_text("paper_id,title,name,author_id\n1,On tides,Ana Torvel,a\n")
    with pytest.raises(InputError, match=r"papers\.csv: nothing to learn from"):
        command("tune", "papers.csv")
