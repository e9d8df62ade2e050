"""Let the people on the staff list claim the profiles, and the mentions, that are theirs."""

import polars as pl

from and_pipeline.registry.correcting.claims import corrected_mentions
from and_pipeline.registry.people.external_ids import STAFF_LIST, join_profiles, read_external_ids
from and_pipeline.registry.people.finding import BY_NAME, CONFIDENCE, find_staff
from and_pipeline.registry.storage.blocks import touch_blocks
from and_pipeline.registry.storage.database import Database, overwrite
from and_pipeline.registry.storage.logs.changes import log_changes
from and_pipeline.registry.storage.mentions import STAFF_ENTRY, profiles_of_staff, read_mentions, read_rows
from and_pipeline.registry.storage.profile_ids import after_moves, follow_mentions, revive_last_holder
from and_pipeline.resolver.models.bundle import builtin_name_words
from and_pipeline.resolver.names.nearness import DIFFERENT, standings
from and_pipeline.store.answer import MODEL, SOURCE, STAFF


def claim_profiles(database: Database, found: pl.DataFrame, world: pl.DataFrame) -> tuple[int, list[str]]:
    """Each profile with mentions that were `found` goes to the person whom it fits best. Counts them, and warns."""
    external_ids = read_external_ids(database)
    elsewhere = found.filter(pl.col("profile_id") != pl.col("person"))
    bids = elsewhere.group_by("profile_id", "person").agg(pl.col("by").min(), pl.len())
    bids = bids.sort("by", "len", "profile_id", "person", descending=[False, True, False, False])
    bids = bids.join(
        _under_other_names(database, bids, world), on=["profile_id", "person"], how="anti", maintain_order="left"
    )
    claimed, refused = set(), dict[str, str]()
    for profile_id, person in bids.select("profile_id", "person").iter_rows():
        if profile_id not in claimed and STAFF_LIST not in external_ids[profile_id]:
            if join_profiles(database, profile_id, person, external_ids):
                claimed.add(profile_id)
            else:
                refused.setdefault(profile_id, person)
    _take_own_mentions(database, found)
    left = sorted(f"{profile_id} for {person}" for profile_id, person in refused.items() if profile_id not in claimed)
    cause = "fit someone on the staff list, but an ORCID, an author id, a shared paper or a correction keeps them apart"
    return len(claimed), [f"{len(left):,} profiles {cause}, such as {left[0]}"] if left else []


def claim_again(database: Database, correction: int) -> None:
    """After an undo, which may have taken away the very mentions by which someone on the list claimed a profile."""
    if profiles_of_staff(database).is_empty():
        return
    world = builtin_name_words()
    query = "SELECT mention FROM corrected WHERE correction = ? AND moved"
    moved = read_mentions(
        database, ("number", "block"), number=[each for (each,) in database.execute(query, (correction,))]
    )
    in_blocks = find_staff(database, world, moved["block"].unique())
    bereft = in_blocks.join(moved, on="number", how="semi").filter(pl.col("profile_id") != pl.col("person"))
    released = [_release(database, person, world) for person in bereft["person"].unique().sort()]
    if any(released):
        in_blocks = find_staff(database, world, moved["block"].unique())
    claim_profiles(database, in_blocks.join(bereft, on="person", how="semi"), world)


def _release(database: Database, person: str, world: pl.DataFrame) -> bool:
    """If nothing ties their mentions to the person any more, these have the id again that they had before."""
    rows = read_rows(database, ("number", "mention_id", "block", "basis", "absent"), profile_id=[person])
    is_decided = len(rows.filter(basis=SOURCE)) or len(rows.join(corrected_mentions(database), on="number"))
    rows = rows.filter(pl.col("absent").ne_missing(STAFF_ENTRY))
    if is_decided or len(find_staff(database, world, rows["block"].unique()).filter(profile_id=person, person=person)):
        return False
    if earlier := revive_last_holder(database, person, rows["number"]):
        overwrite(database, "mentions", rows.select("number", profile_id=pl.lit(earlier), basis=pl.lit(MODEL)))
        seen = rows.filter(pl.col("absent").is_null()).with_columns(old=pl.lit(person), new=pl.lit(earlier))
        log_changes(database, seen, "old", "new")
        follow_mentions(database, rows["number"])
        touch_blocks(database, seen["block"].unique().sort())
    return bool(earlier)


def _under_other_names(database: Database, bids: pl.DataFrame, world: pl.DataFrame) -> pl.DataFrame:
    """The bids by name for a profile that an initial let in: M. Telvane fits Mara, but not if she is also Milo."""
    bids = bids.filter(by=BY_NAME)
    theirs = read_mentions(database, ("profile_id", "form"), profile_id=bids["profile_id"]).unique()
    own = read_rows(database, ("profile_id", "form"), absent=[STAFF_ENTRY]).rename({"profile_id": "person"})
    pairs = bids.join(theirs, on="profile_id").join(own, on="person")
    pairs = pairs.with_columns(differs=standings(pairs["form"], pairs["form_right"], world) == DIFFERENT)
    return pairs.filter(pl.col("differs").all().over("profile_id", "person", "form"))


def _take_own_mentions(database: Database, found: pl.DataFrame) -> None:
    """The model may have taken two people on the list for one. Their ORCIDs, addresses and affiliations know better."""
    columns = ("number", "mention_id", "paper", "block", "profile_id", "basis")
    rows = read_mentions(database, columns, number=found["number"]).join(found.drop("profile_id"), on="number")
    staff = profiles_of_staff(database)
    rows = rows.filter(pl.col("basis").is_in([MODEL, STAFF]), pl.col("profile_id").is_in(staff.implode()))
    theirs = read_mentions(database, ("paper", "profile_id"), profile_id=rows["person"].unique())
    moved = rows.join(theirs, left_on=["paper", "person"], right_on=["paper", "profile_id"], how="anti")
    moved = moved.join(corrected_mentions(database), on="number", how="anti").sort("number")
    own = pl.concat([moved, rows.filter(pl.col("profile_id") == pl.col("person"), basis=MODEL)])
    overwrite(
        database, "mentions", own.select("number", profile_id="person", confidence=CONFIDENCE, basis=pl.lit(STAFF))
    )
    log_changes(database, moved, "profile_id", "person")
    after_moves(database, moved.select("number", "profile_id").iter_rows())
    touch_blocks(database, own["block"].unique().sort())
