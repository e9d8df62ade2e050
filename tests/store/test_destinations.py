"""The rule on what may be replaced, through each command that writes."""

import json
import shutil
from pathlib import Path

import polars as pl
import pytest

import and_pipeline
from and_pipeline.errors import InputError
from and_pipeline.registry.updating.update import update_registry
from and_pipeline.stages.plan import plan
from and_pipeline.store.atomic import write_bytes
from and_pipeline.store.destinations import OutputFolder
from and_pipeline.store.fingerprints import Stamp
from and_pipeline.store.folder_kinds import RECORDS, REGISTRY_FILES, RUN
from and_pipeline.store.params.loading import params_with
from tests.made_up import SAMPLE, career, elsewhere, write_table

KEPT = Path(__file__).parents[1] / "stored/923e677"
QUICK = [f"--set={each}" for each in ("train.pair_trees=5", "train.group_trees=5", "block.train_cases=false")]


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("made")
    pl.read_csv(write_table(folder / "a.csv", career("Ana Roe", "A. Roe"))).write_parquet(folder / "a.parquet")
    write_table(folder / "b.csv", elsewhere("Ben Moor", "B. Moor"))
    and_pipeline.run("snd", folder / "a.csv", out=folder / "run")
    update_registry(folder / "registry", params_with({}, {"data.input": [str(folder / "b.csv")]}))
    return folder


@pytest.fixture
def here(made, tmp_path):
    """Two inputs, a run of one and a registry of the other."""
    return shutil.copytree(made, tmp_path, dirs_exist_ok=True)


def files(folder):
    found = (file for file in folder.rglob("*") if not file.name.endswith(("-shm", "-wal")))
    return {file: file.is_file() and file.read_bytes() for file in found}


@pytest.fixture
def refused(here, command):
    def run(cause, *arguments):
        before = files(here)
        status, printed = command(*arguments)
        assert (status, cause in printed) == (2, True), printed
        assert files(here) == before

    return run


def test_all_that_a_stage_writes_is_a_part_of_the_run():
    stages = [stage for task in ("snd", "rnd", "ind") for stage in plan(params_with({}, {"data.task": task}))]
    assert all(RUN.has_part(name) for stage in stages for name in (stage.name, *stage.publishes, *stage.replaces))


@pytest.mark.parametrize(
    "name", ["profiles.csv", "report.html", "metrics.json", "sources.csv", "suspects.csv", "train/notes.txt", "embed"]
)
@pytest.mark.parametrize("out", ["mine", "run"])
def test_a_run_replaces_no_file_of_the_users(here, refused, out, name):
    shutil.rmtree(here / out / name, ignore_errors=True)
    write_bytes(here / out / name, b"mine")
    refused(str(Path(out, name)), "run", "snd", "b.csv", "--out", out)


@pytest.mark.parametrize("name", ["run/profiles.csv", "registry/profiles.csv"])
def test_an_edit_that_keeps_the_size_is_noticed(here, refused, name):
    (here / name).write_bytes((here / name).read_bytes().replace(b"-1,", b"-2,"))
    again = ["run", "snd", "b.csv", "--out", "run"] if "run" in name else ["update", "a.csv", "--registry", "registry"]
    refused("has changed since and-pipeline wrote it", *again)


def test_an_edited_table_stops_no_reader_and_comes_back_once_it_is_moved(here, refused, succeed):
    with (here / "registry/profiles.csv").open("a") as file:
        file.write("checked by me\n")
    succeed("export", "network", "--registry", "registry", "--to", "map.gexf")
    refused("has changed since", "correct", "exclude", "p0-0", "--registry", "registry")
    (here / "registry/profiles.csv").rename(here / "registry/checked.csv")
    succeed("correct", "exclude", "p0-0", "--registry", "registry")
    assert (here / "registry/checked.csv").read_text().endswith("checked by me\n")


def test_a_run_leaves_other_files_alone_and_mends_its_own(here, succeed):
    whole = (here / "run/profiles.parquet").read_bytes()
    (here / "run/notes.txt").write_text("mine")
    (here / "run/mentions.csv").write_text("")
    (here / "run/profiles.parquet").write_bytes(whole[:100])
    succeed("run", "snd", "a.csv", "--out", "run")
    assert (here / "run/profiles.parquet").read_bytes() == whole
    assert (here / "run/notes.txt").read_text() == "mine"


@pytest.mark.parametrize("out", ["project", "project/run"])
def test_a_run_in_its_input_folder_does_not_read_its_own_answer(made, folder, succeed, out):
    write_bytes(folder / "project/a.csv", (made / "a.csv").read_bytes())
    succeed("run", "snd", folder / "project", "--out", folder / out)
    succeed("ingest", folder / "project", "--out", folder / out, "--strict")
    (read,) = set(pl.read_csv((folder / out / "sources.csv").read_bytes())["file"])
    assert read.endswith("project/a.csv")


def test_files_that_dvc_brings_back_with_their_stage_are_the_runs_own(here, succeed):
    old = shutil.copytree(here / "run", here / "cache")
    succeed("run", "snd", "b.csv", "--out", "run")
    shutil.copytree(old, here / "run", dirs_exist_ok=True, ignore=shutil.ignore_patterns(".*", "report.*", "evaluate"))
    shutil.rmtree(here / "run/evaluate")
    assert "Ben Moor" in succeed("run", "snd", "b.csv", "--out", "run") + (here / "run/profiles.csv").read_text()


@pytest.mark.parametrize(
    "arguments",
    [
        "run snd mentions.csv --out .",
        "run snd link.csv --out run",
        "run snd run/ingest/papers.parquet --out run",
        "ingest run/mentions.csv --out run",
        "run snd a.csv --out run --model run",
        "run snd a.csv --out run --set evaluate.truth=run/mentions.parquet",
        "run snd a.csv --out run --set data.labels=run/mentions.csv",
        "update registry/sources.csv --registry registry",
        "update --people registry/profiles.csv --registry registry",
        "update mentions.csv --registry .",
        "export network --out run --to a.csv",
        "export records --out run --to .",
        "export records --out run --to clean --spellings a.csv",
        "tune a.csv --out a.csv",
        "tune task --out task/train_author.json",
        "score a.csv --submission names.csv --out .",
    ],
)
def test_no_input_is_replaced(here, made, refused, arguments):
    for name in ("mentions.csv", "names.csv"):
        shutil.copy(here / "a.csv", here / name)
    (here / "link.csv").symlink_to(here / "run/mentions.csv")
    shutil.copytree(SAMPLE, here / "task")
    # The run has moved, and its input along with it.
    (made / "a.csv").rename(made / "away")
    try:
        refused("your own input", *arguments.split())
    finally:
        (made / "away").rename(made / "a.csv")


def test_an_export_spares_all_that_the_answer_was_made_from(here, refused, succeed):
    (here / "staff.csv").write_text("author_id,name\ns1,Ben Moor\n")
    succeed("update", "a.parquet", "--people", "staff.csv", "--registry", "registry")
    refused("your own input", "correct", "export", "a.parquet", "--registry", "registry")
    refused("your own input", "export", "network", "--registry", "registry", "--to", "staff.csv")

    (here / "truth.csv").write_text("paper_id,position,label\np0,0,a\np1,0,a\n")
    succeed("run", "snd", "a.csv", "--out", "run", "--set", "evaluate.truth=truth.csv")
    refused("your own input", "export", "network", "--out", "run", "--to", "truth.csv")

    shutil.copytree(SAMPLE, here / "task")
    succeed("run", "snd", "task", "--model", "builtin", "--out", "run")
    refused("your own input", "export", "vosviewer", "--out", "run", "--to", "task/sna_valid_raw.json")


@pytest.mark.parametrize(
    ("kind", "arguments"),
    [
        ("registry", "run snd a.csv --out registry"),
        ("registry", "ingest a.csv --out registry"),
        ("registry", "export vosviewer --out run --to registry/registry.sqlite"),
        ("registry", "export vosviewer --out run --to registry/REGISTRY.sqlite-wal"),
        ("registry", "export vosviewer --out run --to registry/review.sqlite"),
        ("registry", "export network --out run --to registry/rejects.csv"),
        ("registry", "export records --out run --to clean --spellings registry/edits.csv"),
        ("registry", "correct export registry/mentions.parquet --registry registry"),
        ("registry", "train a.csv --out registry/models/0001"),
        ("run", "export vosviewer --out run --to run/cluster/stage.json"),
        ("run", "export vosviewer --registry registry --to run/metrics.json"),
        ("run", "export vosviewer --registry registry --to run/.and-pipeline-run.json"),
        ("run", "export vosviewer --registry registry --to clean/../link/stage.json"),
        ("run", "export records --registry registry --to run/ingest"),
        ("run", "correct export run/ingest/papers.parquet --registry registry"),
        ("run", "update b.csv --registry run"),
        ("run", "update b.csv --registry run/train/registry"),
        ("run", "run snd b.csv --out run/embed"),
        ("run", "train a.csv --out run/train/model"),
        ("run", "score a.csv --out run"),
        ("run", "benchmark snd a.csv --out run/evaluate"),
        ("run", "tune a.csv --out run/report.html"),
        ("run", "fetch v3 --out run/ingest --url http://127.0.0.1:1"),
        ("model", "export vosviewer --out run --to model/model.json"),
    ],
)
def test_nothing_else_writes_a_part_of_a_run_a_registry_or_a_model(here, refused, kind, arguments):
    (here / "link").symlink_to(here / "run/cluster")
    write_bytes(here / "model/model.json", (here / "run/train/model/model.json").read_bytes())
    refused(f"belongs to the {kind} in", *arguments.split())


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        *((name, "update a.csv --registry mine") for name in (*REGISTRY_FILES, "review.sqlite")),
        ("edits.csv", "update --from-run run --registry mine"),
        ("a.csv", "export records --out run --to mine"),
        ("map.nodes.csv", "export network --out run --to mine/map.csv"),
        ("model.json", "train a.csv --out mine"),
        ("word_vectors.parquet", "train a.csv --out mine"),
        ("metrics.json", "score a.csv --out mine"),
        ("leaderboard.md", "benchmark snd a.csv --out mine"),
    ],
)
def test_no_other_command_replaces_a_file_of_the_users_in_its_folder(here, refused, name, arguments):
    write_bytes(here / "mine" / name, json.dumps({"format": 1}).encode())
    refused("not written by and-pipeline", *arguments.split())


def test_a_registry_deletes_no_file_that_was_put_there_later(here, refused):
    (here / "registry/rejects.csv").write_text("mine")
    refused("not written by and-pipeline", "update", "a.csv", "--registry", "registry")


@pytest.mark.parametrize("spellings", ["clean/a.csv", "clean/A.CSV", "clean"])
def test_one_output_does_not_replace_another(refused, spellings):
    refused("both have this name", "export", "records", "--out", "run", "--to", "clean", "--spellings", spellings)


def test_a_named_file_and_the_products_own_are_replaced(here, succeed):
    for name in ("map.csv", "spellings.csv", "labels.parquet"):
        (here / name).write_text("old")
    for source in ("a.csv", "b.csv"):
        shutil.copy(here / source, here / "in.csv")
        succeed("run", "snd", "in.csv", "--out", "run")
        succeed("export", "records", "--out", "run", "--to", "clean", "--spellings", "spellings.csv")
        succeed("export", "network", "--out", "run", "--to", "map.csv")
    assert all("Moor" in (here / name).read_text() for name in ("clean/in.csv", "spellings.csv", "map.nodes.csv"))
    assert [file.name for file in (here / "clean").iterdir()] == ["in.csv"]
    succeed("correct", "separate", "p0-0", "--registry", "registry")
    succeed("correct", "export", "labels.parquet", "--registry", "registry")
    assert len(pl.read_parquet(here / "labels.parquet"))


def test_a_model_of_0_1_0_is_replaced_by_a_new_one(tmp_path, succeed):
    old = shutil.copytree(KEPT / "block-model", tmp_path / "model")
    (old / "notes.txt").write_text("mine")
    succeed("train", SAMPLE, "--out", "model", *QUICK)
    assert (old / "pair.json.gz").read_bytes() != (KEPT / "block-model/pair.json.gz").read_bytes()
    assert (old / "notes.txt").read_text() == "mine"


def test_a_run_of_0_1_0_tells_its_files_from_the_users(here, refused, succeed):
    shutil.copytree(KEPT / "run", here / "old")
    (here / "old/metrics.json").write_text("mine")
    refused("not written by and-pipeline", "run", "snd", "a.csv", "--out", "old")
    (here / "old/metrics.json").unlink()
    shutil.rmtree(here / "old/evaluate")  # as DVC does before it runs a stage
    succeed("run", "snd", "a.csv", "--out", "old")
    assert "Ana Roe" in (here / "old/report.html").read_text()


def test_a_table_from_python_replaces_only_an_earlier_one(here):
    for source in ("a.csv", "b.csv"):
        and_pipeline.run("snd", pl.read_csv(here / source), out=here / "run")
    shutil.copy(here / "a.parquet", here / "table.parquet")
    before = files(here)
    for out, cause in ((here, "not written by"), (here / "registry", "belongs to the registry")):
        with pytest.raises(InputError, match=cause):
            and_pipeline.run("snd", pl.read_csv(here / "b.csv"), out=out)
    assert {file: content for file, content in files(here).items() if file != here / ".lock"} == before


def test_a_folder_anywhere_knows_its_own_files_also_after_a_failure(folder):
    output = OutputFolder(folder, RECORDS)
    with pytest.raises(InterruptedError), output.writing(["rows", "never"]):
        write_bytes(folder / "rows/deep/a", b"1")
        raise InterruptedError
    output.check(["rows", "never"])
    for name in ("rows/deep/b", "never"):
        write_bytes(folder / name, b"mine")
        with pytest.raises(InputError, match="not written by"):
            output.check([name.partition("/")[0]])
    output.write({"never": b"mine", "rows/deep/a": b"2"})
    assert (folder / "rows/deep/a").read_bytes() == b"2"


@pytest.mark.parametrize("meanwhile", [b"written again", None])
def test_what_another_command_writes_during_the_check_is_not_taken_for_an_edit(tmp_path, monkeypatch, meanwhile):
    output, fits = OutputFolder(tmp_path, RUN), Stamp.fits
    output.write({"report.html": b"old"})

    def interrupted(stamp, file):
        monkeypatch.undo()
        output.write({file.name: meanwhile}) if meanwhile else file.unlink()
        return fits(stamp, file)

    monkeypatch.setattr(Stamp, "fits", interrupted)
    output.check(["report.html"])
    assert Stamp.fits is fits
