"""Accuracy against time on dblp, from the methods and peer suites: `python -m benchmarks.plot RESULTS_DIR OUT.png`."""

import json
import sys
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
    points |= {"and-pipeline": peer["and-pipeline"], "s2and 0.51.2, shipped model": peer["s2and"]}
    figure = Figure(figsize=(7.5, 4.4), layout="constrained")
    axes = figure.subplots()
    for label, point in points.items():
        f1, bounds = point["metrics"]["pairwise_f1"], point["metrics"]["interval"]["pairwise_f1"]
        colour = "#c2410c" if label == "and-pipeline" else "#475569"
        span = [[f1 - bounds["low"]], [bounds["high"] - f1]]
        axes.errorbar(point["seconds"], f1, span, fmt="o", color=colour, capsize=3, label=label)
    for number, (label, point) in enumerate(sorted(points.items(), key=lambda item: item[1]["seconds"])):
        place = point["seconds"], point["metrics"]["interval"]["pairwise_f1"]["low"]
        line = {"arrowstyle": "-", "color": "#cbd5e1"}
        axes.annotate(
            label, place, (0, -14 - 14 * (number % 5)), textcoords="offset points", ha="center", arrowprops=line
        )
    axes.set(xscale="log", xlabel="Seconds for the whole command, two cores", ylabel="Pairwise F1, with 95% interval")
    axes.set(title="dblp, valid names", ylim=(0.2, 1))
    axes.margins(x=0.22)
    axes.xaxis.set_major_formatter(ScalarFormatter())
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(target, dpi=110)


if __name__ == "__main__":
    plot(Path(sys.argv[1]), Path(sys.argv[2]))
