"""Profiles as reviewers know them: by the person's name, and never by an id alone."""

from typing import Any

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.registry import Registry
from and_pipeline.registry.storage.mentions import STAFF_ENTRY, read_rows
from and_pipeline.registry.storage.views import list_blocks
from and_pipeline.resolver.profiles.summary import summarise_profiles
from and_pipeline.results.answer.interface import Answer
from and_pipeline.results.lookup.search import find
from and_pipeline.review.blocks.cache import Placement
from and_pipeline.review.blocks.whole_profiles import ShownBlock

_PEOPLE_FOUND = 12
_OF_AN_ENTRY = ("profile_id", "name", "org", "orcid")
SAID = (*_OF_AN_ENTRY, "paper_id")


def people_of(registry: Registry, shown: ShownBlock, placement: Placement) -> dict[str, dict[str, Any]]:
    """Each profile's `name` and `orcid`, and whether it `is_voted`, and so has no id yet."""
    people = summed_up(as_said(registry, shown, placement))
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


def search(answer: Answer, registry: Registry, text: str) -> list[dict[str, Any]]:
    """A row per name, with those of its `people` whom `show` finds. Staff without papers are under no `block`."""
    found = find(answer, text, first=_PEOPLE_FOUND)
    rows = answer.appearances("profile_id", list(found.fits))
    papers = rows.drop_nulls("mention_id")
    # A profile may reach into several blocks. It opens where the paper that was sought is, or else most of it.
    homes = papers.group_by("profile_id", "block").agg(
        pl.len(), sought=pl.col("mention_id").is_in(found.mentions).any()
    )
    homes = homes.sort("sought", "len", "block", descending=[True, True, False]).unique("profile_id", keep="first")
    people = summed_up(rows).select("profile_id", "name", "papers", org=pl.col("organisations").list.first())
    people = people.join(homes.select("profile_id", "block"), on="profile_id", how="left")
    by_id = {person["profile_id"]: person for person in people.to_dicts()}

    blocks = homes["block"].unique().to_list()
    with registry.reading() as database:
        names = {row["block"]: row for row in list_blocks(database, blocks).drop("revision").to_dicts()}
    placed = answer.mentions(("block", "profile_id"), "block", pl.Series(blocks, dtype=pl.String))
    profiles = dict(placed.group_by("block").agg(pl.col("profile_id").n_unique()).iter_rows())
    listed: dict[str | None, dict[str, Any]] = {}
    for rank, person in enumerate(by_id[each] for each in found.fits if each in by_id):
        block = person.pop("block")
        name = names.get(block, {"block": None, "name": person["name"], "mentions": 0})
        row = listed.setdefault(block, name | {"profiles": profiles.get(block, 0), "people": []})
        row["people"].append(person | {"rank": rank})
        row["is_cut_short"] = found.is_cut_short
    return list(listed.values())


def summed_up(rows: pl.DataFrame) -> pl.DataFrame:
    unknown = {"year": pl.Int32, "confidence": pl.Float64}
    return summarise_profiles(rows.select(*SAID, **{name: pl.lit(None, kind) for name, kind in unknown.items()}))
