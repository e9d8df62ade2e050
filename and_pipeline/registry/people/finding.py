"""Which mentions are of someone on the staff list: by ORCID, by e-mail, or by name and affiliation."""

from itertools import combinations

import polars as pl

from and_pipeline.names.matching.blocks import block_keys
from and_pipeline.names.matching.compare import compatible
from and_pipeline.names.name import from_form
from and_pipeline.registry.correcting.claims import corrected_mentions
from and_pipeline.registry.people.affiliations import names_institution
from and_pipeline.registry.people.external_ids import names_fit
from and_pipeline.registry.storage.batches import batches
from and_pipeline.registry.storage.database import AMONG, Database, frame, listed
from and_pipeline.registry.storage.mentions import STAFF_ENTRY, read_mentions, read_rows
from and_pipeline.registry.storage.profile_ids import current_ids

BY_ORCID, BY_EMAIL, BY_NAME = range(3)
# By name, about this share is right on the train collections.
CONFIDENCE = pl.when(pl.col("by") == BY_NAME).then(0.98).otherwise(1.0)
FOUND = pl.Schema({"number": pl.Int64(), "profile_id": pl.String(), "person": pl.String(), "by": pl.Int32()})
_TOLD = ("profile_id", "form", "org", "email", "orcid")


def find_staff(database: Database, world: pl.DataFrame, blocks: pl.Series | None = None) -> pl.DataFrame:
    """Of the mentions in these blocks, or in all: each with the profile it is in, and that of the `person` it fits.

    A mention that fits two people equally well is left to the model.
    """
    entries = read_rows(database, _TOLD, absent=[STAFF_ENTRY]).rename({"profile_id": "person"})
    if entries.is_empty():
        return FOUND.to_frame()
    # An address that the list gives for two people is neither's.
    entries = entries.with_columns(pl.when(pl.col("person").n_unique().over("email") == 1).then("email"))
    own_orcids = _orcids_of(database, entries)
    has_other_orcid = ~pl.col("own_orcids").list.contains(pl.col("orcid")) & pl.col("orcid").is_not_null()

    def with_verdict(pairs: pl.DataFrame) -> pl.DataFrame:
        pairs = pairs.unique(["number", "person"]).join(own_orcids, on="person", how="left")
        return pairs.with_columns(is_other=has_other_orcid.fill_null(False))

    mentions, by_name = _candidates(database, entries, blocks)
    found = []
    for by, column in ((BY_ORCID, "orcid"), (BY_EMAIL, "email")):
        pairs = mentions.join(entries.select("person", "form", column), on=column)
        found.append(with_verdict(pairs.filter(names_fit(pairs, world))).with_columns(by=by))
    corrected = corrected_mentions(database)
    if blocks is not None:
        # Those whom these people have found in other blocks may show that they have a namesake.
        earlier = read_mentions(database, mentions.columns, profile_id=by_name["person"])
        by_name = pl.concat(
            [by_name, _by_name(database, earlier.filter(~pl.col("block").is_in(blocks.implode())), entries)]
        )
    by_name = with_verdict(by_name).with_columns(by=BY_NAME)
    by_name = by_name.with_columns(
        is_contested=pl.col("person").is_in(_contested(database, by_name, corrected, entries))
    )
    rows = pl.concat([*found, by_name], how="diagonal").filter(~pl.col("is_other"))
    rows = _sole_best(rows, "number").filter(~pl.col("is_contested").fill_null(False))
    rows = _sole_best(rows, "paper", "person")
    # What a correction took out of someone's profile is not theirs, whatever it says.
    left = corrected.select("number", "profile_id", person=pl.col("old_profile_id").replace(current_ids(database)))
    rows = rows.join(left.filter(pl.col("person") != pl.col("profile_id")), on=["number", "person"], how="anti")
    # Nor can one person have two ORCIDs, of which the list gives neither.
    has_one_orcid = pl.col("orcid").drop_nulls().n_unique().over("person") == 1
    rows = rows.filter(pl.col("orcid").is_null() | has_one_orcid | (pl.col("by") == BY_ORCID))
    return rows.select(FOUND.names()).sort("number")


def _candidates(
    database: Database, entries: pl.DataFrame, blocks: pl.Series | None
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The mentions with an ORCID or an address of the list's, and the pairs `_by_name`."""
    is_listed = pl.any_horizontal(
        pl.col(name).is_in(entries[name].drop_nulls().implode()) for name in ("orcid", "email")
    )
    by_identifier, by_name = [], []
    for some in batches(read_mentions(database, ["number"], **({} if blocks is None else {"block": blocks})), "number"):
        mentions = read_mentions(database, ("number", "paper", "block", *_TOLD), number=some["number"])
        by_identifier.append(mentions.filter(is_listed))
        by_name.append(_by_name(database, mentions, entries))
    return pl.concat(by_identifier), pl.concat(by_name)


def _sole_best(rows: pl.DataFrame, *key: str) -> pl.DataFrame:
    return rows.filter(pl.col("by") == pl.col("by").min().over(key)).filter(pl.len().over(key) == 1)


def _orcids_of(database: Database, entries: pl.DataFrame) -> pl.DataFrame:
    """The list's word; without it, that of the person's papers."""
    query = f"SELECT DISTINCT profile_id, orcid FROM mentions WHERE orcid IS NOT NULL AND profile_id {AMONG}"
    silent = entries.filter(pl.col("orcid").is_null().all().over("person"))["person"].unique()
    held = frame(database, {"person": pl.String, "orcid": pl.String}, query, listed(silent))
    return pl.concat([entries.select(held.columns).drop_nulls(), held]).group_by("person").agg(own_orcids="orcid")


def _by_name(database: Database, mentions: pl.DataFrame, entries: pl.DataFrame) -> pl.DataFrame:
    entries = entries.drop_nulls("org").select("person", "form", "org").unique()
    keys = [(key, form) for form in entries["form"].unique() for key in block_keys(from_form(form))]
    keyed = pl.DataFrame(keys, {"key": pl.String, "form": pl.String}, orient="row")
    query = f"SELECT key, block FROM block_keys WHERE key {AMONG}"
    near = frame(database, {"key": pl.String, "block": pl.String}, query, listed(keyed["key"].unique())).join(
        keyed, on="key"
    )
    mentions = mentions.drop_nulls("org")
    forms = mentions.select("block", "form").unique().join(near.drop("key").unique(), on="block")
    fits = [compatible(from_form(a), from_form(b)) for a, b in forms.select("form", "form_right").iter_rows()]
    forms = forms.filter(pl.Series(fits, dtype=pl.Boolean))
    pairs = mentions.join(forms, on=["block", "form"]).join(entries, left_on="form_right", right_on="form")
    orgs = pairs.select("org", "org_right").unique()
    orgs = orgs.filter(pl.Series([names_institution(*both) for both in orgs.iter_rows()], dtype=pl.Boolean))
    return pairs.join(orgs, on=orgs.columns, how="semi")


def _contested(database: Database, by_name: pl.DataFrame, corrected: pl.DataFrame, entries: pl.DataFrame) -> list[str]:
    """Those who are known to have a namesake at their institution, so that name and affiliation do not tell."""
    decided = pl.concat([corrected["profile_id"], entries["person"]]).unique()
    with_papers = read_mentions(database, ["profile_id"], profile_id=by_name["person"].unique())["profile_id"]
    rivals = pl.col("profile_id").filter(
        pl.col("profile_id").is_in(decided.implode()), pl.col("profile_id") != pl.col("person")
    )
    people = by_name.group_by("person").agg(
        forms=pl.col("form").unique(),
        rivals=rivals.n_unique(),
        has_namesake=pl.col("is_other").any()
        | (pl.col("orcid").drop_nulls().n_unique() > 1)
        | pl.col("paper").is_duplicated().any(),
    )
    is_known = pl.col("person").is_in(pl.concat([with_papers, corrected["profile_id"]]).unique().implode())
    people = people.select("person", "forms", pl.col("has_namesake") | (pl.col("rivals") + is_known > 1))
    return [
        person
        for person, forms, has_namesake in people.iter_rows()
        if has_namesake or not all(compatible(a, b) for a, b in combinations(map(from_form, forms), 2))
    ]
