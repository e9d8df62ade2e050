import os
import shutil
from contextlib import closing
from pathlib import Path
from subprocess import PIPE
from types import SimpleNamespace

import polars as pl
import pytest

from and_pipeline.engine.dask.worker import version_check
from scripts.synthetic import write_table
from tests.engine import servers
from tests.engine.servers import ANSWER_FILES, FINELY_CUT, Cluster, finish, stop, wait_until

distributed = pytest.importorskip("distributed")
PAUSING = ("--preload", Path(__file__).with_name("pausing_worker.py"))
WATCHING = """
from pathlib import Path
from and_pipeline.cli import main
from and_pipeline.engine.run import Listener
Listener.advanced = lambda self, done, total: 0 < done <= total and Path("heard").touch()
main()
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The client's folder, which is not the workers'."""
    folder, s3_port = tmp_path_factory.mktemp("client"), servers.free_port()
    env = servers.environment(servers.copy_package(tmp_path_factory.mktemp("package")), s3_port)
    write_table(folder / "papers.csv", 900)

    def start(out, scheduler, what=("run", "snd", "papers.csv"), **more_env):
        options = "--out", out, *FINELY_CUT, "--set", f"engine.scheduler={scheduler}"
        return servers.command(*what, *options, env=env | more_env, cwd=folder)

    return SimpleNamespace(folder=folder, env=env, s3_port=s3_port, start=start)


def answer(site, out):
    return [(site.folder / out / name).read_bytes() for name in ANSWER_FILES]


@pytest.fixture(scope="module")
def expected(site):
    status, output = finish(site.start("in-process", ""))
    assert status == 0, output
    return answer(site, "in-process")


@pytest.fixture(scope="module")
def running(site, tmp_path_factory):
    with (
        closing(Cluster(tmp_path_factory.mktemp("cluster"), site.env)) as cluster,
        distributed.Client(cluster.address, timeout=60, set_as_default=False) as cluster.client,
    ):
        yield cluster


@pytest.fixture
def cluster(running):
    while len(running.workers) < 2:
        running.add_worker(*PAUSING)
    wait_until(lambda: len(running.client.nthreads()) == 2, "two workers")
    return running


def copy_of_finished_run(site, out, *without):
    shutil.copytree(
        site.folder / "in-process", site.folder / out, ignore=shutil.ignore_patterns(*without, *ANSWER_FILES)
    )


def paused_run(site, cluster, out):
    copy_of_finished_run(site, out, "features", "cluster")
    (site.folder / out / "pause").touch()
    client = site.start(out, cluster.address)
    wait_until(lambda: (site.folder / out / "paused").exists() or client.poll() is not None, "the pause")
    assert client.poll() is None, client.communicate()[0]
    wait_until(lambda: written(site, out), "a finished partition")
    return client


def written(site, out):
    return {file.name: file.stat().st_mtime_ns for file in (site.folder / out / "features").glob("predict-*")}


def assert_told(process, *phrases):
    status, output = finish(process)
    assert status == 2, output
    assert "Traceback" not in output
    assert all(phrase in output for phrase in phrases), output


def test_a_cluster_gives_the_same_answer_and_the_client_loads_no_table(site, cluster, expected):
    status, output = finish(site.start("plain", cluster.address, PYTHONPROFILEIMPORTTIME="1"))
    assert status == 0, output
    assert answer(site, "plain") == expected
    imported = {line.rpartition("|")[2].strip() for line in output.splitlines()}
    assert "distributed" in imported
    assert "and_pipeline.store.table" not in imported


def test_workers_resolve_a_collection_in_shards(site, cluster, expected):
    finely = "run", "snd", "papers.csv", "--out", "shards", *FINELY_CUT, "--set", "block.partition_mentions=44"
    on_cluster = servers.command(*finely, "--set", f"engine.scheduler={cluster.address}", env=site.env, cwd=site.folder)
    status, output = finish(on_cluster)
    assert status == 0, output
    ours, theirs = (pl.read_parquet(site.folder / out / "mentions.parquet") for out in ("shards", "in-process"))
    assert len(ours) > 20 * 44
    assert ours["profile_id"].equals(theirs["profile_id"])


def test_a_worker_with_another_polars_is_refused(monkeypatch):
    fault = version_check()
    assert fault() is None
    monkeypatch.setattr("importlib.metadata.version", lambda _: "0.1")
    assert "it has polars 0.1" in fault()


def test_stages_from_this_process_count_on_a_cluster(site, cluster, expected):
    status, output = finish(site.start("in-process", cluster.address))
    assert status == 0, output
    assert " s\n" not in output and "unchanged" in output


def test_a_killed_client_resumes_from_the_finished_partitions(site, cluster, expected):
    stop(paused_run(site, cluster, "resumed"))
    wait_until(lambda: not any(key.startswith("stage") for key in processing(cluster)), "the scheduler to notice")
    before = written(site, "resumed")
    (site.folder / "resumed" / "pause").unlink()
    status, output = finish(site.start("resumed", cluster.address))
    assert status == 0, output
    assert answer(site, "resumed") == expected
    assert before.items() < written(site, "resumed").items()


def processing(cluster):
    return {key: worker for worker, keys in cluster.client.processing().items() for key in keys}


def test_bad_input_is_told_as_in_this_process(site, cluster):
    assert_told(site.start("bad", cluster.address, ("run", "snd", "missing.csv")), "missing.csv: no such file")


def test_workers_read_and_write_s3(site, cluster, expected):
    pytest.importorskip("s3fs"), pytest.importorskip("moto")
    with servers.s3_server(site.s3_port, site.env, site.folder) as s3:
        s3.put_file(str(site.folder / "papers.csv"), "papers/papers.csv")
        status, output = finish(site.start("s3://papers/out", cluster.address, ("block", "s3://papers/papers.csv")))
        assert status == 0, output
        partitions = sorted((site.folder / "in-process" / "block").glob("*.parquet"))
        assert len(s3.find("papers/out/block")) == len([*partitions, "stage.json"])
        for file in partitions:
            assert pl.read_parquet(s3.cat_file(f"papers/out/block/{file.name}")).equals(pl.read_parquet(file))


def test_a_folder_that_the_workers_do_not_see_is_refused(site, cluster):
    assert_told(site.start("memory://only-here", cluster.address), "does not see this folder")


def test_a_worker_with_another_version_is_refused(site, cluster, tmp_path):
    with (servers.copy_package(tmp_path) / "and_pipeline" / "errors.py").open("a") as source:
        source.write("# another release\n")
    stranger = cluster.add_worker(PYTHONPATH=str(tmp_path))
    try:
        wait_until(lambda: len(cluster.client.nthreads()) == 3, "the third worker")
        assert_told(site.start("mixed", cluster.address), "worker tcp://", "another version of and-pipeline")
    finally:
        cluster.remove_worker(stranger.pid)


def test_the_answer_survives_the_loss_of_the_worker_that_leads_the_stage(site, cluster, expected):
    client = paused_run(site, cluster, "survived")
    (leader,) = (worker for key, worker in processing(cluster).items() if key.startswith("stage"))
    cluster.remove_worker(cluster.client.run(os.getpid)[leader])
    (site.folder / "survived" / "pause").unlink()
    status, output = finish(client)
    assert status == 0, output
    assert answer(site, "survived") == expected


def test_local_starts_a_cluster_of_its_own(site, expected):
    copy_of_finished_run(site, "local", "cluster")
    status, output = finish(site.start("local", "local"))
    assert status == 0, output
    assert "Traceback" not in output
    assert answer(site, "local") == expected


def test_an_unreachable_scheduler_is_told(site):
    closed = f"tcp://{servers.HOST}:{servers.free_port()}"
    client = site.start("unreached", closed, DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT="1s")
    assert_told(client, f"cannot reach a Dask scheduler at {closed}")


def test_a_scheduler_that_is_no_address_is_told(site):
    assert_told(site.start("unreached", "locale"), "expected local, tcp://HOST:PORT")


def test_tls_is_set_in_the_config_of_dask(site, tmp_path):
    pytest.importorskip("cryptography")
    keys = distributed.Security.temporary()
    (tmp_path / "cert.pem").write_text(keys.tls_ca_file)
    (tmp_path / "key.pem").write_text(keys.tls_client_key)
    prefix = "DASK_DISTRIBUTED__COMM__"
    tls = {f"{prefix}REQUIRE_ENCRYPTION": "True", f"{prefix}TLS__CA_FILE": str(tmp_path / "cert.pem")}
    for role in ("SCHEDULER", "WORKER", "CLIENT"):
        tls |= {f"{prefix}TLS__{role}__{part.upper()}": str(tmp_path / f"{part}.pem") for part in ("cert", "key")}
    with closing(Cluster(tmp_path, site.env | tls, "tls")) as secure:
        secure.add_worker()
        status, output = finish(site.start("tls", secure.address, ("ingest", "papers.csv"), **tls))
        assert status == 0, output
        assert (site.folder / "tls" / "ingest" / "mentions.parquet").is_file()
        assert_told(site.start("tls", secure.address), "cannot reach a Dask scheduler")


def wait_for_worker(cluster):
    with distributed.Client(cluster.address, timeout=60, set_as_default=False) as client:
        client.wait_for_workers(1, 240)


def test_progress_reaches_the_client_and_a_lost_scheduler_is_told(site, expected, tmp_path):
    copy_of_finished_run(site, "orphaned", "features", "cluster")
    (site.folder / "orphaned" / "pause").touch()
    (site.folder / "watching.py").write_text(WATCHING)
    with closing(Cluster(tmp_path, site.env)) as doomed:
        doomed.add_worker(*PAUSING)
        options = "--out", "orphaned", *FINELY_CUT, "--set", f"engine.scheduler={doomed.address}"
        env = site.env | {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "5s"}
        wait_for_worker(doomed)
        client = servers.start("watching", "run", "snd", "papers.csv", *options, env=env, cwd=site.folder, output=PIPE)
        wait_until(lambda: (site.folder / "heard").exists() or client.poll() is not None, "progress")
        stop(doomed.scheduler)
        status, output = finish(client)
    assert status == 1 and "the scheduler went away" in output and "Traceback" not in output, output
