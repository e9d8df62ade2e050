"""A folder set up for `dvc repro`: params.yaml, dvc.yaml and DVC's own config."""

import shutil
from pathlib import Path
from typing import Any

import yaml

from and_pipeline.errors import InputError
from and_pipeline.params.data import SAMPLE
from and_pipeline.params.loading import params_with
from and_pipeline.params.rendering import render_params
from and_pipeline.params.schema import Params
from and_pipeline.stages.inputs import PACKAGED_SAMPLE
from and_pipeline.stages.plan import Stage, plan
from and_pipeline.store.atomic import write_bytes

_OUT = "artifacts"
_DVC_CONFIG = "[core]\n    analytics = false\n    check_update = false\n"


def init_project(folder: Path, overrides: dict[str, Any], *, force: bool) -> list[str]:
    params = params_with({}, overrides)
    files = {"params.yaml": render_params(params), "dvc.yaml": render_dvc(params)}
    for name in files:
        if (folder / name).exists() and not force:
            raise InputError("already there; --force replaces it", folder / name)
    if not (folder / ".dvc").exists():
        in_git = any((parent / ".git").exists() for parent in (folder.resolve(), *folder.resolve().parents))
        files[".dvc/config"] = _DVC_CONFIG + ("" if in_git else "    no_scm = true\n")
        files[".dvc/.gitignore"] = "/config.local\n/tmp\n/cache\n"
    for name, text in files.items():
        write_bytes(folder / name, text.encode())
    if params.data.input == [SAMPLE] and not (folder / SAMPLE).exists():
        shutil.copytree(PACKAGED_SAMPLE, folder / SAMPLE)
        return [*files, SAMPLE]
    return list(files)


def render_dvc(params: Params) -> str:
    stages = {stage.name: _dvc_stage(stage, params) for stage in plan(params)}
    names = f"{_OUT}/evaluate/names.csv"
    plots = {
        "Precision and recall by name": {
            "template": "scatter",
            "x": "pairwise_recall",
            "y": {names: "pairwise_precision"},
        },
        "F1 by size of name": {"template": "scatter", "x": "mentions", "y": {names: "pairwise_f1"}},
    }
    content = {
        "stages": stages,
        "metrics": [f"{_OUT}/evaluate/metrics.json"],
        "plots": [{k: v} for k, v in plots.items()],
    }
    return "# Written by `and-pipeline init`.\n" + yaml.safe_dump(content, sort_keys=False)


def _dvc_stage(stage: Stage, params: Params) -> dict[str, Any]:
    data = params.data
    deps = [f"{_OUT}/{needed}" for needed in stage.needs]
    if "input" in stage.reads:
        deps += ["${data.input}"] if len(data.input) == 1 else [f"${{data.input[{n}]}}" for n in range(len(data.input))]
        deps += [f"${{data.labels[{n}]}}" for n in range(len(data.labels))]
    if "model" in stage.reads and data.model not in ("auto", "builtin"):
        deps.append("${data.model}")
    described = {
        "cmd": f"and-pipeline {stage.name}",
        "deps": deps,
        "params": list(stage.params),
        "outs": [f"{_OUT}/{name}" for name in (stage.name, *stage.publishes)],
    }
    return {key: value for key, value in described.items() if value}
