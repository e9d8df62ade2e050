import gzip
import json
import shutil

import and_pipeline
from and_pipeline.methods.default import training
from and_pipeline.resolver.models.bundle import Model
from and_pipeline.store.model_location import BUILTIN
from tests.made_up import SAMPLE
from tests.resolver.profiles.careers import papers_of, write_folder, write_table

QUICK = {"train.pair_trees": 15, "train.group_trees": 25, "train.learning_rate": 0.25, "train.folds": 2}


def test_one_scorer_learns_rnd_and_ind_and_works_on_other_names(tmp_path):
    model = and_pipeline.train(SAMPLE, out=tmp_path / "model", settings=QUICK | {"block.train_cases": False})
    assert Model.load(model).boosters.keys() == {"pair", "group", "confidence"}
    assert and_pipeline.run("rnd", SAMPLE, out=tmp_path / "rnd", model=model).metrics["weighted_f1"] > 0.85
    assert and_pipeline.run("ind", SAMPLE, out=tmp_path / "ind", model=model).metrics["weighted_auc"] > 0.9


def test_a_model_from_a_tiny_train_set_still_assigns(tmp_path):
    papers = [
        paper
        for start, name in ((0, "Wei Li"), (10, "Ada Moss"))
        for career in ("reef", "graph")
        for paper in papers_of(career, range(start, start + 3), f"{name} {career}", name=name)
    ]
    model = and_pipeline.train(write_table(tmp_path / "labels.csv", papers), out=tmp_path / "model", settings=QUICK)
    table = write_table(tmp_path / "papers.csv", papers + papers_of("reef", [5]))
    result = and_pipeline.run("rnd", table, out=tmp_path / "out", model=model)
    assert result.mentions.filter(mention_id="reef5-0")["profile_id"].item() == "Wei Li reef"


def test_kdd_cup_labels_teach_the_audit_alone(tmp_path, monkeypatch):
    monkeypatch.setattr(training, "_MIN_OUTLIERS", 10)
    truth = json.loads((SAMPLE / "ind_valid_ground_truth.json").read_text())
    papers = json.loads(gzip.decompress((SAMPLE / "pid_to_info_all.json.gz").read_bytes()))
    folder = write_folder(tmp_path / "in", train_author=truth, pid_to_info_all=papers)
    for name in ("ind_valid_author.json", "ind_valid_ground_truth.json"):
        shutil.copy(SAMPLE / name, folder)
    result = and_pipeline.run("ind", folder, out=tmp_path / "out", settings=QUICK)
    fitted, builtin = Model.load(tmp_path / "out/train/model").boosters, Model.load(BUILTIN).boosters
    assert fitted.pop("audit").trees != builtin["group"].trees
    assert fitted == builtin
    assert result.metrics["weighted_auc"] > 0.9
