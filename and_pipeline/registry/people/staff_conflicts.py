"""Refuse a staff list that would give one person's id, or ORCID, to another."""

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.registry.people.external_ids import fullest_names, names_fit
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.mentions import STAFF_ENTRY, read_rows
from and_pipeline.registry.storage.profile_ids import current_id

_PASSES = (
    "{author_id} is the id of {name_right}, and cannot pass to {name}; "
    "if it is one person, give a row for each name, both with the same orcid or email"
)
_HELD = ("profile_id", "mention_id", "name", "form", "org", "email", "orcid", "absent")


def refuse_strangers(database: Database, entries: pl.DataFrame, world: pl.DataFrame, file: str) -> None:
    """For the entries of the people who are new or changed, each with its `place` among those of its person."""

    def refuse(rows: pl.DataFrame, cause: str) -> None:
        if len(rows):
            row = rows.sort("line", "name_right").row(0, named=True)
            raise InputError(cause.format(**row), file, f"line {row['line']}")

    def same(column: str) -> pl.Expr:
        return (pl.col(column) == pl.col(f"{column}_right")).fill_null(False)

    rows = entries.join(entries.filter(place=0), on="author_id")
    refuse(rows.filter(~names_fit(rows, world), ~same("orcid"), ~same("email")), _PASSES)

    ids = entries.select("author_id").unique()
    homes = pl.Series([current_id(database, each) for each in ids["author_id"]], dtype=pl.String)
    held = read_rows(database, _HELD, profile_id=homes.drop_nulls()).join(
        ids.with_columns(profile_id=homes), on="profile_id"
    )
    rows = entries.join(fullest_names(held).unique(), on="author_id")
    # An address may be an office's, and outlast the person.
    rows = rows.with_columns(fits=names_fit(rows, world))
    refuse(rows.filter(~(pl.col("fits") | same("orcid")).any().over("author_id")), _PASSES)

    rows = entries.drop_nulls("orcid").join(held.drop_nulls("orcid"), on="author_id")
    on_papers, on_list = rows.filter(pl.col("absent").is_null()), rows.filter(absent=STAFF_ENTRY)
    refuse(
        on_papers.filter(~same("orcid").any().over("author_id")),
        "the papers of {author_id} carry the ORCID {orcid_right}, not {orcid}; take them out with `correct` first",
    )
    refuse(
        on_list.filter(~(same("orcid") | same("org") | same("email")).any().over("author_id")),
        "{author_id} has the ORCID {orcid_right}; to put that right, leave the affiliation or the email as it was",
    )
    others = read_rows(database, _HELD, orcid=entries["orcid"].drop_nulls(), absent=[STAFF_ENTRY])
    others = others.join(ids, left_on="mention_id", right_on="author_id", how="anti").filter(
        ~pl.col("profile_id").is_in(homes.drop_nulls().implode())
    )
    refuse(entries.join(others, on="orcid"), "this is the ORCID of {mention_id}, who is on the staff list already")
