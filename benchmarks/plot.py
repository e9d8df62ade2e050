"""Accuracy against time on dblp, from the methods and peer suites: `python -m benchmarks.plot RESULTS_DIR OUT.png`."""

import json
import sys
from itertools import cycle
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter


def plot(results: Path, target: Path) -> None:
    rows = json.loads((results / "methods" / "leaderboard.json").read_text())["rows"]
    peer = json.loads((results / "peer.txt").read_text())
    points = {
        f"--method {row['method']}": row
        for row in rows
        if (row["task"], row["set"]) == ("snd", "dblp") and row["seconds"] and row["method"] != "default"
    }
    points = {"and-pipeline": peer["and-pipeline"], **points, "s2and 0.51.2, shipped model": peer["s2and"]}
    figure = Figure(figsize=(7.5, 4.4), layout="constrained")
    axes = figure.subplots()
    for (label, point), marker in zip(points.items(), cycle("os^vDX")):
        f1, bounds = point["metrics"]["pairwise_f1"], point["metrics"]["interval"]["pairwise_f1"]
        span = [[f1 - bounds["low"]], [bounds["high"] - f1]]
        axes.errorbar(point["seconds"], f1, span, fmt=marker, capsize=3, label=label)
    axes.legend(loc="lower left", frameon=False)
    axes.set(xscale="log", xlabel="Seconds for the whole command, two cores", ylabel="Pairwise F1, with 95% interval")
    axes.set(title="dblp, valid names", ylim=(0.2, 1))
    axes.margins(x=0.22)
    axes.xaxis.set_major_formatter(ScalarFormatter())
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(target, dpi=110)


if __name__ == "__main__":
    plot(Path(sys.argv[1]), Path(sys.argv[2]))
