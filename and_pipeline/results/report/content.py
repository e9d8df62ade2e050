"""All that the report says, as the data that its script draws."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import polars as pl

from and_pipeline.engine.parts import parts_here
from and_pipeline.results.lookup.institutions import FILLERS, SHORT_FORMS
from and_pipeline.results.report import profiles as listing
from and_pipeline.results.report.by_name import Breakdown, against_names
from and_pipeline.results.report.coauthor_map import CANDIDATES, coauthor_map
from and_pipeline.results.report.duplicates import likely_duplicates
from and_pipeline.results.report.mistakes import worst_mistakes
from and_pipeline.results.report.size_limits import within
from and_pipeline.results.scores.result import Evaluation, Tables
from and_pipeline.version import __version__

FORMAT = 1
# Bytes. With up to eighteen small lists, the page stays under 5 MB.
_PROFILES, _SMALL_LIST = 3_000_000, 100_000
# A registry has six of those lists fewer than a run, and this one more.
_REDIRECTS = 6 * _SMALL_LIST
TABLE_ROWS = 500
_SENTENCE = 1_000
# The columns of the tables of doubts and scores that hold profile ids. The page puts names in their place.
_ID_COLUMNS = ("profile_id", "better_profile", "true_profiles", "author_id")


@dataclass(frozen=True)
class Reading:
    """What a run made of its input."""

    files: pl.DataFrame
    rejects: pl.LazyFrame
    merged: int | None


@dataclass(frozen=True)
class Subject:
    """What a report is about. The lazy tables may be of any size; the others are bounded by whoever makes them."""

    task: str
    """That of a run, or `registry`."""
    papers: int
    mentions: pl.LazyFrame
    profiles: pl.LazyFrame
    records: pl.DataFrame
    """Where to look for duplicates: whole blocks, with `profile_id`."""
    near_misses: pl.DataFrame | None = None
    """Where the method gives them: `left_id`, `right_id` and `score`. `records` then holds those profiles."""
    parted: pl.DataFrame | None = None
    """`left_id`, `right_id` of the profiles that somebody has found to be two people, the lower id first."""
    redirects: pl.DataFrame | None = None
    """Of a registry: each `old_profile_id` that has ended, and the `profile_id` that it leads to."""
    method: str = "default"
    is_listed: bool = False
    """Whether it holds only the authors that a WhoIsWho task lists."""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    reading: Reading | None = None
    doubt_tables: Tables = field(default_factory=dict)
    """The first rows of each are shown as they are, under these headings."""
    evaluation: Evaluation = field(default_factory=Evaluation)
    at_once: int | None = None
    """How many mentions may be held at a time, if not all."""
    checks: Callable[[pl.Series], pl.DataFrame] | None = None
    """Gives the `first_checks` of some profiles, where the review page can show them."""


def report_content(subject: Subject) -> dict[str, Any]:
    mentions, profiles, size = subject.mentions, subject.profiles, _length(subject.mentions)
    largest = listing.largest_profiles(profiles)
    top = listing.top_authors(profiles, largest)
    with parts_here(size, subject.at_once) as parts:
        by_name = against_names(mentions, top["profile_id"], parts)
    top = top.join(by_name.counted, on="profile_id", how="left", maintain_order="left")
    if subject.checks:
        top = top.join(subject.checks(top["profile_id"]), on="profile_id", how="left", maintain_order="left")
    drawn, network = coauthor_map(mentions, largest["profile_id"].head(CANDIDATES))
    doubtful = listing.doubtful_profiles(profiles)
    duplicates = likely_duplicates(subject.records, subject.near_misses, subject.parted)
    mistakes = {} if subject.evaluation.labelled is None else worst_mistakes(subject.evaluation.labelled)
    doubts, scores = _first_rows(subject.doubt_tables), _first_rows(subject.evaluation.tables)

    linked = [drawn, top["profile_id"], doubtful["profile_id"], duplicates["left_id"], duplicates["right_id"]]
    linked += [by_name.joined.shown["profile_id"], _of_parts(by_name.split.shown, "profile_id")]
    if mistakes:
        linked += [mistakes["mixed"]["whole_id"], _of_parts(mistakes["spread"], "part_id")]
    linked += [
        _ids_in(table["rows"][name]) for table in doubts + scores for name in _ID_COLUMNS if name in table["rows"]
    ]
    listed = listing.listed_profiles(profiles, mentions, largest, pl.concat(linked), _PROFILES)
    return {
        "format": FORMAT,
        "version": __version__,
        "task": subject.task,
        "method": subject.method,
        "is_listed": subject.is_listed,
        "papers": subject.papers,
        "mentions": size,
        "people": _length(profiles),
        "notes": within(_as_rows(subject.notes), _SMALL_LIST, characters=_SENTENCE),
        "warnings": within(_as_rows(subject.warnings), _SMALL_LIST, characters=_SENTENCE),
        **(_of_reading(subject.reading) if subject.reading else {}),
        "can_review": subject.checks is not None,
        "institutions": {"fillers": FILLERS, "short_forms": SHORT_FORMS},
        "top": within(top, _SMALL_LIST),
        "joined": _of_breakdown(by_name.joined),
        "split": _of_breakdown(by_name.split),
        "map": {**network, "people": within(drawn.to_frame(), _SMALL_LIST)},
        "sizes": listing.size_counts(profiles),
        "confidences": listing.confidence_counts(mentions),
        "doubtful": within(doubtful, _SMALL_LIST),
        "duplicates": within(duplicates, _SMALL_LIST),
        "searched_for_duplicates": len(subject.records) if subject.near_misses is None else None,
        "metrics": subject.evaluation.metrics,
        "id_columns": _ID_COLUMNS,
        "doubt_tables": [table | {"rows": within(table["rows"], _SMALL_LIST)} for table in doubts],
        "score_tables": [table | {"rows": within(table["rows"], _SMALL_LIST)} for table in scores],
        "mistakes": {kind: within(rows, _SMALL_LIST) for kind, rows in mistakes.items()},
        "profiles": within(listed, _PROFILES),
        **({} if subject.redirects is None else _of_redirects(subject.redirects, listed["profile_id"])),
    }


def _of_redirects(redirects: pl.DataFrame, listed: pl.Series) -> dict[str, Any]:
    to_listed_first = redirects.sort(~pl.col("profile_id").is_in(listed.implode()), maintain_order=True)
    return {"redirect_count": len(redirects), "redirects": within(to_listed_first, _REDIRECTS)}


def _of_reading(reading: Reading) -> dict[str, Any]:
    return {
        "merged": reading.merged,
        "rejected": _length(reading.rejects),
        "file_count": len(reading.files),
        "files": within(reading.files.head(TABLE_ROWS), _SMALL_LIST),
        "rejects": within(reading.rejects.head(TABLE_ROWS).collect(), _SMALL_LIST),
    }


def _of_breakdown(wholes: Breakdown) -> dict[str, Any]:
    return vars(wholes) | {"shown": within(wholes.shown, _SMALL_LIST)}


def _of_parts(wholes: pl.DataFrame, column: str) -> pl.Series:
    return wholes["parts"].explode().struct.field(column).drop_nulls()


def _ids_in(column: pl.Series) -> pl.Series:
    return (column.explode() if column.dtype == pl.List else column).drop_nulls()


def _length(rows: pl.LazyFrame) -> int:
    return int(listing.streamed(rows.select(pl.len())).item())


def _as_rows(sentences: list[str]) -> pl.DataFrame:
    return pl.DataFrame({"text": sentences}, {"text": pl.String})


def _first_rows(tables: Tables) -> list[dict[str, Any]]:
    return [
        {"heading": heading, "total": _length(rows), "rows": listing.streamed(rows.head(TABLE_ROWS))}
        for heading, rows in tables.items()
    ]
