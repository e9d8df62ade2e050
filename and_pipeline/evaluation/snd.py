"""Score profiles by name, by facet and by confidence."""

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.evaluation.result import Evaluation, truth_of
from and_pipeline.metrics.calibration import accuracy_by_confidence
from and_pipeline.metrics.facets import describe, score_facets
from and_pipeline.metrics.mentions import score_mentions
from and_pipeline.metrics.snd import score_names
from and_pipeline.metrics.summaries import snd_summary
from and_pipeline.readers.whoiswho.task import read_snd_truth
from and_pipeline.resolving.stored import scan_records
from and_pipeline.runs.run import Run
from and_pipeline.store.answer import write_both
from and_pipeline.store.evaluation_tables import CONFIDENCE_BANDS, FACETS
from and_pipeline.store.tables import ANSWER_MENTIONS, MENTIONS, NAME_SCORES


def evaluate_snd(run: Run) -> Evaluation:
    """Also writes the three tables, without rows where there is no ground truth."""
    labelled, folder = _labelled_answer(run), run.out / "evaluate"
    if labelled is None or labelled.is_empty():
        for name, table in (("names", NAME_SCORES), ("facets", FACETS), ("confidence", CONFIDENCE_BANDS)):
            write_both(folder, name, table, table.empty())
        return Evaluation()
    by_name, scored = score_names(labelled), score_mentions(labelled)
    described = scored.join(described_mentions(run), on=["name_key", "mention_id"], maintain_order="left")
    write_both(folder, "names", NAME_SCORES, by_name)
    write_both(folder, "facets", FACETS, score_facets(described))
    write_both(folder, "confidence", CONFIDENCE_BANDS, accuracy_by_confidence(scored))
    tables = {
        "Scores by name, worst first": NAME_SCORES.scan(folder / "names.parquet").sort("pairwise_f1", "name_key"),
        "Scores by facet": FACETS.scan(folder / "facets.parquet"),
        "Accuracy by confidence": CONFIDENCE_BANDS.scan(folder / "confidence.parquet"),
    }
    return Evaluation(snd_summary(by_name), tables, labelled)


def described_mentions(run: Run) -> pl.DataFrame:
    """`name_key`, `mention_id`, `paper_id` and what the facets look at, for each mention to resolve."""
    records = scan_records(run, train=False).rename({"block": "name_key"})
    described = describe(records, "name_key", "mention_id", "paper_id")
    return described.with_columns(block_size=pl.len().over("name_key")).collect()


def _labelled_answer(run: Run) -> pl.DataFrame | None:
    """The answer's mentions that have a true `author_id`, with `name_key`; None without ground truth."""
    answer = ANSWER_MENTIONS.read(run.out / "mentions.parquet").rename({"block": "name_key"})
    if (column := run.params.evaluate.truth) != "auto":
        truth = MENTIONS.scan(run.out / "ingest" / "mentions.parquet").select("mention_id", author_id=column)
        labelled = answer.join(truth.drop_nulls().collect(), on="mention_id")
        # A name with no true pair scores zero whatever the answer, and most names of an export are such.
        return labelled.filter((pl.col("author_id").n_unique() < pl.len()).over("name_key"))
    if not (file := truth_of(run)):
        return None
    labelled = read_snd_truth(file).join(answer, on=["name_key", "paper_id"], how="left", maintain_order="left")
    unlisted = labelled.filter(pl.col("profile_id").is_null())
    if len(unlisted):
        cause = f"paper {unlisted['paper_id'][0]} is not among the papers that the task lists for this name"
        raise InputError(cause, file, f"under {unlisted['name_key'][0]}")
    return labelled
