"""Profiles as reviewers know them: by the person's name, and never by an id alone."""

from typing import Any

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.registry import Registry
from and_pipeline.registry.correcting.names import given_names
from and_pipeline.registry.storage.mentions import STAFF_ENTRY, read_rows
from and_pipeline.resolver.profiles.summary import summarise_profiles
from and_pipeline.results.answer.interface import Answer
from and_pipeline.results.lookup.name_match import Fit
from and_pipeline.results.lookup.search import find
from and_pipeline.review.blocks.cache import Placement
from and_pipeline.review.blocks.whole_profiles import ShownBlock

_OF_AN_ENTRY = ("profile_id", "name", "org", "orcid")
SAID = (*_OF_AN_ENTRY, "paper_id")


def people_of(registry: Registry, shown: ShownBlock, placement: Placement) -> dict[str, dict[str, Any]]:
    """Each profile's `name` and `orcid`, and whether it `is_voted`, and so has no id yet."""
    with registry.reading() as database:
        given = given_names(database)
    people = summed_up(as_said(registry, shown, placement), given)
    is_voted = ~pl.col("profile_id").is_in(shown.places["profile_id"].implode())
    rows = people.select("profile_id", "name", "orcid", is_voted=is_voted).to_dicts()
    return {row.pop("profile_id"): row for row in rows}


def as_said(registry: Registry, shown: ShownBlock, placement: Placement) -> pl.DataFrame:
    """The records that have a profile, and the entries of those profiles on the staff list."""
    placed = shown.papers.records.select(*SAID[1:], "mention_id", "title")
    placed = placed.with_columns(profile_id=pl.Series(placement, dtype=pl.String)).drop_nulls("profile_id")
    with registry.reading() as database:
        entries = read_rows(database, _OF_AN_ENTRY, profile_id=placed["profile_id"], absent=[STAFF_ENTRY])
    return pl.concat([placed, entries], how="diagonal")


def locate_profile(answer: Answer, wanted: str, block: str | None) -> dict[str, Any]:
    """The `profile` that this id leads to, and a `mention` of it: under `block`, or else under its main name."""
    current = answer.current_id(wanted)
    papers = answer.appearances("profile_id", [current]).drop_nulls("mention_id")
    if papers.is_empty():
        raise InputError(f"there is no profile {wanted}")
    order = pl.col("block").ne_missing(block), -pl.len().over("block").cast(pl.Int64), "block", "mention_id"
    return papers.sort(order).select("block", profile="profile_id", mention="mention_id").row(0, named=True)


def search(answer: Answer, registry: Registry, text: str, first: int) -> dict[str, Any]:
    """The `first` of the `people` whom `show` finds, and then those whose names only start so.

    `count` is of the former, and `is_cut_short` if there are more. Staff without papers are under no `block`.
    """
    with registry.reading() as database:
        given, entries = given_names(database), read_rows(database, ("profile_id", "name"), absent=[STAFF_ENTRY])
    found = find(answer, text, first=first, renamed=given.join(entries, on=entries.columns, how="anti"))
    wanted = list(found.fits)[:first]
    rows = answer.appearances("profile_id", wanted)
    papers = rows.drop_nulls("mention_id")
    # A profile may reach into several blocks. It opens where the paper that was sought is, or else most of it.
    homes = papers.group_by("profile_id", "block").agg(
        pl.len(), sought=pl.col("mention_id").is_in(found.mentions).any()
    )
    homes = homes.sort("sought", "len", "block", descending=[True, True, False]).unique("profile_id", keep="first")
    people = summed_up(rows, given).select("profile_id", "name", "papers", org=pl.col("organisations").list.first())
    people = people.join(homes.select("profile_id", "block"), on="profile_id", how="left")
    by_id = {person["profile_id"]: person for person in people.to_dicts()}
    return {
        "people": [
            by_id[each] | {"is_part": found.fits[each] is Fit.PART, "affiliation": found.affiliations.get(each)}
            for each in wanted
            if each in by_id
        ],
        "count": sum(fit < Fit.PART for fit in found.fits.values()),
        "is_cut_short": found.is_cut_short,
        "has_more": found.is_cut_short or len(found.fits) > first,
        "notes": found.notes,
    }


def summed_up(rows: pl.DataFrame, given: pl.DataFrame) -> pl.DataFrame:
    """Each profile under its name among the `given_names`, if it has one."""
    unknown = {"year": pl.Int32, "confidence": pl.Float64}
    people = summarise_profiles(rows.select(*SAID, **{name: pl.lit(None, kind) for name, kind in unknown.items()}))
    return people.update(given, on="profile_id")
