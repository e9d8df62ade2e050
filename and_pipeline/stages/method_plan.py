"""The stages of any method but the default: it gathers its own evidence, so it has fewer."""

from dataclasses import replace

from and_pipeline.methods.catalog import find_method
from and_pipeline.params.schema import Params
from and_pipeline.stages.plan import EMBED, FEATURES, GRAPH_WALK, Stage

_DEFAULT_ONLY = (EMBED.name, GRAPH_WALK.name, FEATURES.name)
_OWN_MODULE = ("ingest", "block", "train", "cluster", "assign")
_METHOD_PARAMS = ("data.method", "data.model", "methods", "embed.sentence_model", "train.seed")


def plan_for_method(stages: tuple[Stage, ...], params: Params) -> tuple[Stage, ...]:
    # A method of somebody else's may read any param.
    published = find_method(params.data.method).__module__.startswith("and_pipeline.")
    read = _METHOD_PARAMS if published else (*_METHOD_PARAMS, "embed", "graph_walk", "train", "cluster")
    return tuple(_adapted(stage, read) for stage in stages if stage.name not in _DEFAULT_ONLY)


def _adapted(stage: Stage, read: tuple[str, ...]) -> Stage:
    return replace(
        stage,
        module=f"method_{stage.name}" if stage.name in _OWN_MODULE else stage.module,
        needs=tuple(name for name in stage.needs if name not in _DEFAULT_ONLY),
        params=read if stage.name in ("train", "cluster", "assign") else stage.params,
    )
