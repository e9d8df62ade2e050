import numpy as np
import polars as pl
import pytest

from and_pipeline.engine.run import Listener
from and_pipeline.resolver.part import Part
from and_pipeline.stages.jobs import run_stage
from and_pipeline.store.params.loading import params_with
from tests.made_up import misspelled_table
from tests.registry.library import ids, people, update


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    return misspelled_table(tmp_path_factory.mktemp("input") / "papers.parquet", 1500)


def answer(table, out, **settings):
    run_stage(params_with({}, {"data.input": str(table)} | settings), out, Listener(), "cluster", upstream=True)
    return [
        pl.read_parquet(out / name) for name in ("mentions.parquet", "profiles.parquet", "cluster/near_misses.parquet")
    ]


def test_comparing_in_batches_gives_the_same(table, tmp_path, monkeypatch):
    at_once = answer(table, tmp_path)
    monkeypatch.setattr("and_pipeline.resolver.part._PAIRS_AT_ONCE", 50)
    (tmp_path / "cluster" / "stage.json").rename(tmp_path / "cluster" / "started.json")
    assert all(ours.equals(theirs) for ours, theirs in zip(at_once, answer(table, tmp_path), strict=True))


def test_what_is_kept_from_earlier_rounds_is_what_comparing_again_gives(table, tmp_path, monkeypatch):
    with_rivals, rounds = Part.with_rivals, []

    def checked(part, labels, compared):
        afresh = part.compare(labels, compared.left, compared.right)
        for name, values in afresh.features.items():
            np.testing.assert_allclose(compared.features[name], values, rtol=1e-4, atol=1e-6, err_msg=name)
        rounds.append(len(compared))
        return with_rivals(part, labels, compared)

    monkeypatch.setattr(Part, "with_rivals", checked)
    answer(table, tmp_path)
    assert len(rounds) > 1


def test_a_registry_finds_the_people_that_a_run_finds(table, tmp_path):
    of_run = people(dict(answer(table, tmp_path / "run")[0].select("mention_id", "profile_id").iter_rows()))
    update(tmp_path / "registry", table)
    assert people(ids(tmp_path / "registry")) == of_run
    update(tmp_path / "registry", recluster=True)
    assert people(ids(tmp_path / "registry")) == of_run
