"""Fail when a metric of the built-in model is below its floor: `python -m benchmarks.regression DATA_DIR`.

Every set of floors.json that DATA_DIR holds is checked. One without ground truth is scored on held-out train names.
"""

import json
import sys
import tempfile
from pathlib import Path

import and_pipeline
from and_pipeline.datasets.holdout import hold_out

FLOORS = Path(__file__).with_name("floors.json")
Floors = dict[str, dict[str, dict[str, float]]]


def check(data: Path, floors: Floors) -> int:
    """The exit status: 0 only if something was checked and nothing fell short."""
    checked = short = 0
    for name, tasks in floors.items():
        if not (data / name).is_dir():
            print(f"{name}: not in {data}")
            continue
        for task, wanted in tasks.items():
            with tempfile.TemporaryDirectory() as temporary:
                folder = hold_out(data / name, Path(temporary, "held-out"), 0.2, 0) if task == "snd" else data / name
                metrics = and_pipeline.run(task, folder, out=Path(temporary, "run"), model="builtin").metrics or {}
            note = "" if folder == data / name else " (held-out train names)"
            for metric, floor in wanted.items():
                value = metrics.get(metric, 0)
                print(f"{name} {task} {metric}{note}: {value:.4f}, floor {floor}{' FAILED' * (value < floor)}")
                checked, short = checked + 1, short + (value < floor)
    print(f"{checked - short} passed, {short} failed")
    return int(short > 0 or checked == 0)


if __name__ == "__main__":
    sys.exit(check(Path(sys.argv[1]), json.loads(FLOORS.read_text())))
