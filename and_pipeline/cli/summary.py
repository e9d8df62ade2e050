"""The few lines that end a command: what was found, and where it is."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from and_pipeline.cli.console import warn

if TYPE_CHECKING:
    from and_pipeline.store.stage_folder import Outcome

_HEADLINE = {
    "pairwise_f1": "pairwise F1",
    "b3_f1": "B³ F1",
    "weighted_f1": "weighted F1",
    "nil_precision": "NIL precision",
    "nil_recall": "NIL recall",
    "weighted_auc": "weighted AUC",
    "map": "MAP",
}
_OF_COLLECTION = ("split", "merged", "top_split", "top_merged", "sure_wrong", "miscalibration")


def print_summary(outcomes: "dict[str, Outcome]", out: Path) -> None:
    for outcome in outcomes.values():
        warn(*outcome.warnings)
        if told := outcome.facts.get("told"):
            typer.echo(told)
    if "evaluate" in outcomes:
        typer.echo(_scores(outcomes["evaluate"].facts["metrics"]))
    published = [name for outcome in outcomes.values() for name in outcome.published if not name.endswith(".parquet")]
    typer.echo(f"In {out}: {', '.join(published)}" if published else f"Written to {out}")


def _scores(metrics: dict[str, Any] | None) -> str:
    if metrics is None:
        return "No ground truth was found, so nothing was scored."
    coverage = metrics.get("coverage", {})
    lines = {
        "Scores": ", ".join(f"{label} {metrics[key]:.3f}" for key, label in _HEADLINE.items() if key in metrics),
        "Whole collection": _of_collection(metrics),
        "Namesakes": coverage.get("namesakes") and _of_collection(metrics, "namesake_"),
        "Matching by name": _of_collection(metrics.get("by_name", {})),
        "Labels": coverage and _covered(coverage),
    }
    return "\n".join(f"{heading}: {figures}" for heading, figures in lines.items() if figures)


def _of_collection(scores: dict[str, Any], prefix: str = "") -> str:
    known = [key for key in _OF_COLLECTION if prefix + key in scores]
    return ", ".join(f"{key} {scores[prefix + key]:{'d' if key.startswith('top_') else '.4f'}}" for key in known)


def _covered(coverage: dict[str, int]) -> str:
    return (
        "on {labelled:,} of {mentions:,} mentions, and on {labelled_under_shared_names:,} of the "
        "{under_shared_names:,} whose name the answer gives to several people. "
        "Of the {people:,} labelled people, {namesakes:,} are namesakes, with {namesake_mentions:,} mentions."
    ).format_map(coverage)
