"""Whole commands against their targets, in reads: `python -m benchmarks.reads SHARED_DIR [NAME...]`.

A read is what gunzip and `json.load` take on whoiswho-v2's paper file. One is timed before each run and one after,
so that the figure holds when the machine's speed drifts.
"""

import json
import statistics
import subprocess
import sys
from pathlib import Path

from benchmarks.timing import Cost, cold_run

_RUNS = 5
_READ = """
import gzip, json, sys, time
start = time.perf_counter()
papers = json.load(gzip.open(sys.argv[1]))
print(time.perf_counter() - start)
"""
TARGETS = {"ieee-robotics": 7, "scopus-chula-collaborations": 7, "wos-bci": 3, "whoiswho-v2": 8}


def measure(shared: Path, name: str) -> Cost:
    v2 = shared / "data" / "whoiswho-v2"
    source = v2 if name == v2.name else shared / "collections" / "valid" / name / "papers.parquet"

    def one_read() -> float:
        return float(subprocess.check_output([sys.executable, "-c", _READ, v2 / "sna_valid_pub.json.gz"]))

    costs, after = [], one_read()
    for _ in range(_RUNS):
        before, cost, after = after, cold_run("snd", source), one_read()
        read = (before + after) / 2
        costs.append({"reads": round(cost["seconds"] / read, 1), "read_seconds": round(read, 2), **cost})
    reads = [cost["reads"] for cost in costs]
    middle = costs[reads.index(statistics.median_low(reads))]
    return {"target": TARGETS[name], **middle, "runs": reads, "peak_mb": max(cost["peak_mb"] for cost in costs)}


if __name__ == "__main__":
    for each in sys.argv[2:] or TARGETS:
        print(json.dumps({"input": each, **measure(Path(sys.argv[1]), each)}), flush=True)
