"""All that the report says, as the data that its script draws."""

from dataclasses import dataclass
from typing import Any

import polars as pl

from and_pipeline.evaluation.result import Evaluation
from and_pipeline.report import profiles as listing
from and_pipeline.report.budget import within
from and_pipeline.report.duplicates import likely_duplicates
from and_pipeline.report.mistakes import worst_mistakes
from and_pipeline.version import __version__

FORMAT = 1
# Bytes. With a dozen small lists, the page stays under 5 MB.
_PROFILES, _SMALL_LIST = 3_200_000, 100_000
_TABLE_ROWS = 500
_SENTENCE = 1_000


@dataclass(frozen=True)
class Subject:
    """What a report is about. The lazy tables may be of any size; the others are bounded by whoever makes them."""

    about: dict[str, Any]
    """`task`, `method`, and how many `papers` were read and how many records `merged` and `rejected`."""
    notes: list[str]
    warnings: list[str]
    files: pl.DataFrame
    rejects: pl.LazyFrame
    papers: pl.LazyFrame
    mentions: pl.LazyFrame
    profiles: pl.LazyFrame
    records: pl.DataFrame
    """Where to look for duplicates: whole blocks, with `profile_id`."""
    doubt_tables: dict[str, pl.LazyFrame]
    """The first rows of each are shown as they are, under these headings."""
    evaluation: Evaluation
    near_misses: pl.DataFrame | None = None
    """Where the method gives them: `left_id`, `right_id` and `score`. `records` then holds those profiles."""


def report_content(subject: Subject) -> dict[str, Any]:
    doubtful = listing.doubtful_profiles(subject.profiles)
    duplicates = likely_duplicates(subject.records, subject.near_misses)
    mistakes = {} if subject.evaluation.labelled is None else worst_mistakes(subject.evaluation.labelled)
    linked = [doubtful["profile_id"], duplicates["left_id"], duplicates["right_id"]]
    if mistakes:
        spread_over = mistakes["spread"]["parts"].explode().struct.field("part_id")
        linked += [mistakes["mixed"]["whole_id"], spread_over.drop_nulls()]
    listed = listing.listed_profiles(subject.profiles, subject.mentions, subject.papers, pl.concat(linked))
    return {
        "format": FORMAT,
        "version": __version__,
        **subject.about,
        "mentions": _length(subject.mentions),
        "people": _length(subject.profiles),
        "notes": within(_as_rows(subject.notes), _SMALL_LIST, characters=_SENTENCE),
        "warnings": within(_as_rows(subject.warnings), _SMALL_LIST, characters=_SENTENCE),
        "file_count": len(subject.files),
        "files": within(subject.files.head(_TABLE_ROWS), _SMALL_LIST),
        "rejects": within(subject.rejects.head(_TABLE_ROWS).collect(), _SMALL_LIST),
        "sizes": listing.size_counts(subject.profiles),
        "confidences": listing.confidence_counts(subject.mentions),
        "doubtful": within(doubtful, _SMALL_LIST),
        "duplicates": within(duplicates, _SMALL_LIST),
        "searched_for_duplicates": len(subject.records) if subject.near_misses is None else 0,
        "metrics": subject.evaluation.metrics,
        "doubt_tables": _first_rows(subject.doubt_tables),
        "score_tables": _first_rows(subject.evaluation.tables),
        "mistakes": {kind: within(rows, _SMALL_LIST) for kind, rows in mistakes.items()},
        "profiles": within(listed, _PROFILES),
    }


def _length(rows: pl.LazyFrame) -> int:
    return int(rows.select(pl.len()).collect().item())


def _as_rows(sentences: list[str]) -> pl.DataFrame:
    return pl.DataFrame({"text": sentences}, {"text": pl.String})


def _first_rows(tables: dict[str, pl.LazyFrame]) -> list[dict[str, Any]]:
    return [
        {
            "heading": heading,
            "total": _length(rows),
            "rows": within(listing.streamed(rows.head(_TABLE_ROWS)), _SMALL_LIST),
        }
        for heading, rows in tables.items()
    ]
