"""Gate a set that has no measured floor on the last accepted score: `python -m benchmarks.accepted FOLDER FILE`.

FILE holds that score. A higher one replaces it, and a lower one only with --accept, so small losses cannot add up.
"""

import argparse
import json
import sys
from pathlib import Path

from benchmarks.regression import scores_on

METRIC = "pairwise_f1"
TOLERANCE = 0.005


def check(folder: Path, file: Path, accept: bool = False) -> int:
    """The exit status."""
    score = scores_on(folder, "snd")[0][METRIC]
    accepted = json.loads(file.read_text("utf-8"))[METRIC] if file.is_file() else None
    if accepted is None or accept or score > accepted:
        file.write_text(json.dumps({METRIC: score}), "utf-8")
    has_failed = accepted is not None and not accept and score < accepted - TOLERANCE
    earlier = "none was accepted before, so this one now is" if accepted is None else f"last accepted {accepted:.4f}"
    print(f"{folder.name} {METRIC}: {score:.4f}, {earlier}{' FAILED' * has_failed}")
    return int(has_failed)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("file", type=Path)
    parser.add_argument("--accept", action="store_true")
    sys.exit(check(**vars(parser.parse_args())))
