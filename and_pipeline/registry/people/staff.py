"""Put a staff list into the registry."""

from dataclasses import dataclass

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.registry.people.holdings import names_fit
from and_pipeline.registry.receiving.kept_out import as_authors, without_erased
from and_pipeline.registry.storage.database import AMONG, Database, insert, listed, overwrite
from and_pipeline.registry.storage.marks import PROFILE, Marks
from and_pipeline.registry.storage.mentions import STAFF_ENTRY, read_rows, take_numbers
from and_pipeline.registry.storage.profile_ids import current_id, reserve
from and_pipeline.store.answer import STAFF
from and_pipeline.store.tables import PAPERS

_SAID = ("name", "form", "family_key", "given_key", "initials", "org", "email", "orcid")


@dataclass(frozen=True)
class Listed:
    new: int
    changed: int
    profiles: list[str]
    """Of the people who are new or changed."""
    warnings: list[str]


def store_staff(database: Database, entries: pl.DataFrame, world: pl.DataFrame, file: str) -> Listed:
    """A person's entries replace their earlier ones. Someone whom the list no longer has stays."""
    marks, count = Marks(database), entries["author_id"].n_unique()
    kept = without_erased(marks, as_authors(entries, "author_id"), PAPERS.empty(), by_id=False)
    is_erased = pl.lit(marks.held(PROFILE, entries["author_id"])) | ~pl.col("line").is_in(kept["line"].implode())
    entries = entries.with_columns(is_erased=is_erased).filter(~pl.col("is_erased").any().over("author_id"))
    erased = count - entries["author_id"].n_unique()

    place = pl.int_range(pl.len()).over("author_id")
    old = read_rows(database, ("number", "mention_id", *_SAID), absent=[STAFF_ENTRY], mention_id=entries["author_id"])
    old = old.rename({"mention_id": "author_id"}).sort("number").with_columns(place=place)
    entries, key = entries.with_columns(place=place), ["author_id", "place", *_SAID]
    differing = pl.concat(
        a.join(b, on=key, how="anti", nulls_equal=True)["author_id"] for a, b in ((entries, old), (old, entries))
    )
    entries, old = (rows.filter(pl.col("author_id").is_in(differing.implode())) for rows in (entries, old))
    _refuse_strangers(database, entries, world, file)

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
    changed = old["author_id"].n_unique()
    warnings = [f"{file}: {erased:,} people who were erased were left out"] if erased else []
    bare = entries.filter(pl.all_horizontal(pl.col("orcid", "email", "org").is_null()).all().over("author_id"))[
        "author_id"
    ]
    if len(bare):
        cause = "have no orcid, email or affiliation, so only a correction or an author id can give them papers"
        warnings.append(f"{file}: {bare.n_unique():,} people {cause}, such as {bare[0]}")
    return Listed(len(people) - changed, changed, [home for home in homes.values() if home], warnings)


def _refuse_strangers(database: Database, entries: pl.DataFrame, world: pl.DataFrame, file: str) -> None:
    """An id that the registry or an earlier row has given out must be for the same person."""
    ids = entries.select("author_id").unique()
    ids = ids.with_columns(
        profile_id=pl.Series([current_id(database, each) for each in ids["author_id"]], dtype=pl.String)
    )
    held = read_rows(
        database, ("profile_id", "name", "form", "email", "orcid", "absent"), profile_id=ids["profile_id"].drop_nulls()
    )
    held = held.unique().join(ids, on="profile_id")
    first = entries.filter(pl.col("place") == 0)
    for pairs, unit in (
        (entries.join(held, on="author_id"), "author_id"),
        (entries.join(first, on="author_id"), "line"),
    ):
        is_vouched = (pl.col("orcid") == pl.col("orcid_right")) | (pl.col("email") == pl.col("email_right"))
        pairs = pairs.with_columns(fits=pl.lit(names_fit(pairs, world)) | is_vouched.fill_null(False))
        if len(strangers := pairs.filter(~pl.col("fits").any().over(unit)).sort("line", "name_right")):
            row = strangers.row(0, named=True)
            cause = f"{row['author_id']} is the id of {row['name_right']}, and cannot pass to {row['name']}"
            advice = "if it is one person, give both names the same orcid or email"
            raise InputError(f"{cause}; {advice}", file, f"line {row['line']}")
    pairs = entries.drop_nulls("orcid").join(
        held.filter(pl.col("absent").is_null()).drop_nulls("orcid"), on="author_id"
    )
    if len(others := pairs.filter((pl.col("orcid") != pl.col("orcid_right")).all().over("author_id")).sort("line")):
        row = others.row(0, named=True)
        cause = f"the papers of {row['author_id']} carry the ORCID {row['orcid_right']}, not {row['orcid']}"
        raise InputError(f"{cause}; take them out with `and-pipeline correct` first", file, f"line {row['line']}")
