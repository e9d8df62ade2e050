import polars as pl
import pytest

from and_pipeline.datasets.synthetic import write_table
from and_pipeline.params.loading import params_with
from and_pipeline.pipeline.jobs import run_stage
from and_pipeline.runs.run import Listener
from tests.registry.library import ids, people, update


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    """One name in twenty has two letters swapped, so that profiles span blocks."""
    path = tmp_path_factory.mktemp("input") / "papers.parquet"
    write_table(path, 1500)
    rows = pl.read_parquet(path)
    swapped = pl.col("name").str.replace(r"([a-z]{3})([a-z])([a-z])([a-z]{2})", "${1}${3}${2}${4}")
    rows.with_columns(name=pl.when(pl.int_range(pl.len()) % 20 == 0).then(swapped).otherwise("name")).write_parquet(
        path
    )
    return path


def answer(table, out, **settings):
    run_stage(params_with({}, {"data.input": str(table)} | settings), out, Listener(), "cluster", upstream=True)
    return [
        pl.read_parquet(out / name) for name in ("mentions.parquet", "profiles.parquet", "cluster/near_misses.parquet")
    ]


def test_parts_in_files_give_what_parts_in_memory_give(table, tmp_path, monkeypatch):
    monkeypatch.setattr("and_pipeline.resolving.collection._MIN_MENTIONS", 100)
    monkeypatch.setattr("and_pipeline.engine.memory._MIN_LOAD", 100)
    in_memory = answer(table, tmp_path / "roomy")
    in_files = answer(table, tmp_path / "tight", **{"engine.memory_gb": 0.01, "block.partition_mentions": 200})
    assert len(in_memory[0].filter(pl.col("block").n_unique().over("profile_id") > 1)) > 100
    assert all(ours.equals(theirs) for ours, theirs in zip(in_memory, in_files, strict=True))


def test_a_registry_finds_the_people_that_a_run_finds(table, tmp_path):
    of_run = people(dict(answer(table, tmp_path / "run")[0].select("mention_id", "profile_id").iter_rows()))
    update(tmp_path / "registry", table)
    assert people(ids(tmp_path / "registry")) == of_run
    update(tmp_path / "registry", recluster=True)
    assert people(ids(tmp_path / "registry")) == of_run
