"""The manual's `sh` and `python` blocks run as written, a page at a time, in a folder that holds the samples."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import typer.main

from and_pipeline.cli import app
from tests.made_up import SAMPLE

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]
NOTES = [ROOT / "benchmarks/README.md", *sorted((ROOT / "and_pipeline").rglob("README.md"))]
DVC = ROOT / "docs/dvc.md"
COMMITTER = {f"GIT_{who}_{what}": "test@example.org" for who in ("AUTHOR", "COMMITTER") for what in ("NAME", "EMAIL")}


def blocks(page, *languages):
    return re.findall(rf"^```({'|'.join(languages)})\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchors(page):
    """As GitHub makes them of the headings."""
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def shell(folder, code, language="sh"):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    env = os.environ | COMMITTER | {"PATH": path, "DVC_SITE_CACHE_DIR": str(folder.with_name(f"{folder.name}-site"))}
    command = ["bash", "-euc", code] if language == "sh" else [sys.executable, "-c", code]
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)
    assert done.returncode == 0, f"{code}\n{done.stderr}"
    return done.stdout


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "sh", "python") and p != DVC], ids=lambda p: p.name)
def test_the_examples_run(tmp_path, page):
    shutil.copytree(SAMPLE, tmp_path / "data/sample")
    shutil.copy(ROOT / "data/scopus.csv", tmp_path / "data")
    for language, code in blocks(page, "sh", "python"):
        shell(tmp_path, code, language)


def test_from_an_empty_folder_dvc_runs_what_a_param_touches_and_compares_the_scores(tmp_path):
    pytest.importorskip("dvc", reason="needs the dvc extra")
    first, experiment = (shell(tmp_path, code) for _, code in blocks(DVC, "sh"))
    assert len(re.findall(r"Running stage '(.+)'", first)) == 8
    assert re.findall(r"Running stage '(.+)'", experiment) == ["cluster", "evaluate"]
    before, after = map(float, re.search(r"json +pairwise_f1 +([\d.]+) +([\d.]+)", experiment).groups())
    assert (
        before
        != after
        == pytest.approx(json.loads((tmp_path / "artifacts/metrics.json").read_text())["pairwise_f1"], abs=1e-4)
    )
    assert "pairwise_precision" in (tmp_path / "dvc_plots/index.html").read_text()
    assert shell(tmp_path, "git status --porcelain").split() == ["M", "dvc.lock", "M", "params.yaml"]
    assert shell(tmp_path, "git ls-files artifacts; dvc config core.analytics").strip() == "false"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_that_need_a_users_files_name_real_commands_and_options(page):
    for _, code in blocks(page, "text", "console"):
        for line in re.findall(r"\band-pipeline ([a-z][^\n#|&>]*)", code):
            command, words = typer.main.get_command(app), line.split()
            while hasattr(command, "commands"):
                command = command.commands[words.pop(0)]
            known = {option for parameter in command.params for option in (*parameter.opts, *parameter.secondary_opts)}
            assert set(re.findall(r"--[a-z-]+", line)) <= known | {"--help"}, line


@pytest.mark.parametrize("page", [*PAGES, *NOTES], ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_to_a_file_and_a_heading(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"
