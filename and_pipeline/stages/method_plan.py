"""The stages of any method but the default: it gathers its own evidence, so it has fewer."""

import sys
from dataclasses import replace

from and_pipeline.methods.catalog import find_method
from and_pipeline.params.schema import Params
from and_pipeline.stages.plan import EMBED, FEATURES, GRAPH_WALK, Stage
from and_pipeline.store.fingerprints import fingerprint

_DEFAULT_ONLY = (EMBED.name, GRAPH_WALK.name, FEATURES.name)
_USE_METHOD = ("train", "cluster", "assign")
_OWN_MODULE = ("ingest", "block", *_USE_METHOD)
_METHOD_PARAMS = ("data.method", "data.model", "methods", "embed.sentence_model", "train.seed")


def plan_for_method(stages: tuple[Stage, ...], params: Params) -> tuple[Stage, ...]:
    method = find_method(params.data.method)
    own = [_adapted(stage) for stage in stages if stage.name not in _DEFAULT_ONLY]
    if method.__module__.startswith("and_pipeline."):
        return tuple(own)
    # A method of somebody else's may read any param, and may be edited between two runs.
    code = fingerprint(getattr(sys.modules[method.__module__], "__file__", None) or method.__module__)
    read = (*_METHOD_PARAMS, "embed", "graph_walk", "train", "cluster")
    return tuple(
        replace(stage, params=read, outside_code=code) if stage.name in _USE_METHOD else stage for stage in own
    )


def _adapted(stage: Stage) -> Stage:
    return replace(
        stage,
        module=f"method_{stage.name}" if stage.name in _OWN_MODULE else stage.module,
        needs=tuple(name for name in stage.needs if name not in _DEFAULT_ONLY),
        params=_METHOD_PARAMS if stage.name in _USE_METHOD else stage.params,
    )
