"""Profiles as reviewers know them: by the person's name, and never by an id alone."""

from typing import Any

import polars as pl

from and_pipeline.answers.interface import Answer
from and_pipeline.lookup.finding import find
from and_pipeline.profiles.summary import summarise_profiles
from and_pipeline.registry import Registry
from and_pipeline.registry.storage.views import appearances_outside, list_blocks
from and_pipeline.review.blocks.cache import Block, Placement

_PEOPLE_FOUND = 12
_SAID = ("profile_id", "name", "org", "orcid")


def people_of(registry: Registry, block: Block, placement: Placement) -> dict[str, dict[str, Any]]:
    """Each profile's `name` and `orcid`, with what the staff list and its papers under other names say."""
    here = block.papers.records.with_columns(profile_id=pl.Series(placement, dtype=pl.String)).drop_nulls("profile_id")
    with registry.reading() as database:
        elsewhere = appearances_outside(database, block.key, here["profile_id"].unique().to_list())
    rows = pl.concat([here.select(_SAID), elsewhere.select(_SAID)])
    return {row.pop("profile_id"): row for row in _summed_up(rows).select("profile_id", "name", "orcid").to_dicts()}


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
    people = _summed_up(rows).select("profile_id", "name", org=pl.col("organisations").list.first())
    people = people.join(papers.group_by("profile_id").len("papers"), on="profile_id", how="left").fill_null(0)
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


def _summed_up(rows: pl.DataFrame) -> pl.DataFrame:
    unknown = {"paper_id": pl.String, "year": pl.Int32, "confidence": pl.Float64}
    return summarise_profiles(rows.select(*_SAID, **{name: pl.lit(None, kind) for name, kind in unknown.items()}))
