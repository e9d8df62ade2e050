"""The package as pip installs it, away from the checkout. Its dependencies are borrowed from this environment."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_install_runs_in_an_empty_folder(tmp_path, source):
    def pip(*arguments):
        subprocess.run(
            [sys.executable, "-m", "pip", *arguments, "--quiet", "--no-deps", "--no-build-isolation"], check=True
        )

    if source == "wheel":
        pip("wheel", ROOT, "--wheel-dir", tmp_path)
        (package,) = tmp_path.glob("*.whl")
    elif (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this copy is not a git clone")
    site, empty = tmp_path / "site", tmp_path / "empty"
    pip("install", package, "--target", site)
    empty.mkdir()

    def run(*command):
        env = os.environ | {"PYTHONPATH": str(site)}
        return subprocess.run(command, cwd=empty, env=env, check=True, capture_output=True, text=True).stdout

    assert str(site) in run(sys.executable, "-c", "import and_pipeline; print(and_pipeline.__file__)")
    assert {path.name for path in site.iterdir() if "-info" not in path.name} == {"and_pipeline", "bin"}
    assert "pairwise F1" in run(site / "bin/and-pipeline", "run", "snd", *(["--model", "builtin"] * (source == "git")))
    assert (empty / "artifacts/report.html").is_file()
