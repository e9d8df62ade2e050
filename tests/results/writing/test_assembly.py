"""Every task's answer is the same in one part and in several."""

import polars as pl
import pytest

from and_pipeline.engine.run import Listener
from and_pipeline.stages.jobs import run_stage
from and_pipeline.stages.plan import ANSWERING
from and_pipeline.store.params.loading import params_with
from scripts.synthetic import write_table


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    """Some mentions lack their author's id, and some have another's."""
    write_table(path := tmp_path_factory.mktemp("input") / "papers.parquet", 1200)
    row, author = pl.int_range(pl.len()), pl.col("author_id")
    spoiled = pl.when(row % 37 == 0).then(author.shift(100)).when(row % 5 > 0).then(author)
    pl.read_parquet(path).with_columns(author_id=spoiled, citations=pl.col("year") % 7).write_parquet(path)
    return path


@pytest.mark.parametrize(("task", "collective"), [("rnd", True), ("ind", True), ("snd", False)])
def test_the_budget_changes_no_file(table, tmp_path, monkeypatch, task, collective):
    settings = {"data.input": str(table), "data.model": "builtin", "data.task": task}
    params = params_with({}, settings | {"block.partition_mentions": 300, "cluster.collective": collective})
    stages = ANSWERING[task].name, "evaluate"

    def answer():
        outcomes = run_stage(params, tmp_path, Listener(), "evaluate", upstream=True)
        files = [tmp_path / name for stage in stages for name in outcomes[stage].published]
        return outcomes, [pl.read_parquet(f).rows() if f.suffix == ".parquet" else f.read_bytes() for f in files]

    whole = answer()
    for stage in stages:
        (tmp_path / stage / "stage.json").rename(tmp_path / stage / "started.json")
    monkeypatch.setattr("and_pipeline.engine.memory.load_size", lambda _: 200)
    assert answer() == whole
