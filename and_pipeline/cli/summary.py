"""The few lines that end a command: what was found, and where it is."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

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
_OF_COLLECTION = {"split": ".4f", "merged": ".4f", "top_split": "d", "top_merged": "d", "sure_wrong": ".4f"}


def print_summary(outcomes: "dict[str, Outcome]", out: Path) -> None:
    for outcome in outcomes.values():
        for warning in outcome.warnings:
            typer.echo(f"warning: {warning}", err=True)
        if told := outcome.facts.get("told"):
            typer.echo(told)
    if "evaluate" in outcomes:
        typer.echo(_scores(outcomes["evaluate"].facts["metrics"]))
    published = [name for outcome in outcomes.values() for name in outcome.published if not name.endswith(".parquet")]
    typer.echo(f"In {out}: {', '.join(published)}" if published else f"Written to {out}")


def _scores(metrics: dict[str, Any] | None) -> str:
    if metrics is None:
        return "No ground truth was found, so nothing was scored."
    lines = {
        "Scores": ", ".join(f"{label} {metrics[key]:.3f}" for key, label in _HEADLINE.items() if key in metrics),
        "Whole collection": _of_collection(metrics),
        "Matching by name": _of_collection(metrics.get("by_name", {})),
    }
    return "\n".join(f"{heading}: {figures}" for heading, figures in lines.items() if figures)


def _of_collection(scores: dict[str, Any]) -> str:
    return ", ".join(f"{key} {scores[key]:{form}}" for key, form in _OF_COLLECTION.items() if key in scores)
