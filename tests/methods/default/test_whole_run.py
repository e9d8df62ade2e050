"""In shards a collection gets the answer that it gets as one shard."""

import polars as pl
import pytest

from and_pipeline.engine.run import Listener
from and_pipeline.methods.default import whole_run
from and_pipeline.methods.default.shards import layout
from and_pipeline.stages.jobs import run_stage
from and_pipeline.stages.plan import ANSWERING
from and_pipeline.store.locations import as_path
from and_pipeline.store.params.loading import params_with
from tests.made_up import misspelled_table


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    """Some mentions lack their author's id, and some have another's."""
    path = misspelled_table(tmp_path_factory.mktemp("input") / "papers.parquet", 1500)
    row, author = pl.int_range(pl.len()), pl.col("author_id")
    spoiled = pl.when(row % 37 == 1).then(author.shift(100)).when(row % 5 > 0).then(author)
    pl.read_parquet(path).with_columns(author_id=spoiled).write_parquet(path)
    return path


def answer(table, out, task):
    """Of the last stage, which runs again. Its partitions are kept."""
    settings = {"data.input": str(table), "data.model": "builtin", "data.task": task, "block.partition_mentions": 250}
    stage = ANSWERING[task].name
    if (out / stage / "stage.json").is_file():
        (out / stage / "stage.json").rename(out / stage / "started.json")
    run_stage(params_with({}, settings), out, Listener(), stage, upstream=True)
    return pl.read_parquet((out / "mentions.parquet").read_bytes())


def in_shards(monkeypatch):
    """Gives a list that gains each shard's number as it is resolved."""
    resolved, resolve = [], whole_run.resolve_shard
    monkeypatch.setattr(layout, "_PARTITIONS_IN_A_LONE_SHARD", 0)
    monkeypatch.setattr(layout, "_PARTITIONS_IN_A_LOAD", 2)
    monkeypatch.setattr(whole_run, "resolve_shard", lambda *given: (resolve(*given), resolved.append(given[-1])))
    return resolved


def assert_alike(ours, theirs):
    assert ours.drop("confidence").equals(theirs.drop("confidence"))
    assert (ours["confidence"] - theirs["confidence"]).abs().mean() < 1e-3


def test_profiles_that_span_blocks_are_found_also_at_a_url(table, monkeypatch):
    out = as_path("memory://shards/run")
    as_one, resolved = answer(table, out, "snd"), in_shards(monkeypatch)
    assert len(as_one.filter(pl.col("block").n_unique().over("profile_id") > 1)) > 100
    assert_alike(answer(table, out, "snd"), as_one)
    assert len(resolved) > 2


@pytest.mark.parametrize("task", ["rnd", "ind"])
def test_new_and_suspect_mentions_are_placed_alike(table, tmp_path, monkeypatch, task):
    as_one, resolved = answer(table, tmp_path, task), in_shards(monkeypatch)
    assert_alike(answer(table, tmp_path, task), as_one)
    assert len(resolved) > 2


def test_an_interrupted_step_resumes_after_the_shards_that_are_done(table, tmp_path, monkeypatch):
    resolved, order = in_shards(monkeypatch), whole_run.order_answers
    monkeypatch.setattr(whole_run, "order_answers", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        answer(table, tmp_path, "snd")
    done = list(resolved)
    monkeypatch.setattr(whole_run, "order_answers", order)
    assert answer(table, tmp_path, "snd")["profile_id"].count() == len(pl.read_parquet(table))
    assert resolved == done
