"""Time and score s2and's shipped model on dblp, then ours: `python -m benchmarks.peer DATA_DIR`."""

import json
import sys
import tempfile
from pathlib import Path

from and_pipeline.experiments.scoring.submissions import score_submission
from benchmarks.timing import Cost, timed, timed_run

_HERE = Path(__file__).parent


def measure(folder: Path) -> dict[str, Cost]:
    truth = folder / "sna_valid_ground_truth.json"
    with tempfile.TemporaryDirectory() as temporary:
        theirs, ours = Path(temporary, "s2and.json"), Path(temporary, "out", "submission.json")
        costs = {
            "s2and": timed(_HERE.parent / ".venv-s2and/bin/python", _HERE / "peer_s2and.py", folder, theirs),
            "and-pipeline": timed_run("snd", folder, ours.parent),
        }
        for cost, submission in zip(costs.values(), (theirs, ours), strict=True):
            cost["metrics"] = score_submission("snd", submission, truth).metrics
    return costs


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1], "dblp")), indent=1))
