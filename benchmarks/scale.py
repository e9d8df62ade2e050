"""Time and peak memory of whole commands on large input: `python -m benchmarks.scale DATA_DIR [CASE...]`.

Every run starts from an empty folder and uses the built-in model. Making the input is not counted.
"""

import csv
import json
import operator
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import mean

from benchmarks.killed_worker import with_a_killed_worker
from benchmarks.timing import Cost, timed, timed_run

_V2_PAPERS = Path("whoiswho-v2", "sna_valid_pub.json.gz")
_BUDGET = "--set=engine.memory_gb=2"
_TENTH_OF = {"snd-5m": "snd-500k", "countries-5m": "countries-500k"}
_UPDATES = ("registry", "recluster", "author-ids", "staff")
_GROWING = ("seconds", "peak_mb")
# One mention in ten has no author id, and so is new to RND and nobody's to IND.
_GENERATE = """
import json, sys, pathlib, polars as pl
from scripts import synthetic
writer, path, mentions = sys.argv[1], pathlib.Path(sys.argv[2]), int(sys.argv[3])
getattr(synthetic, writer)(path, mentions, **json.loads(sys.argv[5]))
if sys.argv[4] != "snd":
    known = pl.when(pl.int_range(pl.len()) % 10 > 0).then("author_id")
    pl.read_parquet(path).with_columns(author_id=known).write_parquet(path, row_group_size=50_000)
"""
_LIST_STAFF = """
import sys, polars as pl
people = pl.read_parquet(sys.argv[1], columns=["author_id", "name", "affiliation"]).drop_nulls()
people.unique("author_id", keep="first", maintain_order=True).head(2_000).write_csv(sys.argv[2])
"""


def generated(folder: Path, writer: str, mentions: int, task: str = "snd", **options: int) -> Path:
    """In a process of its own, since a child's peak memory is never reported as less than its parent's."""
    path = folder / ("papers.parquet" if writer == "write_table" else "task")
    subprocess.run(
        [sys.executable, "-c", _GENERATE, writer, path, str(mentions), task, json.dumps(options)], check=True
    )
    return path


def of_run(task: str, source: Path, folder: Path) -> Cost:
    out = folder / "out"
    measured = timed_run(task, source, out, _BUDGET)
    facts = json.loads((out / "block" / "stage.json").read_bytes())["outcome"]["facts"]
    disk = sum(file.stat().st_size for file in out.rglob("*") if file.is_file())
    sizes = {name: facts[name] for name in ("mentions", "blocks", "largest_block")}
    return sizes | measured | {"disk_gb": round(disk / 1e9, 2)}


def of_update(kind: str, mentions: int, folder: Path, *settings: str) -> Cost:
    """A first update: plain, with author ids, or with a staff list. Or reclustering after a plain one."""

    def update(*arguments: object) -> Cost:
        command = "update", *arguments, "--registry", folder / "registry", _BUDGET, *settings
        return timed(sys.executable, "-m", "and_pipeline", *command)

    papers = generated(folder, "write_table", mentions, "rnd" if kind == "author-ids" else "snd")
    if kind == "staff":
        subprocess.run([sys.executable, "-c", _LIST_STAFF, papers, folder / "staff.csv"], check=True)
        return update(papers, "--people", folder / "staff.csv")
    first = update(papers, *["--author-ids"] * (kind == "author-ids"))
    return update("--recluster") if kind == "recluster" else first


def in_shards(collection: Path, folder: Path) -> Cost:
    """A real collection as one shard, and in shards an eighth of the usual size."""
    truth = "--set=ingest.merge_duplicates=false", f"--set=evaluate.truth={collection / 'labels.parquet'}"
    found, ids = {}, []
    for name, size in (("one shard", 12_000), ("shards", 1_500)):
        timed_run("snd", collection / "papers.parquet", folder / name, *truth, f"--set=block.partition_mentions={size}")
        metrics = json.loads((folder / name / "metrics.json").read_bytes())
        found[name] = {key: metrics[key] for key in ("split", "merged", "top_split")}
        with (folder / name / "mentions.csv").open(newline="", encoding="utf-8-sig") as file:
            ids.append([row["profile_id"] for row in csv.DictReader(file)])
    return found | {"mentions": len(ids[0]), "with another id": sum(map(operator.ne, *ids))}


def cases(data: Path) -> dict[str, Callable[[Path], Cost]]:
    """Each is given an empty folder."""

    def run(task: str, writer: str, mentions: int, folder: Path, **options: int) -> Cost:
        return of_run(task, generated(folder, writer, mentions, task, **options), folder)

    sizes = {"250k": 250_000, "1m": 1_000_000}
    return {
        "block-40k": partial(run, "snd", "write_block", 40_000),
        "block-400k": partial(run, "snd", "write_block", 400_000),
        "v2-all-authors": partial(of_run, "snd", data / _V2_PAPERS),
        "snd-500k": partial(run, "snd", "write_table", 500_000),
        "snd-5m": partial(run, "snd", "write_table", 5_000_000),
        "countries-500k": partial(run, "snd", "write_table", 500_000, countries=1),
        "countries-5m": partial(run, "snd", "write_table", 5_000_000, countries=10),
        **{f"{t}-1m": partial(run, t, "write_table", sizes["1m"]) for t in ("rnd", "ind")},
        **{f"{kind}-{name}": partial(of_update, kind, size) for kind in _UPDATES for name, size in sizes.items()},
        "shards": partial(in_shards, data.with_name("collections") / "valid" / "ieee-robotics"),
        "killed-worker": lambda folder: with_a_killed_worker(generated(folder, "write_table", 250_000), folder),
    }


def main(data: str, *chosen: str) -> None:
    known, results = cases(Path(data).absolute()), {}
    if unknown := set(chosen) - set(known):
        raise SystemExit(f"no case {', '.join(unknown)}; there are {', '.join(known)}")

    def measure(case: str) -> Cost:
        with tempfile.TemporaryDirectory() as temporary:
            cost = known[case](Path(temporary))
        print(json.dumps({"case": case, **cost}), flush=True)
        return cost

    for case in chosen or known:
        results[case] = measure(case)
        if (small := _TENTH_OF.get(case)) in results:
            # Before and after, since the machine's speed drifts while the large one runs.
            tenths = results[small], measure(small)
            growth = {key: round(results[case][key] / mean(each[key] for each in tenths), 2) for key in _GROWING}
            print(json.dumps({"case": f"{case} over {small}", **growth}), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
