"""A registry's report.html. It is made of the present state alone, so nothing that has left can linger in it."""

import os
from functools import partial
from pathlib import Path

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.registry.correcting.claims import corrected_mentions
from and_pipeline.registry.storage.caches.near_misses import read_near_misses
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.mentions import read_mentions, read_records
from and_pipeline.results.questions.first_checks import first_checks, is_quick
from and_pipeline.results.questions.question import Question
from and_pipeline.results.report.content import Subject, report_content
from and_pipeline.results.report.duplicates import PAIR, RECORD_COLUMNS, most_at_stake
from and_pipeline.results.report.page import render_report
from and_pipeline.results.report.profiles import streamed
from and_pipeline.results.writing.rows import count_papers
from and_pipeline.store.params.schema import Params

# Far fewer than in a run, since the report is written after every change.
_SEARCHED_FOR_DUPLICATES = 10_000
_PLACE = ("profile_id", "confidence", "basis")
_UNLISTED = "SELECT 1 FROM mentions WHERE listed_as IS NULL AND +absent IS NULL"


def report_of_registry(
    database: Database, mentions: pl.LazyFrame, profiles: pl.LazyFrame, redirects: pl.DataFrame, at_once: int | None
) -> bytes:
    """From the rows of its `mentions.*` and `profiles.*`, in their order."""
    parted, columns = parted_profiles(database), (*RECORD_COLUMNS, "profile_id")
    near_misses = near_misses_now(database)
    if near_misses is None:
        sizes = streamed(mentions.group_by("block").len("count")).sort("count", "block", descending=[True, False])
        blocks = sizes.filter(pl.col("count") <= _SEARCHED_FOR_DUPLICATES)
        blocks = blocks.filter(pl.col("count").cum_sum() <= _SEARCHED_FOR_DUPLICATES)
        records = read_mentions(database, columns, block=blocks["block"])
    else:
        near_misses = most_at_stake(near_misses.join(parted, on=PAIR, how="anti").lazy(), profiles, at_once)
        records = read_mentions(database, columns, profile_id=pl.concat([near_misses[end] for end in PAIR]))
    (corrections,) = database.execute("SELECT count(*) FROM corrections WHERE undone_at IS NULL").fetchone()
    subject = Subject(
        task="registry",
        is_listed=not database.execute(_UNLISTED).fetchone(),
        papers=count_papers(mentions),
        mentions=mentions,
        profiles=profiles,
        records=records,
        near_misses=near_misses,
        parted=parted,
        redirects=redirects,
        at_once=at_once,
        checks=partial(_checks, database, near_misses is not None),
        notes=[f"Corrections in force: {corrections:,}."],
    )
    return render_report(report_content(subject))


def _checks(database: Database, is_collection: bool, profile_ids: pl.Series) -> pl.DataFrame:
    blocks = read_mentions(database, ["block"], profile_id=profile_ids)["block"]
    places = read_mentions(database, ("block", "profile_id", "confidence", "listed_as"), block=blocks)
    is_seen = (pl.col("listed_as").count().over("block") == 0) & is_collection
    places = places.with_columns(pl.when(is_seen).then("confidence").otherwise(0))
    return first_checks(profile_ids, places, partial(_questions, database))


def _questions(database: Database, blocks: pl.Series) -> tuple[pl.DataFrame, list[Question]] | None:
    # Loaded here, since they bring in the model's libraries, which a report on sure profiles does not need.
    from and_pipeline.registry.people.weighing import stored_resolver
    from and_pipeline.registry.questions import unsettled_questions
    from and_pipeline.resolver.inspection.block_evidence import BlockEvidence

    (file,) = database.execute("SELECT CAST(file AS BLOB) FROM pragma_database_list WHERE name = 'main'").fetchone()
    try:
        resolver = stored_resolver(database, Path(os.fsdecode(file)).parent, Params())
    except InputError:
        # Losing its model must not keep a registry from opening.
        return None
    if not is_quick(resolver):
        return None
    rows = read_records(database, *_PLACE, block=blocks)
    evidence = BlockEvidence(rows.drop("number", *_PLACE), resolver)
    return rows, unsettled_questions(database, evidence, rows.select(_PLACE))


def near_misses_now(database: Database) -> pl.DataFrame | None:
    """Between the profiles in which their mentions are now."""
    if (misses := read_near_misses(database)) is None:
        return None
    placed = read_mentions(database, ("number", "profile_id"), number=pl.concat([misses["left"], misses["right"]]))
    ends = misses.with_columns(pl.col("left", "right").replace_strict(*placed, default=None, return_dtype=pl.String))
    ends = ends.filter(pl.col("left") != pl.col("right"))
    pairs = ends.group_by(left_id=pl.min_horizontal("left", "right"), right_id=pl.max_horizontal("left", "right"))
    return pairs.agg(pl.max("score"))


def parted_profiles(database: Database) -> pl.DataFrame:
    sides = corrected_mentions(database).filter("parts").select("correction", left_id="profile_id").unique()
    pairs = sides.join(sides.rename({"left_id": "right_id"}), on="correction")
    return pairs.filter(pl.col("left_id") < pl.col("right_id")).select(PAIR)
