import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

pytest.importorskip("dvc", reason="needs the dvc extra")


def test_init_then_repro_reruns_only_what_a_param_touches(tmp_path, cli):
    def dvc(*arguments):
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        env = os.environ | {"PATH": path, "DVC_SITE_CACHE_DIR": str(tmp_path / ".site")}
        done = subprocess.run(["dvc", *arguments], cwd=tmp_path, env=env, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def stages_run():
        return re.findall(r"Running stage '(.+)'", dvc("repro", "evaluate"))

    cli("init", "--set", "data.model=builtin", cwd=tmp_path)
    assert dvc("config", "core.analytics").strip() == "false"
    assert len(stages_run()) == 8
    params = tmp_path / "params.yaml"
    params.write_text(re.sub(r"  threshold: .*", "  threshold: 0.9", params.read_text()))
    assert stages_run() == ["cluster", "evaluate"]
    assert "pairwise_f1" in dvc("metrics", "show")
    dvc("plots", "show")
    assert "pairwise_precision" in (tmp_path / "dvc_plots/index.html").read_text()
    assert "already there" in cli("init", cwd=tmp_path, status=2).stderr
