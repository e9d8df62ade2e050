"""Which mentions are of someone on the staff list by an identifier: an ORCID, an e-mail address or an author id."""

import polars as pl

from and_pipeline.registry.correcting.claims import bars, corrected_mentions
from and_pipeline.registry.people.external_ids import names_fit
from and_pipeline.registry.people.listed_ids import by_listed_ids
from and_pipeline.registry.storage.batches import batches
from and_pipeline.registry.storage.database import AMONG, Database, frame, listed
from and_pipeline.registry.storage.mentions import STAFF_ENTRY, read_mentions, read_rows
from and_pipeline.registry.storage.profile_ids import current_ids

# The surer first.
BY_ORCID, BY_EMAIL, BY_AUTHOR_ID, BY_NAME = range(4)
# A mention with the profile that it is in, and that of the `person` whom it fits.
FOUND = pl.Schema(
    {
        "number": pl.Int64(),
        **dict.fromkeys(("profile_id", "person"), pl.String()),
        "by": pl.Int32(),
        "confidence": pl.Float64(),
    }
)
_TOLD = ("profile_id", "form", "email", "orcid")


def find_staff(database: Database, world: pl.DataFrame, blocks: pl.Series | None = None) -> pl.DataFrame:
    """FOUND, of the mentions in these blocks or in all. One that fits two people equally well is left to the model."""
    entries = read_rows(database, _TOLD, absent=[STAFF_ENTRY]).rename({"profile_id": "person"})
    if entries.is_empty():
        return FOUND.to_frame()
    # An address that the list gives for two people is neither's.
    entries = entries.with_columns(pl.when(pl.col("person").n_unique().over("email") == 1).then("email"))
    with_ids = by_listed_ids(database, blocks)
    mentions = _candidates(database, entries, with_ids["number"], blocks)
    pairs = {
        BY_ORCID: mentions.join(entries.select("person", "form", "orcid"), on="orcid"),
        BY_EMAIL: mentions.join(entries.select("person", "form", "email"), on="email"),
        BY_AUTHOR_ID: mentions.join(with_ids, on="number").join(entries.select("person", "form"), on="person"),
    }
    rows = pl.concat(each.filter(names_fit(each, world)).with_columns(by=by) for by, each in pairs.items())
    rows = rows.unique(["number", "person", "by"]).join(_orcids_of(database, entries), on="person", how="left")
    rows = rows.filter(pl.col("own_orcids").list.contains(pl.col("orcid")).fill_null(True) | pl.col("orcid").is_null())
    rows = without_the_barred(database, _sole_best(_sole_best(rows, "number"), "paper", "person"))
    # Nor can one person have two ORCIDs, of which the list gives neither.
    has_one_orcid = pl.col("orcid").drop_nulls().n_unique().over("person") == 1
    rows = rows.filter(pl.col("orcid").is_null() | has_one_orcid | (pl.col("by") == BY_ORCID))
    return rows.with_columns(confidence=1.0).select(FOUND.names()).sort("number")


def without_the_barred(database: Database, rows: pl.DataFrame) -> pl.DataFrame:
    return rows.join(barred_from_people(database), on=["number", "person"], how="anti")


def barred_from_people(database: Database) -> pl.DataFrame:
    """`number`, `person`. What a correction took out of someone's profile is not theirs, whatever it says."""
    corrected = corrected_mentions(database)
    left = corrected.select("number", "profile_id", person=pl.col("old_profile_id").replace(current_ids(database)))
    left = left.filter(pl.col("person") != pl.col("profile_id")).drop("profile_id")
    return pl.concat([left, bars(corrected).select("number", person="profile_id")]).unique()


def _candidates(
    database: Database, entries: pl.DataFrame, with_ids: pl.Series, blocks: pl.Series | None
) -> pl.DataFrame:
    identifiers = {name: entries[name].drop_nulls() for name in ("orcid", "email")} | {"number": with_ids}
    is_listed = pl.any_horizontal(pl.col(name).is_in(values.implode()) for name, values in identifiers.items())
    numbers = read_mentions(database, ["number"], **({} if blocks is None else {"block": blocks}))
    return pl.concat(
        read_mentions(database, ("number", "paper", *_TOLD), number=some["number"]).filter(is_listed)
        for some in batches(numbers, "number")
    )


def _sole_best(rows: pl.DataFrame, *key: str) -> pl.DataFrame:
    return rows.filter(pl.col("by") == pl.col("by").min().over(key)).filter(pl.len().over(key) == 1)


def _orcids_of(database: Database, entries: pl.DataFrame) -> pl.DataFrame:
    """The list's word; without it, that of the person's papers."""
    query = f"SELECT DISTINCT profile_id, orcid FROM mentions WHERE orcid IS NOT NULL AND profile_id {AMONG}"
    silent = entries.filter(pl.col("orcid").is_null().all().over("person"))["person"].unique()
    held = frame(database, {"person": pl.String, "orcid": pl.String}, query, listed(silent))
    return pl.concat([entries.select(held.columns).drop_nulls(), held]).group_by("person").agg(own_orcids="orcid")
