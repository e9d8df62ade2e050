import json
import shutil
from pathlib import Path

import polars as pl
import pytest

from and_pipeline.engine.run import Listener
from and_pipeline.errors import InputError
from and_pipeline.evaluation.benchmark import measuring
from and_pipeline.evaluation.benchmark.timed_process import Cost
from and_pipeline.stages.jobs import run_task, train_model
from scripts.synthetic import SAMPLE_FOLDER

BY_VENUE, CRASHING = (f"tests.evaluation.plain_methods:{name}" for name in ("ByVenue", "Crashing"))


def rows():
    return json.loads(Path("leaderboard/leaderboard.json").read_text())["rows"]


@pytest.fixture
def jobs(monkeypatch):
    """Runs the jobs in this process, which spares each its imports, and lists their params."""
    started = []

    def in_process(job, params, out, log):
        started.append((job, params))
        (run_task if job == "run" else train_model)(params, out, Listener())
        return Cost(1.0, {}, 1)

    monkeypatch.setattr(measuring, "run_timed", in_process)
    return started


def test_a_failure_is_a_row_and_the_rest_go_on(command, tiny_set, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[3]))
    methods = [f"--method={method}" for method in (CRASHING, "no|such", BY_VENUE)]
    command("benchmark", "snd", tiny_set("=tiny"), *methods)
    by_method = {row["method"]: row for row in rows()}
    assert by_method[CRASHING]["error"] == "ended with status 9"
    assert "unknown method" in by_method["no|such"]["error"]
    done = by_method[BY_VENUE]
    assert done["seconds"] >= sum(done["stage_seconds"].values()) > 0
    assert done["peak_memory_mb"] > 10
    assert Path("leaderboard", done["folder"], "facets.csv").is_file()
    assert by_method["all one person"]["metrics"]["pairwise_recall"] == 1
    assert by_method["all different"]["metrics"]["b3_precision"] == 1

    table = pl.read_csv("leaderboard/leaderboard.csv")
    assert table["status"].to_list() == ["done"] * 3 + ["failed"] * 2
    assert table["pairwise_f1"].drop_nulls().is_sorted(descending=True)
    assert table.head(3).select(pl.col("b3_f1").is_between("b3_f1_low", "b3_f1_high").all()).item()
    assert set(table["set"]) == {"'=tiny"}
    lines = [
        line for line in Path("leaderboard/leaderboard.md").read_text("utf-8").splitlines() if line.startswith("|")
    ]
    assert len(lines) == 2 + len(table)
    assert len({line.replace("\\|", "").count("|") for line in lines}) == 1


def test_finished_rows_are_kept_until_params_or_data_change(command, tiny_set, jobs):
    def started(*options):
        jobs.clear()
        command("benchmark", "snd", "tiny", "--method", BY_VENUE, *options)
        return len(jobs)

    tiny_set("tiny")
    assert [started(), started(), started("--set", "train.seed=3")] == [1, 0, 1]
    assert jobs[0][1].train.seed == 3
    tiny_set("tiny", seed=1)
    assert started("--set", "train.seed=3") == 1
    assert [row["settings"] for row in rows() if row["method"] == BY_VENUE] == [{"train.seed": 3}]


def test_knockout_hides_each_attribute_and_gives_the_change(command, tiny_set, jobs):
    command("benchmark", "snd", tiny_set("tiny"), "--model", "builtin", "--knockout")
    assert [params.evidence.without for _, params in jobs] == [[], ["org"], ["abstract"], ["venue"], ["coauthors"]]
    by_hidden = {row["without"]: row for row in rows() if row["method"] == "default"}
    whole = by_hidden.pop("")
    assert whole["change"] is None
    for row in by_hidden.values():
        assert row["change"] == pytest.approx(row["metrics"]["pairwise_f1"] - whole["metrics"]["pairwise_f1"], abs=1e-6)


def test_a_left_out_set_is_never_trained_on(command, tiny_set, jobs, quick):
    sets = [tiny_set("one"), tiny_set("two", seed=1)]
    command("benchmark", "snd", *sets, "--model=builtin", "--leave-one-out", "--set=data.labels=one", *quick)
    trainings = [params for job, params in jobs if job == "train"]
    assert [[Path(path).name for path in p.data.input + p.data.labels] for p in trainings] == [["two"], ["one"]]
    assert {(params.train.pair_trees, params.train.start_from) for params in trainings} == {(10, "scratch")}
    assert all(params.data.model != "auto" for job, params in jobs if job == "run")
    left_out = [row for row in rows() if row["model"] == "other sets"]
    assert [(row["set"], row["status"], row["change"] is not None) for row in left_out] == [
        ("one", "done", True),
        ("two", "done", True),
    ]


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        (["absent"], "absent: no such file"),
        (["tiny", "other/tiny"], "rename one"),
        (["tiny", "--leave-one-out"], "no other set"),
        (["tiny", "--knockout", "--method", "s2and"], "only the default method"),
        (["tiny", "--model", "absent"], "not a model"),
    ],
)
def test_bad_usage_is_told_before_anything_runs(command, tmp_path, arguments, told):
    for folder in ("tiny", "other/tiny"):
        (tmp_path / folder).mkdir(parents=True)
    with pytest.raises(InputError, match=told):
        command("benchmark", "snd", *arguments)
    assert not (tmp_path / "leaderboard").exists()


def test_the_map_of_an_ind_row_of_format_1_is_kept_apart(command, jobs):
    stored = Path(__file__).with_name("ind-row-1.json").read_text()
    old = json.loads(stored)
    Path("leaderboard", old["folder"]).mkdir(parents=True)
    Path("leaderboard", old["folder"], "row.json").write_text(stored)
    command("benchmark", "ind", shutil.copytree(SAMPLE_FOLDER, "second"), "--model", "builtin")
    kept, new = rows()
    assert (kept["metrics"]["outlier_map"], "map" in kept["metrics"]) == (old["metrics"]["map"], False)
    table = pl.read_csv("leaderboard/leaderboard.csv").select("map", "outlier_map")
    assert set(table.rows()) == {(None, old["metrics"]["map"]), (new["metrics"]["map"], None)}
    page = Path("leaderboard/leaderboard.md").read_text()
    assert (page.count("| MAP |"), page.count("| MAP of the wrong papers |")) == (1, 1)
