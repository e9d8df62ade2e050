"""A benchmark's rows as JSON, CSV and Markdown."""

import json
import re
from itertools import groupby
from pathlib import Path
from typing import Any

import polars as pl

from and_pipeline.evaluation.benchmark.entries import OTHER_SETS
from and_pipeline.store.atomic import write_bytes, write_json
from and_pipeline.store.csv_files import write_csv
from and_pipeline.store.versions import read_versioned_json

FORMAT = 2
Row = dict[str, Any]

# The first of each task ranks its rows.
_MEASURES = {
    "snd": {"pairwise_f1": "Pairwise F1", "b3_f1": "B³ F1"},
    "rnd": {"weighted_f1": "Weighted F1"},
    "ind": {"weighted_auc": "Weighted AUC", "map": "MAP"},
}
# In format 1, IND's `map` took the wrong papers as positives. It is another measure, so it has another column.
_FORMER_MAP = "outlier_map"
_IDENTITY = ("task", "set", "method", "model", "without")


def read_row(file: Path) -> Row:
    row = read_versioned_json(file, FORMAT)
    if row["format"] == 1 and "map" in (row["metrics"] or {}):
        row["metrics"][_FORMER_MAP] = row["metrics"].pop("map")
    return row


def write_leaderboard(out: Path, rows: list[Row]) -> None:
    ranked = sorted((row | {"change": _change(row, rows)} for row in rows), key=_rank)
    shown = [{key: value for key, value in row.items() if key not in ("format", "key")} for row in ranked]
    write_json(out / "leaderboard.json", {"format": FORMAT, "rows": shown})
    write_csv(out / "leaderboard.csv", pl.DataFrame([_flat(row) for row in ranked], infer_schema_length=None))
    tables = [_table(task, name, list(of_set)) for (task, name), of_set in groupby(ranked, lambda row: _rank(row)[:2])]
    machines = "; ".join(sorted({row["machine"] for row in rows}))
    note = f"In brackets: 95% intervals over names. Time is that of the whole run from a cold cache, on {machines}."
    write_bytes(out / "leaderboard.md", "\n\n".join(["# Leaderboard", note, *tables]).encode() + b"\n")


def headline(row: Row) -> float | None:
    return (row["metrics"] or {}).get(next(iter(_MEASURES[row["task"]])))


def _rank(row: Row) -> tuple[str, str, bool, float, str]:
    return row["task"], row["set"], row["status"] != "done", -(headline(row) or 0), row["folder"]


def _change(row: Row, rows: list[Row]) -> float | None:
    """Of a knockout against the same model, and of a left-out set against the method's best plain row there."""
    left_out, own = row["model"] == OTHER_SETS, headline(row)
    alike = ("task", "set", "method", "settings", "without" if left_out else "model")
    plain = [
        score
        for other in rows
        if all(other[key] == row[key] for key in alike) and (score := headline(other)) is not None
        if (other["model"] != OTHER_SETS if left_out else row["without"] and not other["without"])
    ]
    return round(own - max(plain), 6) if plain and own is not None else None


def _flat(row: Row) -> dict[str, Any]:
    metrics = row["metrics"] or {}
    flat = {key: row[key] or None for key in (*_IDENTITY, "status")}
    for measure in _MEASURES[row["task"]]:
        bounds = metrics.get("interval", {}).get(measure, {})
        flat |= {measure: metrics.get(measure)} | {f"{measure}_{end}": value for end, value in bounds.items()}
    flat |= {_FORMER_MAP: metrics[_FORMER_MAP]} if _FORMER_MAP in metrics else {}
    flat |= {key: row[key] for key in ("change", "seconds", "peak_memory_mb", "training_seconds", "error")}
    flat["settings"] = _settings(row) or None
    return flat | {f"{stage}_stage_seconds": seconds for stage, seconds in (row["stage_seconds"] or {}).items()}


def _settings(row: Row) -> str:
    return " ".join(f"{key}={json.dumps(value, ensure_ascii=False)}" for key, value in row["settings"].items())


def _table(task: str, name: str, rows: list[Row]) -> str:
    cells = [_cells(row) for row in rows]
    headers = [header for header in cells[0] if any(row[header] for row in cells)]
    lines = [headers, ["---"] * len(headers), *([row[header] for header in headers] for row in cells)]
    return f"## {task.upper()} on {_as_text(name)}\n\n" + "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _cells(row: Row) -> dict[str, str]:
    def number(key: str, layout: str) -> str:
        return "" if row[key] is None else format(row[key], layout)

    return {
        "Method": _as_text(row["method"]),
        "Model": _as_text(row["model"]),
        "Without": row["without"],
        **{label: _figure(row["metrics"], measure) for measure, label in _MEASURES[row["task"]].items()},
        "MAP of the wrong papers": _figure(row["metrics"], _FORMER_MAP),
        "Change": number("change", "+.3f"),
        "Seconds": number("seconds", ",.1f"),
        "Peak MB": number("peak_memory_mb", ","),
        "Seconds by stage": ", ".join(f"{stage} {took:.1f}" for stage, took in (row["stage_seconds"] or {}).items()),
        "Settings": _as_text(_settings(row)),
        "Status": "" if row["status"] == "done" else _as_text(f"failed: {row['error']}"),
    }


def _figure(metrics: dict[str, Any] | None, measure: str) -> str:
    if not metrics or measure not in metrics:
        return ""
    bounds = metrics.get("interval", {}).get(measure)
    return f"{metrics[measure]:.3f}" + (f" ({bounds['low']:.3f} to {bounds['high']:.3f})" if bounds else "")


def _as_text(text: str) -> str:
    return re.sub(r"([\\|<\[`*])", r"\\\1", " ".join(text.split()))
