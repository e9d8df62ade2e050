"""Score anybody's table of mentions against the labels of a whole collection."""

from pathlib import Path

from and_pipeline.evaluation.scoring.scores import Scores
from and_pipeline.metrics.calibration import accuracy_by_confidence
from and_pipeline.metrics.collection import judge_mentions
from and_pipeline.metrics.summaries import collection_summary
from and_pipeline.readers.labels import read_answer, read_labels
from and_pipeline.results.scores.collection import beside_labels
from and_pipeline.results.scores.coverage import coverage
from and_pipeline.store.schemas.evaluation import CONFIDENCE_BANDS


def score_collection(submission: Path, truth: Path, code_page: str | None = None) -> Scores:
    labels, answer = read_labels(truth, code_page), read_answer(submission, code_page)
    rows, warnings = beside_labels(answer, labels, truth)
    scores = Scores(collection_summary(rows, coverage(answer.lazy(), rows)), warnings=warnings)
    if "confidence" in rows.columns:
        scores.tables["confidence"] = CONFIDENCE_BANDS, accuracy_by_confidence(judge_mentions(rows))
    if "name" not in rows.columns:
        scores.warnings.append(f"{submission} has no column name, so namesakes and matching by name were not scored")
    return scores
