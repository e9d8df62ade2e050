"""Let the people on the staff list claim the profiles, and the mentions, that are theirs."""

from dataclasses import dataclass, field

import polars as pl

from and_pipeline.registry.correcting.claims import placed_by_people
from and_pipeline.registry.people.external_ids import STAFF_LIST, join_profiles, read_external_ids
from and_pipeline.registry.people.finding import BY_NAME
from and_pipeline.registry.people.weighing import CANDIDATES, OpenRegistry, weigh_staff
from and_pipeline.registry.storage.blocks import touch_blocks
from and_pipeline.registry.storage.database import Database, overwrite
from and_pipeline.registry.storage.logs.changes import log_changes
from and_pipeline.registry.storage.mentions import profiles_of_staff, read_mentions
from and_pipeline.registry.storage.profile_ids import after_moves
from and_pipeline.store.answer import MODEL, SOURCE, STAFF


@dataclass
class Claims:
    claimed: dict[str, str] = field(default_factory=dict)
    """Each profile that went to a person."""
    refused: dict[str, str] = field(default_factory=dict)
    """Each profile that has somebody's identifier, and cannot be theirs."""


def claim_profiles(database: Database, found: pl.DataFrame) -> Claims:
    """Each profile with mentions that were `found` goes to the person whom it fits best."""
    external_ids, claims = read_external_ids(database), Claims()
    elsewhere = found.filter(pl.col("profile_id") != pl.col("person"))
    bids = elsewhere.group_by("profile_id", "person").agg(pl.col("by").min(), pl.len())
    bids = bids.sort("by", "len", "profile_id", "person", descending=[False, True, False, False])
    for profile_id, person, by in bids.select("profile_id", "person", "by").iter_rows():
        if profile_id not in claims.claimed and STAFF_LIST not in external_ids[profile_id]:
            if join_profiles(database, profile_id, person, external_ids):
                claims.claimed[profile_id] = person
                claims.refused.pop(profile_id, None)
            elif by != BY_NAME:
                claims.refused.setdefault(profile_id, person)
    _take_own_mentions(database, found)
    return claims


def claim_by_name(
    registry: OpenRegistry, people: pl.Series, anew: pl.Series, placed: pl.Series
) -> tuple[Claims, pl.DataFrame]:
    """As `weigh_staff` finds them. Whoever has gained a profile is weighed again with it. Also gives the CANDIDATES."""
    claims, candidates, threshold = Claims(), CANDIDATES.to_frame(), registry.resolver.params.cluster.threshold
    while len(people):
        found, weighed = weigh_staff(registry, people, anew, placed)
        claimed = claim_profiles(registry.database, found).claimed
        claims.claimed |= claimed
        candidates = candidates if len(candidates) else weighed
        has_gained, is_free = pl.col("person").is_in([*claimed.values()]), ~pl.col("profile_id").is_in([*claimed])
        people = weighed.filter(has_gained, is_free, pl.col("score") > threshold)["person"].unique()
    return claims, candidates.with_columns(pl.col("profile_id").replace(claims.claimed))


def bound_confidences(database: Database, placed: pl.Series) -> None:
    """A mention that has joined someone who was found by name is no surer theirs than the surest that was found."""
    columns = ("number", "profile_id", "confidence", "basis")
    rows = read_mentions(database, columns, profile_id=profiles_of_staff(database))
    is_new = pl.col("number").is_in(placed.implode()) & (pl.col("basis") == MODEL)
    rows = rows.with_columns(most=pl.col("confidence").filter(~is_new).max().over("profile_id"))
    too_sure = rows.filter(is_new, pl.col("confidence") > pl.col("most"))
    overwrite(database, "mentions", too_sure.select("number", confidence="most").sort("number"))


def _take_own_mentions(database: Database, found: pl.DataFrame) -> None:
    """The model may have taken two people on the list for one. What the list says of them knows better."""
    columns = ("number", "mention_id", "paper", "block", "profile_id", "confidence", "basis")
    rows = found.drop("profile_id").join(read_mentions(database, columns, number=found["number"]), on="number")
    rows = rows.with_columns(is_surer=pl.col("confidence") > pl.col("confidence_right"))
    staff = profiles_of_staff(database)
    by_source = rows.filter(pl.col("profile_id") == pl.col("person"), basis=SOURCE, by=BY_NAME)
    overwrite(database, "mentions", by_source.select("number", "confidence"))
    rows = rows.filter(pl.col("basis").is_in([MODEL, STAFF]), pl.col("profile_id").is_in(staff.implode()))
    theirs = read_mentions(database, ("paper", "profile_id"), profile_id=rows["person"].unique())
    moved = rows.join(theirs, left_on=["paper", "person"], right_on=["paper", "profile_id"], how="anti")
    moved = moved.join(placed_by_people(database), on="number", how="anti").sort("number")
    own = pl.concat(
        [moved, rows.filter(pl.col("profile_id") == pl.col("person"), (pl.col("basis") == MODEL) | pl.col("is_surer"))]
    )
    overwrite(
        database, "mentions", own.select("number", profile_id="person", confidence="confidence", basis=pl.lit(STAFF))
    )
    log_changes(database, moved, "profile_id", "person")
    after_moves(database, moved.select("number", "profile_id").iter_rows())
    touch_blocks(database, own["block"].unique().sort())
