import json

import pytest

import and_pipeline
from and_pipeline.evaluation.datasets.json_files import write_json_files
from and_pipeline.resolver.models.bundle import TRAINED_NAMES, Model, builtin_model
from and_pipeline.training import warm_start
from tests.made_up import SAMPLE


@pytest.fixture(scope="module")
def few_labels(tmp_path_factory):
    folder = tmp_path_factory.mktemp("few")
    names = json.loads((SAMPLE / "train_author.json").read_text())
    write_json_files(folder, {"train_author.json": dict(list(names.items())[:3])})
    for papers in SAMPLE.glob("train_pub.json*"):
        (folder / papers.name).write_bytes(papers.read_bytes())
    return folder


def trained(labels, out, **settings):
    return Model.load(and_pipeline.train(labels, out=out, settings={"block.train_cases": False, **settings}))


def holds_builtin_trees(model, name):
    def leaves(booster):
        return [line for line in booster.trees["lightgbm"].splitlines() if line.startswith("leaf_value=")]

    own, builtin = leaves(model.boosters[name]), leaves(builtin_model().boosters[name])
    return len(own) > len(builtin) and own[: len(builtin)] == builtin


def test_few_labels_add_trees_to_the_builtin_model(few_labels, tmp_path):
    model = trained(few_labels, tmp_path)
    assert all(holds_builtin_trees(model, name) for name in ("pair", "group", "confidence"))
    assert set(builtin_model().about[TRAINED_NAMES].split()) <= set(model.about[TRAINED_NAMES].split())


def test_scratch_owes_nothing_to_the_builtin_model(few_labels, tmp_path):
    model = trained(few_labels, tmp_path, **{"train.start_from": "scratch"})
    assert not any(holds_builtin_trees(model, name) for name in model.boosters)
    assert len(model.about[TRAINED_NAMES].split()) == 3


def test_many_labels_stand_on_their_own(few_labels, tmp_path, monkeypatch):
    monkeypatch.setattr(warm_start, "_ENOUGH_ALONE", 10)
    assert not holds_builtin_trees(trained(few_labels, tmp_path), "pair")
