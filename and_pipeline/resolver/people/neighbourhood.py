"""The part of a finished answer that bears on some people, ready to be scored."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol

import numpy as np
import polars as pl

from and_pipeline.graphs import components
from and_pipeline.names.matching.blocks import block_keys
from and_pipeline.names.name import from_form
from and_pipeline.resolver.evidence.arrays import Features, Ints
from and_pipeline.resolver.evidence.pairs import Pairs
from and_pipeline.resolver.groups import AT_FIRST_SIGHT
from and_pipeline.resolver.inspection.collection_evidence import CollectionEvidence, Source
from and_pipeline.resolver.inspection.surroundings import with_first_sight
from and_pipeline.resolver.names.nearness import DIFFERENT, standings
from and_pipeline.resolver.part import Part, first_of
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.resolver.rules import Groups
from and_pipeline.store.schemas.records import RECORDS

# What is said of a `person` apart from any paper, as on a staff list. The scorer takes it for a mention.
ENTRIES = pl.Schema(dict.fromkeys(("person", "form", "org", "orcid"), pl.String()))
_RECORDS = (*(name for name in RECORDS if name != "author_id"), "profile_id", "confidence")
# The mentions in the blocks of one batch, and those that are read around them.
_BATCH, _AROUND = 8_000, 6_000


class Searchable(Source, Protocol):
    def is_collection(self, blocks: list[str]) -> bool: ...

    def spellings(self, keys: Collection[str], words: Sequence[str]) -> pl.DataFrame: ...


def fitting_blocks(entries: pl.DataFrame, spellings: pl.DataFrame, world: pl.DataFrame) -> pl.DataFrame:
    """`person` and `block`, wherever one of the `spellings` is near to the name of an entry."""
    spellings = spellings.filter(pl.col("block") != "").select("block", "form").unique()
    pairs = keyed(entries["form"]).join(keyed(spellings["form"]), on="key").drop("key").unique()
    pairs = pairs.filter(standings(pairs["form"], pairs["form_right"], world) != DIFFERENT)
    rows = entries.join(pairs, on="form").join(spellings, left_on="form_right", right_on="form")
    return rows.select("person", "block").unique()


def keyed(forms: pl.Series) -> pl.DataFrame:
    """Each `form` with each of its blocking `key`s."""
    keys = [(form, key) for form in forms.unique() for key in block_keys(from_form(form))]
    return pl.DataFrame(keys, {"form": pl.String, "key": pl.String}, orient="row")


class Arranged(NamedTuple):
    """A neighbourhood in groups. `rows` are those of the part, and `labels` give each the first row of its group."""

    rows: pl.DataFrame
    labels: Ints
    part: Part
    resolver: Resolver
    blocks: pl.DataFrame

    def scores(self, labels: Ints, left: Ints, right: Ints) -> pl.DataFrame:
        """Each `label` with an `other` and their `score`, both ways round: of these rows' groups, and of all rivals."""
        links = replace(self.resolver.view(self.part), features_of=self._features).scores(labels, left, right)
        ends = {"label": np.append(links.left, links.right), "other": np.append(links.right, links.left)}
        return pl.DataFrame(ends | {"score": np.tile(links.score, 2).astype(np.float64)})

    def _features(self, groups: Groups, pairs: Pairs) -> Features:
        """At first sight a mention goes with just one of two equal namesakes. An entry goes with each that it fits."""
        is_mention = np.ones(len(self.part.roster), np.int64)
        is_mention[self.part.rows] = self.rows["person"].is_null().to_numpy()
        is_entry, features = groups.highest(is_mention) == 0, self.resolver.features(groups, pairs)
        fits = (is_entry[pairs.left] | is_entry[pairs.right]) & (features["link_mean"] >= AT_FIRST_SIGHT)
        return features | {"block_verdict": np.where(fits, np.float32(1), features["block_verdict"])}

    def within_reach(self, labels: Ints, asking: pl.DataFrame) -> pl.DataFrame:
        """Each `person` and `label` that is `asking`, with every `row` that could be theirs by its name."""
        rows = self.rows.select(block="own_block", own=labels).with_row_index("row").cast({"row": pl.Int64})
        ends = np.append(self.part.left, self.part.right), np.append(self.part.right, self.part.left)
        near = pl.DataFrame({"label": labels[ends[0]], "own": labels[ends[1]]})
        by_block = asking.join(self.blocks, on="person").join(rows, on="block")
        found = by_block, asking.join(near, on="label").join(rows, on="own")
        pairs = pl.concat(each.select("person", "label", "row") for each in found).unique()
        return pairs.filter(self.rows["person"].gather(pairs["row"]).is_null())


@dataclass(frozen=True)
class Neighbourhood:
    evidence: CollectionEvidence
    """In its rows, an entry has a `person`, and the mentions of the blocks in question have a `name`."""
    blocks: pl.DataFrame
    """`person`, `block`: where their mentions may be."""
    is_collection: bool

    @classmethod
    def each(cls, source: Searchable, blocks: pl.DataFrame, entries: pl.DataFrame) -> Iterator["Neighbourhood"]:
        """A batch at a time. People who share a block come together."""
        blocks = blocks.unique().sort("block", "person")
        person, block = (blocks[name].rank("dense").to_numpy().astype(np.int64) for name in ("person", "block"))
        blocks = blocks.with_columns(tied=components(2 * len(blocks) + 1, block, person + len(blocks))[block])
        sizes = source.mentions(["block"], "block", blocks["block"].unique()).group_by("block").len()
        sizes = blocks.unique("block").join(sizes, on="block").group_by("tied").agg(pl.sum("len")).sort("tied")
        batches = sizes.select("tied", batch=(pl.col("len").cum_sum() - pl.col("len")) // _BATCH)
        for some in blocks.join(batches, on="tied").sort("batch", "block", "person").partition_by("batch"):
            yield cls._of(source, some, entries.join(some, on="person", how="semi"))

    @classmethod
    def _of(cls, source: Searchable, blocks: pl.DataFrame, entries: pl.DataFrame) -> "Neighbourhood":
        names = blocks["block"].unique()
        records = source.mentions(_RECORDS, "block", names).sort("confidence", "profile_id", "block", descending=True)
        # A task may list a mention under two names, or in two profiles.
        records = records.unique("mention_id", keep="first")
        # An entry may fit several blocks, and is compared with the mentions of all of them.
        first = blocks.with_columns(first=pl.col("block").min().over("tied"))
        first = first.filter(pl.col("person").is_in(entries["person"].implode()).any().over("tied"))
        own = first.unique("person").select("person", block="first")
        records = pl.concat([records, _as_records(entries.join(own, on="person"))], how="diagonal_relaxed")
        joined = pl.col("block").replace(dict(first.select("block", "first").iter_rows()))
        records = records.with_columns(block=joined, own_block="block").sort("block", "mention_id")
        is_collection = source.is_collection(names.to_list())
        evidence = CollectionEvidence.of(source, records, len(records) + _AROUND if is_collection else 0)
        return cls(evidence, blocks.select("person", "block"), is_collection)

    @property
    def rows(self) -> pl.DataFrame:
        return self.evidence.rows

    def arranged(self, rows: pl.DataFrame, barred: Ints | None = None) -> Arranged:
        """For its `rows` with a `group`. `barred` are pairs of rows that are two people."""
        rows, resolver = with_first_sight(rows).with_columns(is_open=False), self.evidence.resolver
        if rows["linked"].count():
            rows = rows.with_columns(profile=pl.coalesce("e" + pl.col("person"), "profile"))
        asked = np.flatnonzero(rows["own_block"].is_not_null().to_numpy())
        if self.is_collection:
            part = self.evidence.part(rows, asked, barred)
        else:
            (part,) = resolver.in_blocks(rows.with_columns(block=pl.lit("")), barred, asked)[1]
        return Arranged(rows[part.rows], first_of(part.roster.group[part.rows]), part, resolver, self.blocks)


def _as_records(entries: pl.DataFrame) -> pl.DataFrame:
    entries = entries.sort(pl.all())
    names = [from_form(form) for form in entries["form"]]
    # No id of a paper starts so.
    own_id = "\0" + pl.int_range(pl.len()).cast(pl.String)
    return entries.with_columns(
        pl.Series("family_key", [name.family for name in names], pl.String),
        pl.Series("given_key", [name.given for name in names], pl.String),
        pl.Series("initials", [name.initials for name in names], pl.String),
        *(pl.lit([], RECORDS[name]).alias(name) for name in ("keywords", "coauthors")),
        mention_id=own_id,
        paper_id=own_id,
        position=pl.lit(0, pl.Int32),
        authors=pl.lit(1, pl.Int32),
    )
