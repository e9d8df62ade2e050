"""Score a model as a classifier of pairs. Each pair is resolved as a block of two, just as a run would do it."""

from pathlib import Path
from typing import cast

import numpy as np
import polars as pl

from and_pipeline.clustering.group_rounds import score_groups
from and_pipeline.clustering.resolve import resolve
from and_pipeline.errors import InputError
from and_pipeline.evidence.pairs import Links
from and_pipeline.experiments.scoring.scores import Scores
from and_pipeline.experiments.variants import changed
from and_pipeline.methods.batches import cluster_partition
from and_pipeline.methods.catalog import find_method
from and_pipeline.methods.interface import SndMethod
from and_pipeline.metrics import pairs as pair_metrics
from and_pipeline.models.bundle import Model, read_description
from and_pipeline.models.location import find_model
from and_pipeline.params.schema import Params
from and_pipeline.readers.whoiswho_task import find_file, pairs_listing
from and_pipeline.stages.jobs import train_model
from and_pipeline.stages.loaded import nodes_of, pairs_of
from and_pipeline.stages.plan import BLOCK, EMBED, FEATURES, GRAPH_WALK, INGEST
from and_pipeline.stages.run import Listener, Run
from and_pipeline.stages.runner import run_stages
from and_pipeline.store import records
from and_pipeline.store.atomic import write_bytes
from and_pipeline.store.evaluation_tables import PAIR_SCORES
from and_pipeline.store.tables import RECORDS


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
    decided = _by_default_method(run) if params.data.method == "default" else _by_other_method(run)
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
    as_labels = Run(
        changed(params, {"data.model": "auto", "data.method": "default"}),
        work / "run",
        predicts=False,
        listener=listener,
    )
    try:
        run_stages(as_labels, (INGEST, BLOCK))
    except InputError as error:
        original = {"train.csv": pairs, papers.name: papers}.get(Path(str(error.file)).name, error.file)
        raise InputError(error.cause, original, error.place) from None
    return Run(params, as_labels.out, predicts=False, listener=listener)


def _by_default_method(run: Run) -> list[pl.DataFrame]:
    model = Model.load(find_model(run.params.data.model))
    run_stages(run, (EMBED, GRAPH_WALK, FEATURES))
    return [_decide(run, partition, model) for partition in run.partitions()]


def _by_other_method(run: Run) -> list[pl.DataFrame]:
    """The method interface gives no pair score, so the method's confidence in its decision stands in for one."""
    data, folder = run.params.data, find_model(run.params.data.model)
    method = cast(SndMethod, find_method(data.method)(run.params))
    method.load(folder, read_description(folder, data.method))
    joined, sure = pl.n_unique("profile") == 1, pl.mean("confidence")
    decided = []
    for partition in run.partitions():
        rows = RECORDS.read(run.part("block", partition)).select(records.RECORDS.names())
        resolved = cluster_partition(method, rows).with_columns(rows["block"])
        decided.append(
            resolved.group_by("block").agg(joined=joined, score=pl.when(joined).then(sure).otherwise(1 - sure))
        )
    return decided


def _decide(run: Run, partition: str, model: Model) -> pl.DataFrame:
    """`block`, `joined`, and the group booster's `score`, which is 0 where the two cannot be one person."""
    mentions, pairs, params = nodes_of(run, partition), pairs_of(run, partition), run.params
    links = Links(pairs.left, pairs.right, model.boosters["pair"].predict(pairs.features))
    candidates = score_groups(
        mentions.pool(np.arange(len(mentions))), links, params.cluster, params.graph_walk.tile_size
    )
    score = np.zeros(len(mentions))
    score[candidates.left] = model.boosters["group"].predict(candidates.features)
    profile = resolve(mentions, pairs, model.boosters, params)["profile"]
    rows = RECORDS.scan(run.part("block", partition)).select("block").collect().with_columns(profile, score=score)
    return rows.group_by("block").agg(pl.max("score"), joined=pl.n_unique("profile") == 1)
