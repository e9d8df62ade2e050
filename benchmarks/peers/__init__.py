"""Other people's packages, each set up as well as we can. These scripts run in the peer's own venv, without ours."""

import os
from pathlib import Path

THREADS = int(os.environ.get("OMP_NUM_THREADS") or os.cpu_count() or 1)


def command(peer: str, script: str) -> tuple[object, ...]:
    return Path(f".venv-{peer}", "bin", "python"), "-m", f"benchmarks.peers.{peer}_{script}"
