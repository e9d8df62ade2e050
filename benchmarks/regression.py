"""Fail when the built-in model has got worse: `python -m benchmarks.regression DATA_DIR [COLLECTIONS_DIR]`.

Every set of floors.json that DATA_DIR holds is checked. One without ground truth is scored on held-out train names.
So is every collection of ceilings.json that COLLECTIONS_DIR holds: NAME as a whole, and NAME:KIND as searches.
"""

import json
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import and_pipeline
from benchmarks import searches, whole_collections
from benchmarks.holdout import hold_out
from benchmarks.labelled import Collection

FLOORS, CEILINGS = Path(__file__).with_name("floors.json"), Path(__file__).with_name("ceilings.json")
Floors = dict[str, dict[str, dict[str, float]]]
Ceilings = dict[str, dict[str, float]]


def check(data: Path, floors: Floors, collections: Path | None = None, ceilings: Ceilings | None = None) -> int:
    """The exit status: 0 only if something was checked and nothing fell short."""
    failed = list(_below_floors(data, floors))
    if collections and ceilings:
        failed += _above_ceilings(collections, ceilings)
    print(f"{failed.count(False)} passed, {failed.count(True)} failed")
    return int(any(failed) or not failed)


def scores_on(folder: Path, task: str) -> tuple[dict[str, float], bool]:
    """The built-in model's, and whether train names had to be held out for them."""
    with tempfile.TemporaryDirectory() as temporary:
        scored = hold_out(folder, Path(temporary, "held-out"), 0.2, 0) if task == "snd" else folder
        metrics = and_pipeline.run(task, scored, out=Path(temporary, "run"), model="builtin").metrics or {}
    return metrics, scored != folder


def _below_floors(data: Path, floors: Floors) -> Iterator[bool]:
    for name, tasks in floors.items():
        if not (data / name).is_dir():
            print(f"{name}: not in {data}")
            continue
        for task, wanted in tasks.items():
            metrics, is_held_out = scores_on(data / name, task)
            note = " (held-out train names)" * is_held_out
            for metric, floor in wanted.items():
                value = metrics.get(metric, 0)
                print(f"{name} {task} {metric}{note}: {value:.4f}, floor {floor}{' FAILED' * (value < floor)}")
                yield value < floor


def _above_ceilings(collections: Path, ceilings: Ceilings) -> Iterator[bool]:
    for name, wanted in ceilings.items():
        own_name, _, kind = name.partition(":")
        if not (collection := Collection(collections, own_name)).folder.is_dir():
            print(f"{name}: not in {collections}")
            continue
        metrics = searches.measure(collection, kind) if kind else whole_collections.scores(collection)
        for metric, ceiling in wanted.items():
            value = metrics[metric]
            print(f"{name} {metric}: {round(value, 4)}, ceiling {ceiling}{' FAILED' * (value > ceiling)}")
            yield value > ceiling


if __name__ == "__main__":
    collections = Path(sys.argv[2]) if sys.argv[2:] else None
    sys.exit(check(Path(sys.argv[1]), json.loads(FLOORS.read_text()), collections, json.loads(CEILINGS.read_text())))
