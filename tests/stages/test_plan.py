import json

import polars as pl
import pytest

import and_pipeline
from and_pipeline.stages import graph_walk
from tests.made_up import LAB, SAMPLE, paper, write_table

STAGES = ["ingest", "block", "embed", "graph-walk", "features", "train", "cluster", "evaluate"]
BUILTIN = ["--model", "builtin"]


def edit(path, change):
    content = json.loads(path.read_text())
    change(content)
    path.write_text(json.dumps(content))


def ran(done):
    return [line.split()[0] for line in done.stderr.splitlines() if line.endswith(" s")]


def test_only_what_a_change_touches_runs_again(tmp_path, task, cli):
    def run(*more):
        return ran(cli("run", "snd", task, *BUILTIN, *more, cwd=tmp_path))

    assert run() == STAGES
    assert run("--set", "engine.workers=1") == []
    assert run("--set", "cluster.threshold=0.8") == ["cluster", "evaluate"]
    edit(task / "sna_valid_ground_truth.json", lambda truth: truth.popitem())
    assert run("--set", "cluster.threshold=0.8") == ["evaluate"]
    (tmp_path / "artifacts/mentions.csv").unlink()
    assert run("--set", "cluster.threshold=0.8")[0] == "cluster"
    assert (tmp_path / "artifacts/metrics.json").is_file()


def test_the_stages_one_by_one_give_what_run_does(tmp_path, cli):
    assert "run the stage ingest first" in cli("block", cwd=tmp_path, status=2).stderr
    cli("ingest", SAMPLE, *BUILTIN, cwd=tmp_path)
    for stage in STAGES[1:]:
        assert ran(cli(stage, cwd=tmp_path, env={})) == [stage]
    result = and_pipeline.run("snd", SAMPLE, model="builtin", out=tmp_path / "api")
    assert pl.read_parquet(tmp_path / "artifacts/mentions.parquet").equals(result.mentions)
    assert result.mentions.columns[:6] == ["mention_id", "paper_id", "position", "name", "profile_id", "confidence"]
    assert result.mentions["confidence"].is_between(0, 1).all()
    assert result.profiles["papers"].sum() == len(result.mentions)


def test_a_stage_alone_refuses_tables_of_an_earlier_input(tmp_path, cli):
    and_pipeline.run("snd", SAMPLE, model="builtin", out=tmp_path / "artifacts")
    cli("ingest", write_table(tmp_path / "in.csv", [paper("Ana Roe", LAB)]), cwd=tmp_path)
    assert "run the stage block again" in cli("cluster", cwd=tmp_path, status=2).stderr


def test_an_interrupted_stage_resumes_from_its_finished_partitions(tmp_path, monkeypatch):
    walked, walk = [], graph_walk._walk_partition

    def fail_on_the_second(run, partition):
        walked.append(partition)
        if len(walked) == 2:
            raise KeyboardInterrupt
        walk(run, partition)

    def run():
        settings = {"block.partition_mentions": 100, "engine.workers": 1}
        return and_pipeline.run("snd", SAMPLE, model="builtin", out=tmp_path, settings=settings)

    monkeypatch.setattr(graph_walk, "_walk_partition", fail_on_the_second)
    with pytest.raises(KeyboardInterrupt):
        run()
    assert run().metrics["b3_f1"] > 0.6
    assert (walked.count(walked[0]), walked.count(walked[1])) == (1, 2)


def test_a_rerun_with_nothing_to_do_imports_nothing_heavy(tmp_path, cli):
    and_pipeline.run("snd", SAMPLE, model="builtin", out=tmp_path / "artifacts")
    done = cli("run", "snd", SAMPLE, *BUILTIN, cwd=tmp_path, env={"PYTHONPROFILEIMPORTTIME": "1"})
    modules = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert modules & {"pydantic", "numpy", "polars"} == {"pydantic"}


def test_blocks_made_for_another_method_are_made_again(tmp_path, cli):
    cli("block", SAMPLE, "--method", "lagos", cwd=tmp_path)
    assert ran(cli("block", cwd=tmp_path)) == ["block"]
