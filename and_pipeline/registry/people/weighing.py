"""Which mentions are of someone on the staff list by the resolver's word, which takes an entry for a mention."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import polars as pl

from and_pipeline.methods.default.resolvers import resolver_class
from and_pipeline.registry.people.finding import BY_NAME, FOUND, barred_from_people
from and_pipeline.registry.storage.caches.term_counts import last_counts, last_name_counts
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.mentions import STAFF_ENTRY, has_listed, read_mentions, read_rows
from and_pipeline.registry.storage.models import model_in_use, model_location
from and_pipeline.registry.storage.views import read_spellings
from and_pipeline.resolver.models.bundle import Model, builtin_model
from and_pipeline.resolver.people.neighbourhood import ENTRIES, Arranged, Neighbourhood, fitting_blocks, keyed
from and_pipeline.resolver.people.profiles import by_profile, profile_chances, shares_of_mentions
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.store.model_location import BUILTIN, find_model
from and_pipeline.store.params.schema import Params

# From this share, a mention shows which of several listed namesakes wrote it.
_TELLING = 0.9
# A smaller share of a whole profile may only mean that one given name is more common than the other.
_LEADING = 0.75
CANDIDATES = pl.Schema(
    {
        "person": pl.String(),
        "profile_id": pl.String(),
        "size": pl.UInt32(),
        "score": pl.Float64(),
        "chance": pl.Float64(),
    }
)


class Weighed(NamedTuple):
    found: pl.DataFrame
    """FOUND, with at most one further profile for each person."""
    candidates: pl.DataFrame
    """CANDIDATES: all the profiles that were weighed, the likeliest first."""


@dataclass(frozen=True)
class OpenRegistry:
    """The registry within a transaction, as the resolver asks of a finished answer."""

    database: Database
    resolver: Resolver

    def mentions(self, columns: Sequence[str], column: str, values: pl.Series) -> pl.DataFrame:
        return read_mentions(self.database, columns, **{column: values})

    def name_counts(self) -> pl.DataFrame:
        return last_name_counts(self.database)

    def is_collection(self, blocks: list[str]) -> bool:
        return self.resolver.params.cluster.collective and not has_listed(self.database, blocks)

    def spellings(self, keys: Collection[str], words: Sequence[str]) -> pl.DataFrame:
        return read_spellings(self.database, keys, words)


def stored_resolver(database: Database, folder: Path, params: Params) -> Resolver:
    """The model in use, with the counts that the last update decided by."""
    at = find_model(model_location(folder, model_in_use(database)))
    model = builtin_model() if at == BUILTIN else Model.load(at)
    return resolver_class(model).as_trained(model, last_counts(database), params)


def read_entries(database: Database) -> pl.DataFrame:
    rows = read_rows(database, ("profile_id", "form", "org", "orcid"), absent=[STAFF_ENTRY])
    return rows.rename({"profile_id": "person"}).select(ENTRIES.names())


def with_names_like(entries: pl.DataFrame, forms: pl.Series) -> pl.DataFrame:
    """All the entries of the people who share a blocking key with one of these names."""
    alike = keyed(entries["form"]).join(keyed(forms), on="key", how="semi")
    return entries.filter(pl.col("form").is_in(alike["form"].implode()).any().over("person"))


def weigh_staff(registry: OpenRegistry, people: pl.Series, anew: pl.Series, placed: pl.Series) -> Weighed:
    """These `people` may take a profile that has a newly `placed` mention. Those who are listed `anew` may take any."""
    database, entries = registry.database, read_entries(registry.database)
    staff = entries["person"].unique()
    entries = with_names_like(entries, entries.filter(pl.col("person").is_in(people.implode()))["form"])
    spellings = registry.spellings(keyed(entries["form"])["key"].unique().to_list(), ())
    blocks = fitting_blocks(entries, spellings, registry.resolver.name_words)
    blocks = blocks.filter(pl.col("person").is_in(people.implode()).any().over("block"))
    own = read_mentions(database, ("profile_id", "block"), profile_id=blocks["person"].unique()).unique()
    blocks = pl.concat([blocks, own.rename({"profile_id": "person"})])
    barred = barred_from_people(database)
    barred = barred.join(read_mentions(database, ("number", "mention_id"), number=barred["number"]), on="number")
    is_open = pl.col("person").is_in(anew.implode()) | pl.col("number").is_in(placed.implode())

    found, candidates = [FOUND.to_frame()], [CANDIDATES.to_frame()]
    for around in Neighbourhood.each(registry, blocks, entries):
        arranged = by_profile(around)
        chances = profile_chances(arranged, people, barred.select("person", "mention_id")).drop_nulls("profile_id")
        candidates.append(chances.select(CANDIDATES.names()))
        rows = _bids(registry, arranged, chances, staff)
        rows = rows.filter(pl.when("is_shared").then(is_open).otherwise(is_open.any().over("person", "profile_id")))
        disowned = rows.join(barred, on=["number", "person"], how="semi")
        rows = rows.join(disowned, on=["person", "profile_id"], how="anti")
        found.append(rows.with_columns(by=BY_NAME).select(FOUND.names()))
    ranked = pl.concat(candidates).sort("person", "chance", "profile_id", descending=[False, True, False])
    return Weighed(pl.concat(found).sort("number", "person"), ranked)


def _bids(registry: OpenRegistry, arranged: Arranged, chances: pl.DataFrame, staff: pl.Series) -> pl.DataFrame:
    """The mentions of the profile that each person is likeliest to be, but for those that a listed namesake wrote."""
    threshold, is_listed = registry.resolver.params.cluster.threshold, pl.col("profile_id").is_in(staff.implode())
    # A further profile joins as any two do. A first one need only be likelier than not.
    bar = pl.when("has_papers").then(threshold).otherwise(0.5)
    bids = chances.filter(pl.col("chance") > bar)
    is_first_free = (~is_listed).cum_sum().over("person") == 1
    bids = bids.sort("chance", "other", descending=[True, False]).filter(is_listed | is_first_free)
    bids = bids.with_columns(is_shared=is_listed | pl.col("other").is_duplicated())
    columns = ("number", "mention_id", "profile_id", "confidence")
    rows = bids.join(read_mentions(registry.database, columns, profile_id=bids["profile_id"]), on="profile_id")
    # The doubt of a small profile is mostly whether it belongs to a larger one, and the chance answers that.
    confidence = pl.col("chance") * pl.when("has_papers").then(1).otherwise(pl.col("confidence").fill_null(1))
    rows = rows.with_columns(share=1.0)
    if len(shared := bids.filter("is_shared")):
        holders = shared.filter(is_listed).with_columns(person="profile_id")
        shares = shares_of_mentions(arranged, pl.concat([shared, holders]).unique(["person", "other"]))
        rows = rows.with_columns(share=pl.when(~pl.col("is_shared")).then("share"))
        rows = rows.update(shares.drop("other"), on=["person", "mention_id"]).with_columns(pl.col("share").fill_null(0))
    share = pl.col("share").mean().over("person", "other")
    is_mostly = (share >= _LEADING) & (pl.col("chance") * share > bar) & ~is_listed
    is_contested = (pl.col("share") < _TELLING) & (pl.col("share").max().over("number") >= _TELLING)
    # What an identifier has placed goes only with its whole profile.
    is_telling = (pl.col("share") >= _TELLING) & (pl.col("confidence").fill_null(0) < 1)
    rows = rows.filter(is_telling | is_mostly & ~is_contested)
    return rows.with_columns(confidence=(confidence * pl.col("share")).round(4))
