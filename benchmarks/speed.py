"""Time whole commands, cold: `python -m benchmarks.speed DATA_DIR`."""

import csv
import gzip
import json
import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks import SETS
from benchmarks.timing import Cost, cold_run, median_of, timed_run

_RUNS = 3
_EXPORT_PAPERS = 500
_COLLECTIONS = ("wos-bci", "ieee-robotics", "scopus-chula-collaborations")


def write_export(source: Path, target: Path) -> None:
    """Real papers as a plain table, so that every author is resolved."""
    papers = list(json.loads(gzip.decompress(source.read_bytes())).values())[:_EXPORT_PAPERS]
    with target.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["paper_id", "name", "affiliation", "title", "abstract", "venue", "year"])
        for paper in papers:
            fields = [paper[key] for key in ("title", "abstract", "venue", "year")]
            writer.writerows([paper["id"], author["name"], author["org"], *fields] for author in paper["authors"])


def measure(data: Path) -> dict[str, Cost]:
    costs = {
        f"{task} {name}": median_of(_RUNS if name == "dblp" else 1, partial(cold_run, task, data / name))
        for name in SETS
        for task in ("snd", "rnd", "ind")
    }
    for name in _COLLECTIONS:
        papers = data.with_name("collections") / "valid" / name / "papers.parquet"
        costs[f"snd {name}"] = median_of(_RUNS, partial(cold_run, "snd", papers))
    costs["snd whoiswho-v2"] = median_of(_RUNS, partial(cold_run, "snd", data / "whoiswho-v2"))
    with tempfile.TemporaryDirectory() as temporary:
        export, out = Path(temporary, "export.csv"), Path(temporary, "out")
        write_export(data / "pubmed" / "sna_valid_pub.json.gz", export)
        costs["500-paper export"] = median_of(_RUNS, lambda: cold_run("snd", export))
        timed_run("snd", data / "dblp", out)
        costs["unchanged rerun of dblp"] = median_of(_RUNS, lambda: timed_run("snd", data / "dblp", out))
    return costs


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1])), indent=1))
