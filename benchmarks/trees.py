"""Our evaluator of LightGBM's trees beside the library's own `predict`: `python -m benchmarks.trees INPUT`."""

import json
import sys
import tempfile
import time
from collections.abc import Callable
from unittest.mock import patch

import and_pipeline
from and_pipeline.resolver.models.boosters import Booster, as_matrix


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return round(time.perf_counter() - start, 3)


def measure(source: str) -> dict[str, float]:
    """Each scores, on one thread, all that a run on the input asks for."""
    with patch.object(Booster, "predict", autospec=True, side_effect=Booster.predict) as predict:
        with tempfile.TemporaryDirectory() as out:
            and_pipeline.run("snd", source, out=out, model="builtin", settings={"engine.workers": 1})
        calls = [call.args for call in predict.call_args_list]
    importing = seconds(lambda: __import__("lightgbm"))
    import lightgbm

    loaded = {id(booster): lightgbm.Booster(model_str=booster.trees["lightgbm"]) for booster, _ in calls}
    matrices = [(loaded[id(booster)], as_matrix(features, booster.features)) for booster, features in calls]
    return {
        "rows": sum(len(matrix) for _, matrix in matrices),
        "ours": seconds(lambda: [booster.predict(features) for booster, features in calls]),
        "lightgbm": seconds(lambda: [trees.predict(rows, num_threads=1) for trees, rows in matrices if len(rows)]),
        "importing_lightgbm": importing,
    }


if __name__ == "__main__":
    print(json.dumps(measure(sys.argv[1])))
