"""Score a model as a classifier of pairs. Each pair is resolved as a block of two, just as a run would do it."""

from pathlib import Path

import polars as pl

from and_pipeline.engine.run import Listener, Run
from and_pipeline.engine.runner import run_stages
from and_pipeline.errors import InputError
from and_pipeline.evaluation.scoring.scores import Scores
from and_pipeline.methods.catalog import driver_for, find_method
from and_pipeline.metrics import pairs as pair_metrics
from and_pipeline.readers.whoiswho.layout import find_file
from and_pipeline.readers.whoiswho.task import pairs_listing
from and_pipeline.stages.jobs import train_model
from and_pipeline.stages.plan import BLOCK, EVIDENCE, INGEST, plan
from and_pipeline.store.atomic import write_bytes
from and_pipeline.store.model_location import find_model
from and_pipeline.store.params.loading import changed
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.evaluation import PAIR_SCORES


def is_pairs_folder(folder: Path) -> bool:
    return bool(find_file(folder, "pub.json")) and any((folder / f"{s}.csv").is_file() for s in ("valid", "test"))


def score_pairs(folder: Path, params: Params, work: Path, listener: Listener) -> Scores:
    """As in a run, the train pairs are trained on unless a model is named."""
    split = params.data.split if (folder / f"{params.data.split}.csv").is_file() else "test"
    listing = pairs_listing(folder, split)
    if params.data.method != "default" and find_method(params.data.method).task != "snd":
        raise InputError(f"{params.data.method} is no SND method, so it cannot resolve a pair", "--method")
    if params.data.model == "auto" and (folder / "train.csv").is_file():
        train_model(params, work / "model", listener)
        params = changed(params, {"data.model": str(work / "model")})
    run = _as_blocks(listing.file, listing.paper_files[0], params, work, listener)
    driver = driver_for(run.params)
    driver.load(find_model(params.data.model))
    run_stages(run, [stage for stage in plan(params) if stage in EVIDENCE])
    decided = [driver.decide_pairs(run, partition) for partition in run.partitions()]
    if not decided:
        raise InputError("the file holds no pair of two different papers", listing.file)
    listed = listing.targets.group_by("block", maintain_order=True).agg(
        name=pl.first("name_key"),
        paper_a=pl.first("paper_id"),
        paper_b=pl.last("paper_id"),
        same_author=pl.n_unique("author_id") == 1,
    )
    rows = listed.join(pl.concat(decided), on="block", maintain_order="left")
    warnings = [f"{left:,} pairs name one paper twice and were left out"] if (left := len(listed) - len(rows)) else []
    metrics = {**pair_metrics.overall(rows), "pairs": len(rows), "split": split}
    return Scores(metrics, {"pairs": (PAIR_SCORES, rows)}, warnings)


def _as_blocks(pairs: Path, papers: Path, params: Params, work: Path, listener: Listener) -> Run:
    """The stages read pairs only as labels, so the pairs to score stand in a folder of their own as train.csv."""
    stand_in = work / "pairs"
    write_bytes(stand_in / "train.csv", pairs.read_bytes())
    write_bytes(stand_in / papers.name, papers.read_bytes())
    whole = {"block.train_cases": False, "block.max_train_mentions": 2**31, "embed.fit_lexicon": False}
    params = changed(params, {**whole, "data.input": str(stand_in), "data.labels": []})
    as_labels = Run(changed(params, {"data.model": "auto", "data.method": "default"}), work / "run", False, listener)
    try:
        run_stages(as_labels, (INGEST, BLOCK))
    except InputError as error:
        original = {"train.csv": pairs, papers.name: papers}.get(Path(str(error.file)).name, error.file)
        raise InputError(error.cause, original, error.place) from None
    return Run(params, as_labels.out, predicts=False, listener=listener)
