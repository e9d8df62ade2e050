"""After an undo, which may have taken away the very mentions by which someone on the list claimed a profile."""

from pathlib import Path

import polars as pl

from and_pipeline.registry.correcting.claims import placed_by_people
from and_pipeline.registry.people.claiming import claim_by_name, claim_profiles
from and_pipeline.registry.people.finding import find_staff
from and_pipeline.registry.people.weighing import OpenRegistry, read_entries, stored_resolver, with_names_like
from and_pipeline.registry.storage.blocks import touch_blocks
from and_pipeline.registry.storage.database import Database, frame, overwrite
from and_pipeline.registry.storage.logs.changes import log_changes
from and_pipeline.registry.storage.mentions import STAFF_ENTRY, read_mentions, read_rows
from and_pipeline.registry.storage.profile_ids import current_id, follow_mentions, new_ids, revive_last_holder
from and_pipeline.resolver.models.bundle import builtin_name_words
from and_pipeline.resolver.profiles.naming import NAME_COLUMNS, own_names
from and_pipeline.store.answer import MODEL, SOURCE
from and_pipeline.store.params.schema import Params


def claim_again(database: Database, correction: int, folder: Path) -> None:
    if (entries := read_entries(database)).is_empty():
        return
    world = builtin_name_words()
    numbers = frame(
        database, {"number": pl.Int64}, "SELECT mention FROM corrected WHERE correction = ? AND moved", correction
    )
    moved = read_mentions(database, ("number", "block", "form"), number=numbers["number"])
    in_blocks = find_staff(database, world, moved["block"].unique())
    bereft = in_blocks.join(moved, on="number", how="semi").filter(pl.col("profile_id") != pl.col("person"))["person"]
    # Someone claimed the profile that the correction had made, and may have done so by these names.
    (made,) = database.execute("SELECT result FROM corrections WHERE number = ?", (correction,)).fetchone()
    heir = made and current_id(database, made)
    alike = with_names_like(entries, moved["form"])["person"].unique()
    by_name = alike.filter(alike.is_in([heir] if heir != made else []))
    released = [each for each in sorted({*bereft, *by_name}) if _release(database, each, world)]
    if released:
        in_blocks = find_staff(database, world, moved["block"].unique())
    claim_profiles(database, in_blocks.filter(pl.col("person").is_in(bereft.implode())))
    if len(people := by_name.filter(by_name.is_in(released))):
        claim_by_name(
            OpenRegistry(database, stored_resolver(database, folder, Params())),
            people,
            people,
            numbers["number"].clear(),
        )


def _release(database: Database, person: str, world: pl.DataFrame) -> bool:
    """If nothing ties their mentions to the person any more, these have the id again that they had before."""
    columns = ("number", "mention_id", "block", "listed_as", "basis", "absent", *NAME_COLUMNS)
    rows = read_rows(database, columns, profile_id=[person])
    is_decided = len(rows.filter(basis=SOURCE)) or len(rows.join(placed_by_people(database), on="number"))
    rows = rows.filter(pl.col("absent").ne_missing(STAFF_ENTRY))
    if is_decided or len(find_staff(database, world, rows["block"].unique()).filter(profile_id=person, person=person)):
        return False
    if len(rows):
        earlier = revive_last_holder(database, person, rows["number"])
        earlier = earlier or new_ids(database, own_names(rows.with_columns(person=pl.lit(0)), "person")["stem"])[0]
        overwrite(database, "mentions", rows.select("number", profile_id=pl.lit(earlier), basis=pl.lit(MODEL)))
        seen = rows.filter(pl.col("absent").is_null()).with_columns(old=pl.lit(person), new=pl.lit(earlier))
        log_changes(database, seen, "old", "new")
        follow_mentions(database, rows["number"])
        touch_blocks(database, seen["block"].unique().sort())
    return True
