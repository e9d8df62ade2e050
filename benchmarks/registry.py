"""How close a registry that grew in batches comes to one run, and what a small update costs.

    python -m benchmarks.registry SHARED_DATA_DIR

Prints JSON. Times are of whole commands, start-up and export included, so use a quiet machine.
"""

import argparse
import json
import os
import random
import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import polars as pl

from and_pipeline.engine.run import Listener
from and_pipeline.metrics.collection import collection_scores
from and_pipeline.metrics.snd import overall, score_names
from and_pipeline.readers.labels import MENTION, read_labels
from and_pipeline.readers.whoiswho.layout import require_file
from and_pipeline.readers.whoiswho.task import read_json, read_snd_truth
from and_pipeline.registry import Correction, Registry, open_registry
from and_pipeline.registry.updating.update import update_registry
from and_pipeline.stages.jobs import run_stage
from and_pipeline.store.params.loading import params_with
from and_pipeline.store.params.schema import Params
from benchmarks import SETS
from benchmarks.timing import median_of, timed

LARGE = "whoiswho-v2"
EXPORTS = ("wos-bci", "scopus-business")
LARGE_EXPORT = "ieee-robotics"
BATCHES = 5
ADDED_PAPERS = 100
CORRECTIONS = 20


class Task:
    """The valid names of a WhoIsWho folder, to be cut into smaller folders."""

    def __init__(self, folder: Path) -> None:
        self.names = read_json(require_file(folder, "sna_valid_raw.json"), dict[str, list[str]])
        self.papers = read_json(require_file(folder, "sna_valid_pub.json"), dict[str, Any])
        self.listed = sorted({paper for papers in self.names.values() for paper in papers})

    def write(self, folder: Path, papers: Iterable[str]) -> Path:
        chosen = set(papers)
        folder.mkdir()
        names = {name: [paper for paper in listed if paper in chosen] for name, listed in self.names.items()}
        (folder / "sna_valid_raw.json").write_text(json.dumps(names))
        (folder / "sna_valid_pub.json").write_text(json.dumps({paper: self.papers[paper] for paper in sorted(chosen)}))
        return folder

    def batches_by_year(self) -> list[list[str]]:
        ordered = sorted(self.listed, key=lambda paper: int(self.papers[paper].get("year") or 0))
        return [ordered[len(ordered) * n // BATCHES : len(ordered) * (n + 1) // BATCHES] for n in range(BATCHES)]


def _params(folder: Path) -> Params:
    return params_with({}, {"data.input": [str(folder)], "data.model": "builtin"})


def _answer(folder: Path) -> pl.DataFrame:
    return pl.read_parquet(folder / "mentions.parquet").rename({"block": "name_key"})


def _people(answer: pl.DataFrame) -> set[frozenset[str]]:
    return {frozenset(ids) for ids in answer.group_by("profile_id").agg("mention_id")["mention_id"].to_list()}


def in_batches(folder: Path, work: Path) -> dict[str, Any]:
    task, registry = Task(folder), work / "registry"
    truth = read_snd_truth(require_file(folder, "sna_valid_ground_truth.json"))

    def f1(answer: pl.DataFrame) -> float:
        return round(overall(score_names(truth.join(answer, on=["name_key", "paper_id"])))["pairwise_f1"], 4)

    run_stage(_params(folder), work / "run", Listener(), "cluster", upstream=True)
    for number, papers in enumerate(task.batches_by_year()):
        update_registry(registry, _params(task.write(work / f"batch{number}", papers)))
    grown = _answer(registry)
    update_registry(registry, _params(folder), add=False, recluster=True)
    one_run, reclustered = _answer(work / "run"), _answer(registry)
    return {
        "one_run_f1": f1(one_run),
        "batches_f1": f1(grown),
        "reclustered_f1": f1(reclustered),
        "same_partition": _people(one_run) == _people(reclustered),
    }


def _seconds(*arguments: object) -> float:
    return timed(sys.executable, "-m", "and_pipeline", *arguments)["seconds"]


def collection_in_batches(folder: Path, work: Path) -> dict[str, Any]:
    """A whole export by year, whose last hundred papers come on their own."""
    papers, labels = pl.read_parquet(folder / "papers.parquet"), read_labels(folder / "labels.parquet")
    papers, registry, as_labelled = (
        papers.sort("year", maintain_order=True),
        work / "registry",
        "ingest.merge_duplicates=false",
    )

    def scores() -> dict[str, float]:
        found = collection_scores(labels.join(_answer(registry), on=MENTION, how="left"))
        return {key: round(found[key], 4) for key in ("split", "merged", "top_split")}

    most = papers.head(-ADDED_PAPERS)
    for batch in (*most.iter_slices(len(most) // BATCHES + 1), papers.tail(ADDED_PAPERS)):
        batch.write_parquet(work / "batch.parquet")
        seconds = _seconds("update", work / "batch.parquet", "--registry", registry, "--set", as_labelled)
    grown = scores()
    _seconds("update", "--recluster", "--registry", registry)
    return {"batches": grown, "reclustered": scores(), "update_seconds": seconds}


def hundred_more(folder: Path, work: Path) -> dict[str, Any]:
    """What the latest papers of a whole export cost, each time added to a fresh copy of the registry of the others."""
    papers = pl.read_parquet(folder / "papers.parquet").sort("year", maintain_order=True)
    papers.head(-ADDED_PAPERS).write_parquet(work / "most.parquet")
    papers.tail(ADDED_PAPERS).write_parquet(work / "few.parquet")
    build = _seconds("update", work / "most.parquet", "--registry", work / "built")

    def add() -> dict[str, Any]:
        shutil.rmtree(work / "copy", ignore_errors=True)
        shutil.copytree(work / "built", work / "copy")
        os.sync()
        return timed(sys.executable, "-m", "and_pipeline", "update", work / "few.parquet", "--registry", work / "copy")

    return {"build_seconds": build, "update": median_of(5, add)}


def small_update(folder: Path, work: Path) -> dict[str, Any]:
    task, at = Task(folder), work / "registry"
    added = set(random.Random(0).sample(task.listed, ADDED_PAPERS))
    most, few = task.write(work / "most", set(task.listed) - added), task.write(work / "few", added)
    their_blocks = {name for name, papers in task.names.items() if added.intersection(papers)}
    del task

    build = _seconds("update", most, "--registry", at)
    registry, before = open_registry(at), _answer(at)
    built = registry.revision()
    update = _seconds("update", few, "--registry", at)
    touched = set(registry.blocks().filter(pl.col("revision") > built)["block"])
    return {
        "build_seconds": build,
        "update_seconds": update,
        "update_share": round(update / build, 3),
        "blocks_touched": len(touched),
        "only_their_blocks": touched == their_blocks,
        "ids_changed": len(before.join(_answer(at), on=["mention_id", "profile_id"], how="anti")),
        **_correction_times(registry),
    }


def _correction_times(registry: Registry) -> dict[str, float]:
    """The worst case: corrections that pile up on the largest profile."""
    largest = pl.read_parquet(registry.folder / "profiles.parquet")["profile_id"][0]
    times = []
    for mention, block in (
        registry.placements(profile_id=[largest]).select("mention_id", "block").head(CORRECTIONS).rows()
    ):
        start = time.perf_counter()
        registry.correct(Correction("exclude", [mention], block=block))
        times.append(1000 * (time.perf_counter() - start))
    return {"correction_median_ms": round(statistics.median(times), 1), "correction_max_ms": round(max(times), 1)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path, metavar="SHARED_DATA_DIR")
    known = [*SETS, LARGE, *EXPORTS, LARGE_EXPORT]
    parser.add_argument("--sets", nargs="+", default=known, choices=known)
    arguments = parser.parse_args()
    results = {}
    for name in arguments.sets:
        with tempfile.TemporaryDirectory() as work:
            if name in (*EXPORTS, LARGE_EXPORT):
                folder = arguments.data.with_name("collections") / "valid" / name
                results[name] = (collection_in_batches if name in EXPORTS else hundred_more)(folder, Path(work))
                continue
            results[name] = (small_update if name == LARGE else in_batches)(arguments.data / name, Path(work))
    print(json.dumps(results, indent=2))


if __name__ == "__main__":
    main()
