"""evaluate: score the profiles, where there is ground truth. No other stage reads it."""

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.metrics.bootstrap import interval
from and_pipeline.metrics.snd import overall, score_names
from and_pipeline.readers.whoiswho_task import read_snd_truth, snd_truth_file
from and_pipeline.stages.run import Run
from and_pipeline.stages.scores import publish_scores
from and_pipeline.store.answer import write_both
from and_pipeline.store.locations import as_path
from and_pipeline.store.stage_folder import Outcome
from and_pipeline.store.tables import ANSWER_MENTIONS, MENTIONS, NAME_SCORES


def execute(run: Run) -> Outcome:
    labelled = labelled_answer(run)
    by_name = NAME_SCORES.empty() if labelled is None else score_names(labelled)
    write_both(run.out / "evaluate", "names", NAME_SCORES, by_name)
    if by_name.is_empty():
        return publish_scores(run, None)
    intervals = {
        metric: dict(zip(("low", "high"), interval(by_name, metric), strict=True))
        for metric in ("pairwise_f1", "b3_f1")
    }
    return publish_scores(run, {**overall(by_name), "names": len(by_name), "interval": intervals})


def labelled_answer(run: Run) -> pl.DataFrame | None:
    """The answer's mentions that have a true `author_id`, with `name_key`; None without ground truth."""
    answer = ANSWER_MENTIONS.read(run.out / "mentions.parquet").rename({"block": "name_key"})
    column, facts = run.params.evaluate.truth, run.facts("ingest")
    if column != "auto":
        truth = MENTIONS.scan(run.out / "ingest" / "mentions.parquet").select("mention_id", author_id=column)
        labelled = answer.join(truth.drop_nulls().collect(), on="mention_id")
        # A name with no true pair scores zero whatever the answer, and most names of an export are such.
        return labelled.filter((pl.col("author_id").n_unique() < pl.len()).over("name_key"))
    file = facts["task_folder"] and snd_truth_file(as_path(facts["task_folder"]), facts["split"])
    if not file:
        return None
    labelled = read_snd_truth(file).join(answer, on=["name_key", "paper_id"], how="left", maintain_order="left")
    unlisted = labelled.filter(pl.col("profile_id").is_null())
    if len(unlisted):
        cause = f"paper {unlisted['paper_id'][0]} is not among the papers that the task lists for this name"
        raise InputError(cause, file, f"under {unlisted['name_key'][0]}")
    return labelled
