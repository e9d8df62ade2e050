import json
import shutil

import numpy as np
import polars as pl
import pytest

from and_pipeline import InputError
from and_pipeline.engine.inputs import PACKAGED_SAMPLE
from and_pipeline.engine.run import Listener
from and_pipeline.registry import Correction, open_registry
from and_pipeline.registry.retraining import promotion, trial
from and_pipeline.resolver.models.bundle import Model
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.store.model_location import BUILTIN
from and_pipeline.store.params.loading import params_with
from tests.registry.library import ids, mentions_of, paper, update, write_papers

QUICK = {"block.train_cases": False, "train.pair_trees": 15, "train.group_trees": 15, "train.folds": 2}
QUICK |= {"registry.min_test_mentions": 20}


def retrain(registry, *labels, **settings):
    return promotion.retrain(registry, [str(label) for label in labels], params_with({}, QUICK | settings))


def spoil(patch, is_spoiled):
    """Such models split every person, so the outcome depends on no real model's scores."""
    resolve = Resolver.resolve

    def spoiled(resolver, records):
        answer = resolve(resolver, records)
        return answer.with_columns(profile=np.arange(len(records))) if is_spoiled(resolver.model) else answer

    patch.setattr(Resolver, "resolve", spoiled)


@pytest.fixture(scope="module")
def promoted(pristine, tmp_path_factory):
    registry = open_registry(shutil.copytree(pristine, tmp_path_factory.mktemp("promoted") / "registry"))
    registry.correct(Correction("merge", profiles=["A", "B"]))
    builtin = Model.load(BUILTIN).about
    with pytest.MonkeyPatch.context() as patch:
        spoil(patch, lambda model: model.about == builtin)
        return registry, retrain(registry, PACKAGED_SAMPLE)


@pytest.fixture
def copy_of_promoted(promoted, tmp_path):
    return open_registry(shutil.copytree(promoted[0].folder, tmp_path / "registry"))


def test_a_better_model_is_promoted_and_the_reason_is_written(promoted):
    registry, decision = promoted
    assert registry.model() == str(registry.folder / "models" / "0001")
    assert decision.details["new"]["pairwise_f1"] > decision.details["current"]["pairwise_f1"]
    (row,) = pl.read_csv(registry.folder / "retraining.csv").rows(named=True)
    assert (row["decision"], "is better than builtin: pairwise F1" in row["why"]) == ("promoted", True)


def test_the_new_model_learned_from_none_of_the_test_names(promoted):
    registry, decision = promoted
    about = json.loads((registry.folder / decision.model / "model.json").read_text())
    assert sum(corpus["mentions"] for corpus in about["held_out"]) == decision.details["train_mentions"]
    assert decision.details["test_mentions"] > 0


def test_the_next_comparison_avoids_every_name_that_the_promoted_model_learned_from(promoted, tmp_path):
    registry, decision = promoted
    params = params_with({}, {"data.input": [str(PACKAGED_SAMPLE)], "registry.test_share": 0.99})
    prepared = trial.Trial.prepare(params, tmp_path, Listener(), Model.load(registry.folder / decision.model))
    assert 0 < len(prepared.tests) <= decision.details["test_mentions"]


def test_updates_use_the_promoted_model_and_corrections_survive_it(copy_of_promoted):
    folder = copy_of_promoted.folder
    update(folder, [paper("a5")], recluster=True)
    assert {ids(folder)[mention] for mention in [*mentions_of("a"), *mentions_of("b")]} == {"A"}
    (folder / "models" / "0001" / "pair.json.gz").unlink()
    with pytest.raises(InputError, match="0001"):
        update(folder, [paper("a6")])


def test_a_worse_model_is_refused(registry, monkeypatch):
    builtin = Model.load(BUILTIN).about
    spoil(monkeypatch, lambda model: model.about != builtin)
    decision = retrain(registry, PACKAGED_SAMPLE)
    assert (decision.decision, registry.model()) == ("refused", "builtin")
    assert "is worse than builtin" in (registry.folder / "retraining.csv").read_text("utf-8")
    assert not (registry.folder / "models").exists()


def test_a_model_that_scores_the_same_is_refused(registry, monkeypatch):
    spoil(monkeypatch, lambda model: True)
    decision = retrain(registry, PACKAGED_SAMPLE)
    assert (decision.decision, "is no better than builtin" in decision.why) == ("refused", True)


@pytest.mark.parametrize(("action", "lacking"), [("merge", "another person's"), ("apart", "the same person's")])
def test_decisions_of_one_kind_are_nothing_to_compare_on(tmp_path, action, lacking):
    names = [f"Mara {start}vane" for start in ("Tel", "Quor", "Zim", "Osk", "Bry", "Hux", "Wep", "Jad")]
    keys = {name: [f"{person}{number}" for person in "ab"] for number, name in enumerate(names)}
    papers = [paper(f"{key}{n}", name, author_id=key) for name in names for key in keys[name] for n in "xy"]
    update(tmp_path / "registry", papers, author_ids=True)
    registry = open_registry(tmp_path / "registry")
    registry.correct(*(Correction(action, profiles=pair) for pair in keys.values()))
    decision = retrain(registry, **{"registry.min_test_mentions": 4})
    assert (decision.decision, decision.details["test_mentions"]) == ("skipped", 4)
    assert f"only 0 of the 4 mentions to compare on are known to be {lacking}" in decision.why


def test_corrections_are_not_taken_for_other_people_than_those_in_a_file_of_labels(registry, tmp_path):
    registry.correct(Correction("merge", profiles=["A", "B"]))
    registry.export_labels(tmp_path / "corrections.parquet")
    own = write_papers(tmp_path / "own.csv", [paper(f"a{n}", author_id="hers") for n in (7, 8)])
    params = params_with({}, {"data.input": [str(own), str(tmp_path / "corrections.parquet")]})
    records = trial.Trial.prepare(params, tmp_path / "work", Listener(), Model.load(BUILTIN)).records
    assert records.group_by("corpus").agg(pl.col("author_id").n_unique())["author_id"].to_list() == [1, 1]


def test_a_model_that_this_release_cannot_run_is_replaced(copy_of_promoted, monkeypatch):
    def outdated(model):
        if "from_an_earlier_release" in model.about:
            raise InputError("the model reads a feature that this version does not have")

    description = copy_of_promoted.folder / "models" / "0001" / "model.json"
    description.write_text(json.dumps(json.loads(description.read_text()) | {"from_an_earlier_release": True}))
    spoil(monkeypatch, outdated)
    decision = retrain(copy_of_promoted, PACKAGED_SAMPLE, **{"train.seed": 1})
    assert (decision.model, "can no longer be used" in decision.why) == ("models/0002", True)
    assert promotion.roll_back(copy_of_promoted).model == "models/0001"


def test_rollback_restores_the_model_before_and_the_same_labels_do_not_undo_it(command, copy_of_promoted):
    registry = copy_of_promoted
    assert command("retrain", "--rollback", "--registry", registry.folder)[0] == 0
    assert retrain(registry, PACKAGED_SAMPLE).decision == "skipped"
    assert registry.model() == "builtin"
    status, printed = command("retrain", "--rollback", "--registry", registry.folder)
    assert (status, "none to go back to" in printed) == (2, True)


def test_too_little_to_learn_from_changes_nothing_and_is_no_failure(command, registry):
    assert "Skipped: there are no labels" in command("retrain", "--registry", registry.folder)[1]
    registry.correct(Correction("separate", ["a0-0"]))
    status, printed = command("retrain", "--registry", registry.folder)
    assert (status, "registry.min_test_mentions" in printed, registry.model()) == (0, True, "builtin")


def test_exported_labels_hold_what_people_decided_as_training_reads_them(command, registry, tmp_path):
    registry.correct(Correction("assign", ["a0-0"], ["B"]), Correction("exclude", mentions_of("b", 0, 1)))
    assert command("correct", "export", "labels.parquet", "--registry", registry.folder)[0] == 0
    params = params_with({}, {"data.input": [str(tmp_path / "labels.parquet")]})
    records = trial.Trial.prepare(params, tmp_path / "work", Listener(), Model.load(BUILTIN)).records
    expected = ["a0-0", *mentions_of("b", 0, 2)]
    assert dict(records.select("mention_id", "author_id").rows()) == {
        key: ids(registry.folder)[key] for key in expected
    }
    assert records["coauthors"].list.len().min() == 1
    assert registry.export_labels(tmp_path / "reviewed.parquet", ["telvane_mara"]) == 13
