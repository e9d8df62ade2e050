"""What the release 923e677 wrote. Never write these files again: later releases must open them."""

import shutil
from pathlib import Path

import polars as pl
import pytest

import and_pipeline
from and_pipeline.registry import open_registry
from and_pipeline.review.views import Review
from and_pipeline.store.params.schema import Params

KEPT = Path(__file__).parent / "923e677"


@pytest.fixture
def project(tmp_path):
    return shutil.copytree(KEPT, tmp_path, ignore=shutil.ignore_patterns("*-model"), dirs_exist_ok=True)


def ids(file):
    return dict(pl.read_parquet(file).select("mention_id", "profile_id").iter_rows())


@pytest.mark.parametrize(
    ("model", "answer"),
    [
        ("run", "run/mentions.parquet"),
        ("block-model", "block-model.mentions.parquet"),
        ("export-model", "export-model.mentions.parquet"),
    ],
)
def test_its_models_still_give_their_answers(tmp_path, model, answer):
    found = and_pipeline.run("snd", KEPT / "papers.csv", model=KEPT / model, out=tmp_path).mentions
    stored = pl.read_parquet(KEPT / answer)
    assert found["profile_id"].equals(stored["profile_id"])
    assert found["confidence"].to_list() == pytest.approx(stored["confidence"].to_list(), abs=0.001)


def test_its_run_is_shown_explained_exported_and_made_a_registry(project, succeed):
    assert "gormenski_toron-1" in succeed("show", "Toron Gormenski", "--out", "run")
    assert "Gormenski" in succeed("explain", "p0006-0", "p0014-0", "--out", "run")
    succeed("export", "records", "--out", "run", "--to", "clean")
    assert set(pl.read_csv(project / "clean/papers.csv")["name"].str.extract("(.*Varnamann)").drop_nulls()) == {
        "Talisa A. Varnamann"
    }
    succeed("update", "--from-run", "run", "--registry", "new")
    assert ids(project / "new/mentions.parquet") == ids(KEPT / "run/mentions.parquet")


def test_its_run_folder_takes_a_new_run(project, succeed):
    succeed("cluster", "--out", "run", "--set", "cluster.rounds=6")
    succeed("run", "snd", "papers.csv", "--out", "run")
    assert ids(project / "run/mentions.parquet").keys() == ids(KEPT / "run/mentions.parquet").keys()


def test_its_registry_keeps_its_ids_model_and_decisions(project, succeed):
    before = ids(KEPT / "registry/mentions.parquet")
    succeed("update", "papers.csv", "--registry", "registry")
    registry = open_registry(project / "registry")
    assert ids(registry.folder / "mentions.parquet") == before
    assert registry.model() == str(registry.folder / "models/0001")
    assert [(entry.action, entry.undone_by) for entry in registry.log()] == [
        ("merge", None),
        ("separate", None),
        ("exclude", "librarian"),
        ("exclude", None),
    ]
    assert (registry.current_id("lindemore_isora-1"), registry.staff_profiles()) == ("staff-1", {"staff-1", "staff-2"})
    assert "erased" in registry.why_gone("wickunni_evias-1")
    shown = Review(registry, Params()).name(registry.placements(mention_id=["p0367-3"])["block"][0], "librarian")
    assert shown["state"]["profile"][[paper["id"] for paper in shown["papers"]].index("p0367-3")] is None

    succeed("restore", "p0202", "--registry", "registry")
    succeed("correct", "undo", "2", "--registry", "registry")
    after = ids(registry.folder / "mentions.parquet")
    assert (after["p0202-0"], after["p0378-1"]) == ("gormenski_toron-1", "ulvenfield_marara-1")
