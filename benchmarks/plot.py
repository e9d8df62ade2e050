"""Accuracy against time on dblp: `python -m benchmarks.plot RESULTS_DIR OUT.png`.

Each point is one run of the suite `peer_s2and`, or of `methods` if that has been run.
"""

import json
import sys
from itertools import cycle
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter


def points(results: Path) -> dict[str, dict[str, Any]]:
    """By label, each with the `seconds` and `metrics` of the same run."""
    peers = {line["set"]: line for line in map(json.loads, (results / "peer_s2and.txt").read_text().splitlines())}
    if "dblp" not in peers:
        raise SystemExit("run the suite peer_s2and on dblp first")
    peer, leaderboard = peers["dblp"], results / "methods" / "leaderboard.json"
    rows = json.loads(leaderboard.read_text())["rows"] if leaderboard.exists() else []
    methods = {
        f"--method {row['method']}, with training": row
        for row in rows
        if (row["task"], row["set"]) == ("snd", "dblp") and row["seconds"] and row["method"] != "default"
    }
    both_steps = peer["s2and, training"]["seconds"] + peer["s2and"]["seconds"]
    return {
        "and-pipeline, built-in model": peer["and-pipeline"],
        "and-pipeline, with training": peer["and-pipeline, with training"],
        **methods,
        "s2and 0.51.2, already trained": peer["s2and"],
        "s2and 0.51.2, with training": peer["s2and"] | {"seconds": both_steps},
    }


def plot(results: Path, target: Path) -> None:
    figure = Figure(figsize=(7.5, 4.4), layout="constrained")
    axes = figure.subplots()
    for (label, point), marker in zip(points(results).items(), cycle("os^v<>DX")):
        f1, bounds = point["metrics"]["pairwise_f1"], point["metrics"]["interval"]["pairwise_f1"]
        span = [[f1 - bounds["low"]], [bounds["high"] - f1]]
        axes.errorbar(point["seconds"], f1, span, fmt=marker, capsize=3, label=label)
    axes.legend(loc="lower left", frameon=False, ncols=2, fontsize="small")
    axes.set(xscale="log", xlabel="Seconds for the whole command, two cores", ylabel="Pairwise F1, with 95% interval")
    axes.set(title="dblp, valid names", ylim=(0.75, 1))
    axes.margins(x=0.22)
    axes.xaxis.set_major_formatter(ScalarFormatter())
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(target, dpi=110)


if __name__ == "__main__":
    plot(Path(sys.argv[1]), Path(sys.argv[2]))
