"""Which stages a task has, and what each depends on. The stage cache and dvc.yaml are both made from this."""

import sys
from dataclasses import replace
from functools import partial
from typing import Any

from and_pipeline.engine.runner import Stage
from and_pipeline.store.fingerprints import fingerprint
from and_pipeline.store.folder_kinds import (
    ANSWER_FILES,
    ID_FIXES,
    METRICS,
    OF_AN_ANSWER,
    REPORT,
    SOURCES_FILE,
    SUSPECT_FILES,
)
from and_pipeline.store.params.schema import Params


def _stage(name: str, needs: tuple[str, ...], params: tuple[str, ...], **more: Any) -> Stage:
    return Stage(name, f"{__package__}.{name.replace('-', '_')}", needs, params, **more)


# The group booster learns from the groups that clustering makes, so training depends on how they are made.
_GROUP_MAKING = tuple(
    f"cluster.{key}" for key in ("algorithm", "eps", "min_samples", "tightness", "group_neighbours", "collective")
)
_GATHERED = ("block", "embed", "graph-walk", "features")
_READY = ("ingest", *_GATHERED, "train")

INGEST = _stage("ingest", (), ("data", "ingest"), reads="input", publishes=(SOURCES_FILE,))
BLOCK = _stage("block", ("ingest",), ("block", "evidence"))
EVIDENCE = (
    _stage("embed", ("block",), ("embed", "data.model"), reads="model"),
    _stage("graph-walk", ("block", "embed"), ("graph_walk",)),
    _stage("features", ("block", "embed", "graph-walk"), ()),
)
TRAIN = _stage("train", _GATHERED, ("train", "data.model", *_GROUP_MAKING), reads="model")
_answering = partial(_stage, needs=_READY, publishes=ANSWER_FILES, replaces=OF_AN_ANSWER)
ANSWERING = {
    "snd": _answering("cluster", params=("cluster",)),
    "rnd": _answering("assign", params=("profiles.assign_threshold", "cluster", "graph_walk")),
    "ind": _answering(
        "audit",
        params=("profiles.suspect_threshold", "cluster", "graph_walk"),
        publishes=(*ANSWER_FILES, *SUSPECT_FILES, ID_FIXES),
    ),
}


def plan(params: Params) -> tuple[Stage, ...]:
    answering = ANSWERING[params.data.task]
    needs = ("ingest", "block", answering.name)
    evaluate = _stage("evaluate", needs, ("evaluate",), reads="truth", publishes=(REPORT,), replaces=(METRICS,))
    stages = (INGEST, BLOCK, *EVIDENCE, TRAIN, answering, evaluate)
    return stages if params.data.method == "default" else _for_method(stages, params.data.method)


def _for_method(stages: tuple[Stage, ...], name: str) -> tuple[Stage, ...]:
    """Any method but the default gathers its own evidence, and has params of its own."""
    from and_pipeline.methods.catalog import find_method

    module, code = find_method(name).__module__, None
    read: tuple[str, ...] = ("data.method", "data.model", "methods", "embed.sentence_model", "train.seed")
    if not module.startswith("and_pipeline."):
        # A method of somebody else's may read any param, and may be edited between two runs.
        read += ("embed", "graph_walk", "train", "cluster")
        code = fingerprint(getattr(sys.modules[module], "__file__", None) or module)

    def adapted(stage: Stage) -> Stage:
        if stage == BLOCK:
            return replace(stage, variant="labels as they are")
        needs = tuple(needed for needed in stage.needs if needed not in (each.name for each in EVIDENCE))
        return stage if needs == stage.needs else replace(stage, needs=needs, params=read, variant=code or name)

    return tuple(adapted(stage) for stage in stages if stage not in EVIDENCE)
