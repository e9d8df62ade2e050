"""A folder set up for DVC: params.yaml, dvc.yaml, DVC's own config, and the Git repository that it needs."""

import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import yaml

from and_pipeline.engine.inputs import PACKAGED_SAMPLE, truth_table
from and_pipeline.engine.runner import Stage
from and_pipeline.errors import InputError
from and_pipeline.readers.whoiswho.profiles import tasks_with_profiles
from and_pipeline.stages.plan import TRAIN, plan
from and_pipeline.store.atomic import write_bytes
from and_pipeline.store.destinations import check_files
from and_pipeline.store.locations import as_path, is_url
from and_pipeline.store.params.data import SAMPLE
from and_pipeline.store.params.loading import changed, params_with
from and_pipeline.store.params.rendering import render_params
from and_pipeline.store.params.schema import Params

_OUT = "artifacts"
_IGNORED = (f"/{_OUT}/", "/dvc_plots/")
_DVC_CONFIG = "[core]\n    analytics = false\n    check_update = false\n"


def init_project(folder: Path, overrides: dict[str, Any], *, force: bool) -> list[str]:
    """Gives what it has done, as sentences."""
    params = params_with({}, overrides)
    files = {"params.yaml": render_params(params), "dvc.yaml": render_dvc(params, _further_tasks(folder, params))}
    for name in files:
        if (folder / name).exists() and not force:
            raise InputError("already there; --force replaces it", folder / name)
    check_files([folder / name for name in files], params.data.input)
    told: list[str] = []
    if not (folder / ".dvc").exists():
        has_git, told = _use_git(folder)
        files[".dvc/config"] = _DVC_CONFIG + ("" if has_git else "    no_scm = true\n")
        files[".dvc/.gitignore"] = "/config.local\n/tmp\n/cache\n"
    for name, text in files.items():
        write_bytes(folder / name, text.encode())
    written = [*files, *_ignore_outputs(folder)]
    if params.data.input == [SAMPLE] and not (folder / SAMPLE).exists():
        shutil.copytree(PACKAGED_SAMPLE, folder / SAMPLE)
        written.append(SAMPLE)
    return [f"Wrote {', '.join(written)}.", *told]


def _use_git(folder: Path) -> tuple[bool, list[str]]:
    """DVC works outside Git only if its config says so, and then ignores a repository that is made later."""
    if any((parent / ".git").exists() for parent in (folder.resolve(), *folder.resolve().parents)):
        return True, []
    if (git := shutil.which("git")) and not subprocess.run([git, "init"], cwd=folder, capture_output=True).returncode:
        return True, ["Made this folder a Git repository, which DVC needs to compare runs."]
    return False, [
        "Git is not available, so DVC is set to work without it and cannot compare runs. "
        "Once you have Git, run `git init` and `dvc config --unset core.no_scm`."
    ]


def _ignore_outputs(folder: Path) -> list[str]:
    """Adds to the user's own .gitignore, if there is one. Gives its name if it has changed."""
    file = folder / ".gitignore"
    own = file.read_bytes() if file.is_file() else b""
    if not (missing := [line for line in map(str.encode, _IGNORED) if line not in own.splitlines()]):
        return []
    with file.open("ab") as ignored:
        ignored.write(b"\n" * bool(own and not own.endswith(b"\n")) + b"\n".join(missing) + b"\n")
    return [file.name]


def _further_tasks(folder: Path, params: Params) -> list[str]:
    """The tasks besides `data.task` that the input is a WhoIsWho folder for."""
    data = params.data
    if len(data.input) > 1 or data.method != "default":
        return []
    location = as_path(data.input[0])
    location = location if is_url(location) else folder / location
    if data.input == [SAMPLE] and not location.is_dir():
        location = PACKAGED_SAMPLE
    return [task for task in tasks_with_profiles(location, data.split) if task != data.task]


def render_dvc(params: Params, further_tasks: Sequence[str] = ()) -> str:
    stages = {stage.name: _dvc_stage(stage, params, _OUT) for stage in plan(params)}
    for task in further_tasks:
        stages |= _further_stages(task, params)
    names = f"{_OUT}/evaluate/names.csv"
    plots = {
        "Precision and recall by name": {
            "template": "scatter",
            "x": "pairwise_recall",
            "y": {names: "pairwise_precision"},
        },
        "F1 by size of name": {"template": "scatter", "x": "mentions", "y": {names: "pairwise_f1"}},
    }
    content: dict[str, Any] = {
        "stages": stages,
        "metrics": [f"{out}/evaluate/metrics.json" for out in (_OUT, *(f"{_OUT}/{task}" for task in further_tasks))],
    }
    if params.data.task == "snd":
        content["plots"] = [{title: plot} for title, plot in plots.items()]
    return "# Written by `and-pipeline init`.\n" + yaml.safe_dump(content, sort_keys=False)


def _further_stages(task: str, params: Params) -> dict[str, dict[str, Any]]:
    """Under a folder of their own, with the model of the first task, so that `dvc repro` trains once."""
    out, trained = f"{_OUT}/{task}", f"{_OUT}/{TRAIN.name}"
    params = changed(params, {"data.task": task, "data.model": "builtin"})
    stages = {}
    for stage in plan(params):
        described = _dvc_stage(stage, params, out)
        described["cmd"] += f" --out {out} --set data.task={task} --model {trained}/model"
        if stage.reads in ("input", "model"):
            described["deps"].append(trained)
        stages[f"{task}-{stage.name}"] = described
    return stages


def _dvc_stage(stage: Stage, params: Params, out: str) -> dict[str, Any]:
    data = params.data
    deps = [f"{out}/{needed}" for needed in stage.needs]
    if stage.reads in ("input", "truth"):
        deps += ["${data.input}"] if len(data.input) == 1 else [f"${{data.input[{n}]}}" for n in range(len(data.input))]
        deps += [f"${{data.labels[{n}]}}" for n in range(len(data.labels))]
    if stage.reads == "truth" and truth_table(params):
        deps.append("${evaluate.truth}")
    if stage.reads == "model" and data.model not in ("auto", "builtin"):
        deps.append("${data.model}")
    described = {
        "cmd": f"and-pipeline {stage.name}",
        "deps": deps,
        "params": list(stage.params),
        "outs": [f"{out}/{name}" for name in (stage.name, *stage.publishes)],
    }
    return {key: value for key, value in described.items() if value}
