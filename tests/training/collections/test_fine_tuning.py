import json

import numpy as np
import polars as pl
import pytest

import and_pipeline
from and_pipeline.resolver.models.bundle import Model
from and_pipeline.store.model_location import BUILTIN
from tests.made_up import career, paper, write_table

SYLLABLES = ("bra", "tel", "vor", "qui", "zan", "mol", "dre", "fen", "gul", "hov", "kes", "lum")


def invented(random, syllables):
    return "".join(random.choice(SYLLABLES, syllables)).title()


def export(path, seed, *, is_one_person):
    """Each name has two careers with nothing in common, and they are labelled as one person or as two."""
    random, papers, labels = np.random.default_rng(seed), [], []
    for number in range(250):
        name = f"{invented(random, 2)} {invented(random, 4)}"
        for half in "ab":
            team = [f"{invented(random, 2)} {invented(random, 4)}" for _ in range(2)]
            subject, org = (" ".join(invented(random, 3) for _ in range(3)) for _ in range(2))
            papers += career(name, name, subject=subject, team=team, org=org)
            labels += [f"{number}{'' if is_one_person else half}"] * 2
    rows = pl.read_csv(write_table(path, papers))
    label = pl.col("paper_id").replace_strict({f"p{n}": label for n, label in enumerate(labels)})
    rows.with_columns(author_id=pl.when(pl.col("paper_id").is_first_distinct()).then(label)).write_csv(path)
    return path


def merged(table, model, out):
    settings = {"evaluate.truth": "source_author_id"}
    return and_pipeline.run("snd", table, model=model, out=out, settings=settings).metrics["merged"]


def test_an_export_full_of_namesakes_teaches_the_built_in_model(tmp_path):
    and_pipeline.train(export(tmp_path / "labels.csv", 1, is_one_person=False), out=tmp_path / "model")
    other = export(tmp_path / "other.csv", 2, is_one_person=False)
    assert merged(other, tmp_path / "model", tmp_path / "new") < merged(other, "builtin", tmp_path / "old") / 2
    assert (tmp_path / "model/pair.json.gz").read_bytes() == (BUILTIN / "pair.json.gz").read_bytes()
    assert json.loads((tmp_path / "model/model.json").read_bytes())["collective"][-1]["source"] == "labels.csv"


def test_labels_that_cut_people_up_at_random_leave_the_model_as_it_is(tmp_path):
    rows = pl.read_csv(export(tmp_path / "labels.csv", 1, is_one_person=True), infer_schema=False)
    stray = pl.Series(np.random.default_rng(0).random(len(rows)) < 0.15)
    noisy = pl.when(stray).then(pl.col("author_id") + pl.col("paper_id")).otherwise("author_id")
    rows.with_columns(author_id=noisy).write_csv(tmp_path / "labels.csv")
    and_pipeline.train(tmp_path / "labels.csv", out=tmp_path / "model")
    clean = export(tmp_path / "other.csv", 2, is_one_person=True)
    splits = [
        and_pipeline.run(
            "snd", clean, model=model, out=tmp_path / "out", settings={"evaluate.truth": "source_author_id"}
        )
        for model in (tmp_path / "model", "builtin")
    ]
    assert splits[0].metrics["split"] <= splits[1].metrics["split"]


@pytest.mark.parametrize("command", ["train", "tune"])
def test_a_handful_of_labels_changes_nothing(tmp_path, cli, command):
    rows = pl.read_csv(
        write_table(
            tmp_path / "labels.csv",
            [paper(name, year=year) for name in ("Ana Roe", "Ben Moor") for year in (2001, 2002)],
        )
    )
    rows.with_columns(author_id="name").write_csv(tmp_path / "labels.csv")
    if command == "train":
        assert "too few" in cli("train", "labels.csv", "--out", "model", cwd=tmp_path).stdout
        assert Model.load(tmp_path / "model").boosters == Model.load(BUILTIN).boosters
    else:
        cli("tune", "labels.csv", "--trials", "3", "--out", "tuned.yaml", cwd=tmp_path)
        assert "threshold: 0.5\n" in (tmp_path / "tuned.yaml").read_text()
