"""Time and score s2and, retrained per set, then ours: `python -m benchmarks.peer_s2and DATA_DIR [SET...]`.

Prints a line of JSON per set. s2and expects papers to come with vectors, so those are made once, kept, and not timed.
"""

import json
import sys
import tempfile
from pathlib import Path

from and_pipeline.evaluation.scoring.submissions import score_submission
from benchmarks import SETS
from benchmarks.peers import command
from benchmarks.timing import Cost, timed, timed_run

VECTORS = Path("artifacts", "minilm")


def vectors_of(folder: Path, papers: str) -> Path:
    file = VECTORS / f"{folder.name}-{papers}.npz"
    if not file.exists():
        VECTORS.mkdir(parents=True, exist_ok=True)
        timed(*command("s2and", "vectors"), folder / f"{papers}.json", file)
    return file


def measure(folder: Path) -> dict[str, Cost]:
    def scored(cost: Cost, submission: Path) -> Cost:
        metrics = score_submission("snd", submission, folder / "sna_valid_ground_truth.json").metrics
        return cost | {"metrics": {key: metrics[key] for key in ("pairwise_f1", "b3_f1", "interval")}}

    s2and, train, valid = (
        command("s2and", "model"),
        vectors_of(folder, "train_pub"),
        vectors_of(folder, "sna_valid_pub"),
    )
    with tempfile.TemporaryDirectory() as temporary:
        model, theirs, builtin, trained = (Path(temporary, name) for name in ("model", "s2and.json", "builtin", "auto"))
        return {
            "s2and, training": timed(*s2and, "train", folder, train, model),
            "s2and": scored(timed(*s2and, "predict", folder, valid, model, theirs), theirs),
            "and-pipeline": scored(timed_run("snd", folder, builtin), builtin / "submission.json"),
            "and-pipeline, with training": scored(
                timed_run("snd", folder, trained, "--model", "auto"), trained / "submission.json"
            ),
        }


def main(data: str, *chosen: str) -> None:
    for name in chosen or SETS:
        print(json.dumps({"set": name, **measure(Path(data, name))}), flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        raise SystemExit(__doc__)
    main(*sys.argv[1:])
