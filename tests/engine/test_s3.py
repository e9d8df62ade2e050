import json
from types import SimpleNamespace

import polars as pl
import pytest

from and_pipeline.store.model_location import BUILTIN
from scripts.synthetic import SAMPLE_FOLDER, write_table
from tests.engine import servers
from tests.engine.servers import ANSWER_FILES, finish

pytest.importorskip("s3fs")
pytest.importorskip("moto")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("client"), servers.free_port()
    env = servers.environment(servers.copy_package(tmp_path_factory.mktemp("package")), port)

    def run(*arguments, without=()):
        kept = {name: value for name, value in env.items() if name not in without}
        return finish(servers.command(*arguments, env=kept, cwd=folder))

    with servers.s3_server(port, env, folder) as s3:
        for file in SAMPLE_FOLDER.glob("sna_*"):
            s3.put_file(str(file), f"papers/task/{file.name}")
        for file in BUILTIN.iterdir():
            s3.put_file(str(file), f"papers/model/{file.name}")
        yield SimpleNamespace(folder=folder, s3=s3, run=run)


def test_input_model_and_output_may_all_be_on_s3(site):
    remote = "run", "snd", "s3://papers/task", "--model", "s3://papers/model", "--out", "s3://papers/out"
    for arguments in (remote, ("run", "snd", SAMPLE_FOLDER, "--model", "builtin", "--out", "here")):
        status, output = site.run(*arguments)
        assert status == 0, output
    for name in (*ANSWER_FILES, "submission.json", "metrics.json"):
        assert site.s3.cat_file(f"papers/out/{name}") == (site.folder / "here" / name).read_bytes()

    status, output = site.run(*remote)
    assert status == 0 and " s\n" not in output, output

    names = json.loads(site.s3.cat_file("papers/task/sna_valid_raw.json"))
    names.popitem()
    site.s3.pipe_file("papers/task/sna_valid_raw.json", json.dumps(names).encode())
    status, output = site.run("ingest", *remote[2:])
    assert status == 0 and "unchanged" not in output, output


def test_a_table_on_s3_is_read_in_ranges(site):
    write_table(site.folder / "table.parquet", 600)
    site.s3.put_file(str(site.folder / "table.parquet"), "papers/table.parquet")
    status, output = site.run("ingest", "s3://papers/table.parquet", "--out", "s3://papers/ranges", *servers.FINELY_CUT)
    assert status == 0, output
    mentions = pl.read_parquet(site.s3.cat_file("papers/ranges/ingest/mentions.parquet"))
    assert mentions["name"].equals(pl.read_parquet(site.folder / "table.parquet")["name"])
    assert not site.s3.find("papers/ranges/.reading")


def test_a_missing_bucket_is_told_and_not_created(site):
    status, output = site.run("ingest", SAMPLE_FOLDER, "--out", "s3://absent/out")
    assert status == 2 and "s3://absent/out: cannot be used as the output folder" in output, output
    assert not site.s3.exists("absent")


def test_missing_input_is_told(site):
    status, output = site.run("ingest", "s3://papers/absent.csv")
    assert status == 2 and "s3://papers/absent.csv: no such file" in output, output


def test_missing_credentials_are_told(site):
    status, output = site.run("ingest", "s3://papers/task", without=("AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY"))
    assert status == 2 and "s3://papers/task: cannot be read" in output and "credentials" in output, output
