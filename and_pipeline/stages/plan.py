"""Which stages a task has, and what each depends on. The stage cache and dvc.yaml are both made from this."""

from dataclasses import dataclass, replace

from and_pipeline.params.schema import Params


@dataclass(frozen=True)
class Stage:
    name: str
    module: str
    """Under `and_pipeline.stages`. It has `execute(run) -> Outcome`."""
    needs: tuple[str, ...]
    params: tuple[str, ...]
    reads: tuple[str, ...] = ()
    """What it reads from outside the run folder: "input", "model"."""
    publishes: tuple[str, ...] = ()
    """The files that it always writes at the top of the run folder."""
    outside_code: str | None = None
    """A digest of any code from outside the package that it runs."""


_ANSWER = ("mentions.csv", "mentions.parquet", "profiles.csv", "profiles.parquet")
# The group booster learns from the groups that clustering makes, so training depends on how they are made.
_GROUP_MAKING = tuple(f"cluster.{key}" for key in ("algorithm", "eps", "min_samples", "tightness", "group_neighbours"))

INGEST = Stage("ingest", "ingest", (), ("data", "ingest"), reads=("input",))
BLOCK = Stage("block", "block", ("ingest",), ("block", "evidence"))
EMBED = Stage("embed", "embed", ("block",), ("embed", "data.model"), reads=("model",))
GRAPH_WALK = Stage("graph-walk", "graph_walk", ("block", "embed"), ("graph_walk",))
FEATURES = Stage("features", "features", ("block", "embed", "graph-walk"), ())
_EVIDENCE = ("block", "embed", "graph-walk", "features")
TRAIN = Stage("train", "train", _EVIDENCE, ("train", "data.model", *_GROUP_MAKING), reads=("model",))
CLUSTER = Stage("cluster", "cluster", ("ingest", *_EVIDENCE, "train"), ("cluster",), publishes=_ANSWER)
EVALUATE = Stage("evaluate", "evaluate", ("ingest", "block", "cluster"), ("evaluate",), reads=("input",))
_READY = ("ingest", *_EVIDENCE, "train")
ASSIGN = Stage("assign", "assign", _READY, ("profiles.assign_threshold", "cluster", "graph_walk"), publishes=_ANSWER)
SUSPECT_FILES = ("suspects.csv", "suspects.parquet")
AUDIT = Stage("audit", "audit", _READY, ("profiles.suspect_threshold",), publishes=(*_ANSWER, *SUSPECT_FILES))
_ENDINGS = {
    "snd": (CLUSTER, EVALUATE),
    "rnd": (ASSIGN, replace(EVALUATE, module="evaluate_profiles", needs=("ingest", "block", "assign"))),
    "ind": (AUDIT, replace(EVALUATE, module="evaluate_profiles", needs=("ingest", "block", "audit"))),
}

_PREPARE = (INGEST, BLOCK, EMBED, GRAPH_WALK, FEATURES, TRAIN)


def plan(params: Params) -> tuple[Stage, ...]:
    stages = (*_PREPARE, *_ENDINGS[params.data.task])
    if params.data.method == "default":
        return stages
    from and_pipeline.stages.method_plan import plan_for_method

    return plan_for_method(stages, params)
