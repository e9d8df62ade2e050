"""Score a model as a classifier of pairs. Each pair is resolved as a block of two, just as a run would do it."""

from pathlib import Path

import numpy as np
import polars as pl

from and_pipeline.clustering.group_rounds import score_groups
from and_pipeline.clustering.resolve import resolve
from and_pipeline.errors import InputError
from and_pipeline.evidence.pairs import Links
from and_pipeline.experiments.scoring.scores import Scores
from and_pipeline.experiments.variants import changed
from and_pipeline.metrics import pairs as pair_metrics
from and_pipeline.models.bundle import Model
from and_pipeline.models.location import find_model
from and_pipeline.params.schema import Params
from and_pipeline.readers.whoiswho_task import find_file, pairs_listing
from and_pipeline.stages.jobs import train_model
from and_pipeline.stages.loaded import nodes_of, pairs_of
from and_pipeline.stages.plan import BLOCK, EMBED, FEATURES, GRAPH_WALK, INGEST
from and_pipeline.stages.run import Listener, Run
from and_pipeline.stages.runner import run_stages
from and_pipeline.store.atomic import write_bytes
from and_pipeline.store.evaluation_tables import PAIR_SCORES
from and_pipeline.store.tables import RECORDS


def is_pairs_folder(folder: Path) -> bool:
    return bool(find_file(folder, "pub.json")) and any((folder / f"{s}.csv").is_file() for s in ("valid", "test"))


def score_pairs(folder: Path, params: Params, work: Path, listener: Listener) -> Scores:
    """As in a run, the train pairs are trained on unless a model is named."""
    if params.data.method != "default":
        raise InputError("only the default method scores pairs", "--set", "data.method")
    split = params.data.split if (folder / f"{params.data.split}.csv").is_file() else "test"
    listing = pairs_listing(folder, split)
    if listing.targets.is_empty():
        raise InputError("the file holds no pairs", listing.file)
    if params.data.model == "auto" and (folder / "train.csv").is_file():
        train_model(params, work / "model", listener)
        params = changed(params, {"data.model": str(work / "model")})
    model = Model.load(find_model(params.data.model))
    run = _gather_evidence(listing.file, listing.paper_files[0], params, work, listener)
    decided = [_decide(run, partition, model) for partition in run.partitions()]
    if not decided:
        raise InputError("no pair has two different papers", listing.file)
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


def _gather_evidence(pairs: Path, papers: Path, params: Params, work: Path, listener: Listener) -> Run:
    """The stages read pairs only as labels, so the pairs to score stand in a folder of their own as train.csv."""
    stand_in = work / "pairs"
    write_bytes(stand_in / "train.csv", pairs.read_bytes())
    write_bytes(stand_in / papers.name, papers.read_bytes())
    whole = {"block.train_cases": False, "block.max_train_mentions": 2**31, "embed.fit_lexicon": False}
    params = changed(params, {**whole, "data.input": str(stand_in), "data.labels": []})
    as_labels = Run(changed(params, {"data.model": "auto"}), work / "run", predicts=False, listener=listener)
    try:
        run_stages(as_labels, (INGEST, BLOCK))
    except InputError as error:
        original = {"train.csv": pairs, papers.name: papers}.get(Path(str(error.file)).name, error.file)
        raise InputError(error.cause, original, error.place) from None
    run = Run(params, as_labels.out, predicts=False, listener=listener)
    run_stages(run, (EMBED, GRAPH_WALK, FEATURES))
    return run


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
