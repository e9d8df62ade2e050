"""Put a staff list into the registry."""

from dataclasses import dataclass

import polars as pl

from and_pipeline.registry.importing.erased_authors import as_authors, by_identifier
from and_pipeline.registry.people.listed_ids import listed_ids
from and_pipeline.registry.people.staff_cells import cells_of, replace_cells
from and_pipeline.registry.people.staff_conflicts import refuse_strangers
from and_pipeline.registry.storage.database import AMONG, Database, insert, listed, overwrite
from and_pipeline.registry.storage.marks import PROFILE, Marks
from and_pipeline.registry.storage.mentions import STAFF_ENTRY, read_rows, take_numbers
from and_pipeline.registry.storage.profile_ids import current_id, reserve
from and_pipeline.store.answer import STAFF

_SAID = ("name", "form", "family_key", "given_key", "initials", "org", "email", "orcid")


@dataclass(frozen=True)
class Listed:
    new: int
    changed: int
    profiles: list[str]
    """Of the people who are new or changed."""
    warnings: list[str]


def store_staff(database: Database, entries: pl.DataFrame, world: pl.DataFrame, file: str) -> Listed:
    """A person's entries and cells replace their earlier ones. Someone whom the list no longer has stays."""
    marks, count = Marks(database), entries["author_id"].n_unique()
    entries = everyone = _without_the_erased(marks, entries)
    erased = count - entries["author_id"].n_unique()

    place = pl.int_range(pl.len()).over("author_id")
    old = read_rows(database, ("number", "mention_id", *_SAID), absent=[STAFF_ENTRY], mention_id=entries["author_id"])
    old = old.rename({"mention_id": "author_id"}).sort("number").with_columns(place=place)
    entries, key = entries.with_columns(place=place), ["author_id", "place", *_SAID]
    differing = pl.concat(
        a.join(b, on=key, how="anti", nulls_equal=True)["author_id"] for a, b in ((entries, old), (old, entries))
    )
    entries, old = (rows.filter(pl.col("author_id").is_in(differing.implode())) for rows in (entries, old))
    refuse_strangers(database, entries, world, file)

    people = entries["author_id"].unique(maintain_order=True)
    for author_id in people:
        reserve(database, author_id)
    homes = {author_id: current_id(database, author_id) for author_id in people}
    rows = entries.join(
        old.select("author_id", "place", "number"), on=["author_id", "place"], how="left", maintain_order="left"
    )
    overwrite(database, "mentions", rows.drop_nulls("number").select("number", *_SAID))
    # A person's first entry always stays, so corrections go on holding them.
    surplus = listed(old.join(entries, on=["author_id", "place"], how="anti")["number"])
    for table, column in (("corrected", "mention"), ("last_held", "mention"), ("mentions", "number")):
        database.execute(f"DELETE FROM {table} WHERE {column} {AMONG}", (surplus,))
    fresh = rows.filter(pl.col("number").is_null())
    fresh = fresh.with_columns(take_numbers(database, len(fresh))).select(
        "number", *_SAID, mention_id="author_id", profile_id=pl.col("author_id").replace(homes)
    )
    insert(
        database,
        "mentions",
        fresh.with_columns(paper=0, block=pl.lit(""), basis=pl.lit(STAFF), absent=pl.lit(STAFF_ENTRY)),
    )
    new = len(people) - old["author_id"].n_unique()
    people = pl.concat([people, replace_cells(database, everyone).sort()]).unique(maintain_order=True)
    profiles = [home for author_id in people if (home := current_id(database, author_id))]
    warnings = [f"{file}: {erased:,} people who were erased were left out"] if erased else []
    return Listed(new, len(people) - new, profiles, warnings)


def _without_the_erased(marks: Marks, entries: pl.DataFrame) -> pl.DataFrame:
    if not marks:
        return entries
    in_catalogues = entries.join(listed_ids(cells_of(entries), "author_id"), on="author_id")
    known_by = pl.concat([entries.with_columns(id="author_id"), in_catalogues])
    is_erased = marks.held(PROFILE, known_by["author_id"]) | by_identifier(marks, as_authors(known_by, "id"))
    return entries.join(known_by.filter(is_erased), on="author_id", how="anti", maintain_order="left")
