"""A few lines on a result, for a notebook or a prompt."""

from html import escape

import polars as pl

from and_pipeline.results.answer.printable import printable

_PEOPLE, _WARNINGS, _CHARACTERS = 5, 3, 200
_HEADINGS = {
    "name": "Name",
    "papers": "Papers",
    "citations": "Citations",
    "h_index": "h-index",
    "profile_id": "Profile",
}


def summary_text(mentions: pl.DataFrame, profiles: pl.DataFrame, warnings: list[str]) -> str:
    top = ", ".join(f"{_short(name)} ({papers:,})" for name, papers in _top(profiles).select("name", "papers").rows())
    lines = [_totals(mentions, profiles), f"Most papers: {top}", *_first(warnings)]
    return "\n".join(map(printable, lines))


def summary_html(mentions: pl.DataFrame, profiles: pl.DataFrame, warnings: list[str]) -> str:
    top = _top(profiles)
    head = "".join(f"<th>{_HEADINGS[column]}</th>" for column in top.columns)
    rows = "".join(f"<tr>{''.join(f'<td>{escape(_short(value))}</td>' for value in row)}</tr>" for row in top.rows())
    notes = "".join(f"<p>{escape(line)}</p>" for line in _first(warnings))
    # Notebooks would take text between dollar signs for a formula.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{_totals(mentions, profiles)}</b></p>'
        f"<table><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>{notes}</div>"
    )


def _totals(mentions: pl.DataFrame, profiles: pl.DataFrame) -> str:
    return f"{len(profiles):,} people in {len(mentions):,} mentions on {mentions['paper_id'].n_unique():,} papers."


def _top(profiles: pl.DataFrame) -> pl.DataFrame:
    known = [column for column in _HEADINGS if column in ("name", "papers") or profiles[column].count()]
    return profiles.head(_PEOPLE).select(known)


def _first(warnings: list[str]) -> list[str]:
    more = len(warnings) - _WARNINGS
    return [f"Warning: {_short(text)}" for text in warnings[:_WARNINGS]] + [f"{more:,} more in .warnings"] * (more > 0)


def _short(value: object) -> str:
    text = "" if value is None else str(value)
    return text if len(text) <= _CHARACTERS else f"{text[: _CHARACTERS - 1]}…"
