"""Score profiles by name, by facet and by confidence, and a labelled collection as a whole."""

import polars as pl

from and_pipeline.engine.memory import part_size
from and_pipeline.engine.run import Run
from and_pipeline.errors import InputError
from and_pipeline.metrics.calibration import accuracy_by_confidence
from and_pipeline.metrics.collection import judge_mentions
from and_pipeline.metrics.facets import describe, score_facets
from and_pipeline.metrics.mentions import score_mentions
from and_pipeline.metrics.snd import score_names, under_names_with_a_pair
from and_pipeline.metrics.summaries import collection_summary, snd_summary
from and_pipeline.readers.labels import MENTION, read_labels
from and_pipeline.readers.whoiswho.task import read_snd_truth
from and_pipeline.resolver.blocking.partition_files import loads_to_predict
from and_pipeline.results.scores.collection import beside_labels
from and_pipeline.results.scores.coverage import coverage
from and_pipeline.results.scores.result import Evaluation, truth_of
from and_pipeline.store.answer import write_both
from and_pipeline.store.locations import as_path
from and_pipeline.store.schemas.evaluation import CONFIDENCE_BANDS, FACETS
from and_pipeline.store.schemas.run import ANSWER_MENTIONS, MENTIONS, NAME_SCORES, PLACEMENT, RECORDS


def evaluate_snd(run: Run) -> Evaluation:
    """Also writes the three tables, without rows where there is no ground truth."""
    answer = ANSWER_MENTIONS.scan(run.out / "mentions.parquet").select(list(PLACEMENT)).rename({"block": "name_key"})
    is_collection = run.params.evaluate.truth != "auto"
    labelled, warnings = _labelled_collection(run, answer) if is_collection else (_labelled_names(run, answer), [])
    folder = run.out / "evaluate"
    if labelled is None or labelled.is_empty():
        for name, table in (("names", NAME_SCORES), ("facets", FACETS), ("confidence", CONFIDENCE_BANDS)):
            write_both(folder, name, table, table.empty())
        return Evaluation()
    if is_collection:
        judged = judge_mentions(labelled)
        named = under_names_with_a_pair(judged)
        scored = score_mentions(named).with_columns(named["right"])
    else:
        judged = scored = score_mentions(labelled)
    by_name = score_names(scored)
    described = scored.join(
        described_mentions(run, scored["name_key", "mention_id"]), on=["name_key", "mention_id"], maintain_order="left"
    )
    write_both(folder, "names", NAME_SCORES, by_name)
    write_both(folder, "facets", FACETS, score_facets(described))
    write_both(folder, "confidence", CONFIDENCE_BANDS, accuracy_by_confidence(judged))
    tables = {
        "Scores by name, worst first": NAME_SCORES.scan(folder / "names.parquet").sort("pairwise_f1", "name_key"),
        "Scores by facet": FACETS.scan(folder / "facets.parquet"),
        "Accuracy by confidence": CONFIDENCE_BANDS.scan(folder / "confidence.parquet"),
    }
    metrics = snd_summary(by_name) if len(by_name) else {}
    if is_collection:
        metrics |= collection_summary(labelled, coverage(answer, labelled, part_size(run.params.engine)))
        # As if under one name, so that the report finds the people who are spread over blocks.
        labelled = labelled.with_columns(name_key=pl.lit(""))
    return Evaluation(metrics, tables, labelled, warnings)


def described_mentions(run: Run, among: pl.DataFrame | None = None) -> pl.DataFrame:
    """`name_key`, `mention_id`, `paper_id` and what the facets look at, for all mentions, or those `among`."""
    parts = []
    # Each load holds whole blocks.
    for load in loads_to_predict(run) or [[]]:
        records = pl.concat([RECORDS.empty().lazy(), *(RECORDS.scan(run.part("block", name)) for name in load)])
        described = describe(records.rename({"block": "name_key"}), "name_key", "mention_id", "paper_id")
        rows = described.with_columns(block_size=pl.len().over("name_key")).collect()
        parts.append(rows if among is None else rows.join(among, on=among.columns, how="semi", maintain_order="left"))
    return pl.concat(parts)


def _labelled_collection(run: Run, answer: pl.LazyFrame) -> tuple[pl.DataFrame, list[str]]:
    """Every labelled mention with its true `author_id`, and warnings."""
    if table := run.params.evaluate.truth_table:
        labels = read_labels(as_path(table), run.params.ingest.encoding)
        return beside_labels(_of_labelled_papers(answer, labels), labels, table)
    mentions = MENTIONS.scan(run.out / "ingest" / "mentions.parquet")
    labels = mentions.select(*MENTION, author_id=run.params.evaluate.truth).drop_nulls().collect(engine="streaming")
    rows = _of_labelled_papers(answer, labels)
    if run.facts("ingest")["task_folder"]:
        # Such a task asks about one author of a paper, so the answer rightly lacks the others.
        labels = labels.join(rows, on=MENTION, how="semi", maintain_order="left")
    return beside_labels(rows, labels, "evaluate.truth")


def _of_labelled_papers(answer: pl.LazyFrame, labels: pl.DataFrame) -> pl.DataFrame:
    return answer.filter(pl.col("paper_id").is_in(labels["paper_id"].unique().implode())).collect(engine="streaming")


def _labelled_names(run: Run, answer: pl.LazyFrame) -> pl.DataFrame | None:
    """The mentions in a WhoIsWho folder's ground truth, with their true `author_id`; None without it."""
    if not (file := truth_of(run)):
        return None
    labelled = read_snd_truth(file).join(
        answer.collect(), on=["name_key", "paper_id"], how="left", maintain_order="left"
    )
    unlisted = labelled.filter(pl.col("profile_id").is_null())
    if len(unlisted):
        cause = f"paper {unlisted['paper_id'][0]} is not among the papers that the task lists for this name"
        raise InputError(cause, file, f"under {unlisted['name_key'][0]}")
    return labelled
