"""How quick the review page is, and what its queue is worth: `python -m benchmarks.review SHARED_DATA_DIR`.

The reviewer here is simulated. It answers from ground truth: two sets of papers are one person if the same author has
the most papers in both. The random reviewer answers the same way, and draws from the very questions that the queue
ranks, so the comparison measures the ranking alone.
"""

import argparse
import json
import multiprocessing
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from statistics import fmean, median
from typing import Any

import polars as pl

from and_pipeline.metrics.snd import overall, score_names
from and_pipeline.readers.whoiswho.task import read_snd_truth
from and_pipeline.registry import ContradictionError, Registry, open_registry
from and_pipeline.registry.updating.update import update_registry
from and_pipeline.review import decisions
from and_pipeline.review.views import Review, revision_seen
from and_pipeline.store.params.loading import load_params
from and_pipeline.store.params.schema import Params

SETS = ("arnetminer", "han")
DECISIONS = 100
SEEDS = (0, 1, 2)
REVIEWER = "simulated"
_ROUNDS_OF_EDITS = 3


def build_registry(source: Path, folder: Path) -> Registry:
    update_registry(folder, load_params(None, {"data.input": [str(source)]}))
    return open_registry(folder)


def pairwise_f1(registry: Registry, truth: pl.DataFrame) -> float:
    placed = registry.placements().with_columns(paper_id=pl.col("mention_id").str.replace(r"-[^-]*$", ""))
    rows = truth.join(placed.rename({"block": "name_key"}), on=["name_key", "paper_id"])
    return overall(score_names(rows))["pairwise_f1"]


def simulate(registry: Registry, truth: pl.DataFrame, count: int, seed: int | None) -> None:
    """Answer `count` questions: the queue's first each time or, given a seed, any of them."""
    review, draws = Review(registry, Params()), random.Random(seed)
    author = {(name, paper): author for name, paper, author in truth.iter_rows()}

    def main_author(block: str, mentions: list[str]) -> str | None:
        return Counter(author.get((block, mention.rpartition("-")[0])) for mention in mentions).most_common(1)[0][0]

    for _ in range(count):
        while (page := review.queue.page(REVIEWER, limit=1 if seed is None else sys.maxsize))["unread"]:
            pass
        if not page["questions"]:
            return
        chosen = draws.choice(page["questions"])
        block, key = chosen["block"], chosen["key"]
        first, second = (
            main_author(block, side["mentions"]) for side in review.questions(block, REVIEWER, key)[0]["sides"]
        )
        with review.database.transaction() as database:
            revision = revision_seen(*review.look(database, block, REVIEWER))
        try:
            decisions.answer(review, block, REVIEWER, revision, key, first == second)
        except ContradictionError:
            decisions.answer(review, block, REVIEWER, revision, key, None)


def queue_against_random(source: Path, work: Path) -> dict[str, Any]:
    truth = read_snd_truth(source / "sna_valid_ground_truth.json")
    start = build_registry(source, work / source.name)
    before, gains = pairwise_f1(start, truth), []
    for seed in (None, *SEEDS):
        registry = open_registry(shutil.copytree(start.folder, work / f"{source.name}-{seed}"))
        simulate(registry, truth, DECISIONS, seed)
        gains.append(pairwise_f1(registry, truth) - before)
    return {
        "pairwise_f1_before": round(before, 4),
        "queue_gain": round(gains[0], 4),
        "random_gain": round(fmean(gains[1:]), 4),
        "random_gain_by_seed": [round(gain, 4) for gain in gains[1:]],
        "times_random": round(gains[0] / fmean(gains[1:]), 1) if fmean(gains[1:]) > 0 else None,
    }


@contextmanager
def page_on(registry: Registry) -> Iterator[Any]:
    """A newly started server's page in Chromium, before it has been asked for any name."""
    from playwright.sync_api import sync_playwright

    command = [sys.executable, "-m", "and_pipeline", "review", "--registry", str(registry.folder), "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as playwright:
        try:
            assert server.stdout
            address = server.stdout.readline().split()[-1]
            browser = playwright.chromium.launch(
                executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
            )
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.goto(f"{address}#progress")
            page.wait_for_selector("main[aria-busy=false]")
            yield page
        finally:
            server.send_signal(signal.SIGINT)


def speed(registry: Registry) -> dict[str, Any]:
    block, _, mentions, _ = registry.blocks().row(0)
    with page_on(registry) as page:
        start = time.perf_counter()
        page.evaluate("block => { location.hash = new URLSearchParams({name: block}) }", block)
        page.wait_for_selector(".paper")
        opened = time.perf_counter() - start
        page.wait_for_selector("#question button")
        with_questions = time.perf_counter() - start

        answered: dict[str, list[float]] = {}

        def press(operation: str, *keys: str) -> None:
            for key in keys[:-1]:
                page.keyboard.press(key)
            with page.expect_response(lambda response: response.url.endswith(("/edit", "/undo"))) as waited:
                page.keyboard.press(keys[-1])
            waited.value.finished()
            assert waited.value.ok, waited.value.text()
            answered.setdefault(operation, []).append(waited.value.request.timing["responseEnd"])
            page.wait_for_selector("#question button")

        # Each on the largest profile, and on its largest group where it takes papers.
        group = "Escape", "ArrowLeft", "g"
        for _ in range(_ROUNDS_OF_EDITS):
            press("merge", "ArrowRight", "m")
            press("undo", "u")
            press("assign", "ArrowRight", *group, "a")
            press("undo", "u")
            press("separate", *group, "s")
            press("undo", "u")
            press("exclude", *group, "x")
            press("create", "ArrowRight", "e", "c")
            press("undo", "u")
            # The same key again at once would be taken for a double press.
            press("undo", "Escape", "u")
    return {
        "name": block,
        "mentions": mentions,
        "open_seconds": round(opened, 2),
        "open_with_questions_seconds": round(with_questions, 2),
        "operation_median_ms": {operation: round(median(times)) for operation, times in answered.items()},
        "operation_worst_ms": round(max(map(max, answered.values()))),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="holds the folders whoiswho-v2, arnetminer and han")
    data = parser.parse_args().data
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        figures = {"largest_name_of_whoiswho_v2": speed(build_registry(data / "whoiswho-v2", work / "whoiswho-v2"))}
        # Side by side, now that nothing is being timed.
        with ProcessPoolExecutor(len(SETS), multiprocessing.get_context("spawn")) as pool:
            running = {name: pool.submit(queue_against_random, data / name, work) for name in SETS}
            figures["simulated_reviewer"] = {name: each.result() for name, each in running.items()}
    print(json.dumps(figures, indent=2))


if __name__ == "__main__":
    main()
