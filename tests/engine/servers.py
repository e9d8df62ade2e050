"""A real Dask cluster and a real S3 server on loopback, and the command line run against them."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import and_pipeline

HOST = "127.0.0.1"
ANSWER_FILES = ("mentions.csv", "profiles.csv")
# A small corpus then has many partitions, and goes through both shuffles.
FINELY_CUT = ("--model", "builtin", "--set", "block.partition_mentions=200", "--set", "engine.memory_gb=0.01")


def free_port():
    with socket.socket() as probe:
        probe.bind((HOST, 0))
        return probe.getsockname()[1]


def wait_until(condition, what):
    deadline = time.monotonic() + 240
    while not (found := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return found


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


def copy_package(folder):
    """Client and workers must run the same code, also if the source is edited while the tests run."""
    shutil.copytree(Path(and_pipeline.__file__).parent, folder / "and_pipeline")
    return folder


def environment(package, s3_port):
    """Whatever asks for S3 gets the local server, and nothing looks for real credentials."""
    inherited = {
        name: value
        for name, value in os.environ.items()
        if not name.upper().startswith(("AWS_", "FSSPEC_", "DASK_")) and not name.upper().endswith("_PROXY")
    }
    return inherited | {
        "PYTHONPATH": str(package),
        "AWS_ACCESS_KEY_ID": "testing",
        "AWS_SECRET_ACCESS_KEY": "testing",
        "AWS_DEFAULT_REGION": "us-east-1",
        "AWS_ENDPOINT_URL": f"http://{HOST}:{s3_port}",
        "FSSPEC_S3_ENDPOINT_URL": f"http://{HOST}:{s3_port}",
        "AWS_EC2_METADATA_DISABLED": "true",
        "AWS_CONFIG_FILE": os.devnull,
        "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
        "DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "60s",
    }


def start(module, *arguments, env, cwd, output=subprocess.DEVNULL):
    command = [sys.executable, "-m", module, *map(str, arguments)]
    return subprocess.Popen(command, env=env, cwd=cwd, stdout=output, stderr=subprocess.STDOUT, text=True)


def stop(process):
    process.kill()
    process.communicate()


def finish(process):
    """Its exit status and output."""
    try:
        output, _ = process.communicate(timeout=600)
    finally:
        process.kill()
    return process.returncode, output


def command(*arguments, env, cwd):
    return start("and_pipeline", *arguments, env=env, cwd=cwd, output=subprocess.PIPE)


@contextmanager
def s3_server(port, env, cwd):
    """A file system on it, with an empty bucket `papers`."""
    import s3fs

    server = start("moto.server", "-H", HOST, "-p", port, env=env, cwd=cwd)
    try:
        wait_until(lambda: is_listening(port), "the S3 server")
        system = s3fs.S3FileSystem(
            key="testing", secret="testing", endpoint_url=f"http://{HOST}:{port}", use_listings_cache=False
        )
        system.mkdir("papers")
        yield system
    finally:
        stop(server)


class Cluster:
    _QUIET = ("--host", HOST, "--no-dashboard", "--dashboard-address", f"{HOST}:0")

    def __init__(self, folder, env, protocol="tcp"):
        self.folder, self.env, self.workers = folder, env, []
        port = free_port()
        self.address = f"{protocol}://{HOST}:{port}"
        options = "--port", port, "--protocol", protocol
        self.scheduler = start("dask", "scheduler", *options, *self._QUIET, env=env, cwd=folder)
        wait_until(lambda: is_listening(port), "the scheduler")

    def add_worker(self, *options, **env):
        options += ("--nthreads", 1, "--no-nanny", "--memory-limit", 0, "--local-directory", self.folder)
        worker = start("dask", "worker", self.address, *options, *self._QUIET, env=self.env | env, cwd=self.folder)
        self.workers.append(worker)
        return worker

    def remove_worker(self, pid):
        (worker,) = (worker for worker in self.workers if worker.pid == pid)
        stop(worker)
        self.workers.remove(worker)

    def close(self):
        for process in (*self.workers, self.scheduler):
            stop(process)
