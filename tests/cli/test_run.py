import csv
import gzip
import json
import shutil
import subprocess
import sys

import polars as pl
import pytest

import and_pipeline
from and_pipeline.stages import graph_walk
from tests.made_up import LAB, SAMPLE, paper, write_table

STAGES = ["ingest", "block", "embed", "graph-walk", "features", "train", "cluster", "evaluate"]
BUILTIN = ["--model", "builtin"]


@pytest.fixture
def task(tmp_path):
    return shutil.copytree(SAMPLE, tmp_path / "task")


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
        assert ran(cli(stage, cwd=tmp_path)) == [stage]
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


def test_scores_equal_the_independent_scorers(tmp_path, shared):
    folder = shared / "data/pubmed"
    metrics = and_pipeline.run("snd", folder, model="builtin", out=tmp_path).metrics
    scorer = [
        sys.executable,
        shared / "score.py",
        "snd",
        tmp_path / "submission.json",
        folder / "sna_valid_ground_truth.json",
    ]
    expected = json.loads(subprocess.run(scorer, capture_output=True, check=True).stdout)
    assert {key: metrics[key] for key in expected} == pytest.approx(expected, abs=6e-5)


def test_without_truth_it_says_so_and_leaves_no_stale_score(tmp_path, task, cli):
    cli("run", "snd", task, *BUILTIN, cwd=tmp_path)
    (task / "sna_valid_ground_truth.json").unlink()
    assert "No ground truth" in cli("run", "snd", task, *BUILTIN, cwd=tmp_path).stdout
    assert not (tmp_path / "artifacts/metrics.json").exists()


def test_every_listed_paper_is_placed_once_even_without_its_author(tmp_path, task):
    listed = json.loads((task / "sna_valid_raw.json").read_text())
    first, second = list(listed)[:2]
    listed[first] += [listed[second][0], listed[first][0]]
    (task / "sna_test_raw.json").write_text(json.dumps(listed | {"nobody_here": []}))
    shutil.copy(task / "sna_valid_pub.json.gz", task / "sna_test_pub.json.gz")
    result = and_pipeline.run("snd", task, model="builtin", out=tmp_path / "out", settings={"data.split": "test"})
    submission = json.loads((tmp_path / "out/submission.json").read_text())
    placed = {name: sorted(paper for profile in profiles for paper in profile) for name, profiles in submission.items()}
    assert placed == {name: sorted(set(papers)) for name, papers in listed.items()} | {"nobody_here": []}
    assert any("no author with the name" in warning for warning in result.warnings)


def cut_the_papers_short(task):
    path = task / "sna_valid_pub.json.gz"
    path.write_bytes(gzip.compress(gzip.decompress(path.read_bytes())[:5000]))


@pytest.mark.parametrize(
    ("damage", "told"),
    [
        (lambda task: (task / "sna_valid_pub.json.gz").unlink(), ["sna_valid_pub.json", "no such file"]),
        (lambda task: (task / "sna_valid_raw.json").write_text('{"a":\n[}'), ["sna_valid_raw.json", "line 2", "JSON"]),
        (lambda task: (task / "sna_valid_raw.json").write_text('{"a_b": ["zz"]}'), ["sna_valid_raw.json", "a_b", "zz"]),
        (cut_the_papers_short, ["sna_valid_pub.json.gz", "line 1"]),
        (shutil.rmtree, ["task", "no such"]),
    ],
)
def test_bad_input_gets_one_message_and_spares_the_earlier_output(tmp_path, task, cli, damage, told):
    out = and_pipeline.run("snd", task, model="builtin", out=tmp_path / "artifacts").out
    before = {path: path.read_bytes() for path in out.rglob("*.*") if path.is_file()}
    damage(task)
    (message,) = cli("run", "snd", task, *BUILTIN, cwd=tmp_path, status=2).stderr.splitlines()
    assert all(part in message for part in told), message
    assert before == {path: path.read_bytes() for path in out.rglob("*.*") if path.is_file()}


@pytest.mark.parametrize("rows", ["Tides,Ana Roe", "Tides,Ana Roe; Ben Moor\nMoss,Ana Roe", "Tides,Anonymous"])
def test_the_barest_input_runs_to_the_end(tmp_path, rows):
    (tmp_path / "in.csv").write_text(f"title,authors\n{rows}\n")
    result = and_pipeline.run("snd", tmp_path / "in.csv", out=tmp_path / "out")
    assert len(result.mentions) == rows.count("Roe") + rows.count("Moor")
    assert result.metrics is None


def test_formulas_stay_text_in_csv_and_exact_in_parquet(tmp_path):
    table = write_table(tmp_path / "in.csv", [paper("Zoë Roe", LAB, org="=SUM(A1:A9)")])
    profiles = and_pipeline.run("snd", table, out=tmp_path / "out").profiles
    assert profiles.filter(name="Zoë Roe")["organisations"].to_list() == [["=SUM(A1:A9)"]]
    with (tmp_path / "out/profiles.csv").open(encoding="utf-8-sig") as file:
        assert {row["name"]: row["organisations"] for row in csv.DictReader(file)}["Zoë Roe"] == "'=SUM(A1:A9)"


def test_the_current_folder_can_be_the_input_twice(tmp_path, cli):
    write_table(tmp_path / "in.csv", [paper("Ana Roe", LAB)])
    cli("run", "snd", ".", cwd=tmp_path)
    write_table(tmp_path / "in.csv", [paper("Ana Roe", LAB[:1])])
    assert "2 mentions" in cli("run", "snd", ".", cwd=tmp_path).stdout


def test_strict_stops_at_a_record_that_would_be_rejected(tmp_path, cli):
    (tmp_path / "in.jsonl").write_text(
        '{"title": "Tides", "authors": "Ana Roe"}\n{broken\n{"title": "Fen", "authors": "Al Ko"}\n'
    )
    assert "rejects.csv" in cli("run", "snd", "in.jsonl", cwd=tmp_path).stderr
    assert "in.jsonl: line 2" in cli("run", "snd", "in.jsonl", "--strict", cwd=tmp_path, status=2).stderr


def test_names_compare_gives_the_verdict_first(tmp_path, cli):
    assert cli("names", "compare", "M. Lopez", "Lopez, Maria", cwd=tmp_path).stdout.splitlines()[0] == "compatible"
    assert cli("names", "compare", "Wei Li", "Wen Li", cwd=tmp_path).stdout.splitlines()[0] == "incompatible"


def test_help_imports_nothing_heavy(tmp_path, cli):
    imported = cli("--help", cwd=tmp_path, env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    modules = {line.rpartition("|")[2].strip() for line in imported.splitlines()}
    assert "typer" in modules
    assert not modules & {"numpy", "polars", "scipy", "pydantic", "lightgbm", "sklearn"}
