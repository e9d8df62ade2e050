"""What each load tells the rest of the collection: its blocks, its names, and who stands on which paper."""

import polars as pl

from and_pipeline.methods.default.question import LIGHT
from and_pipeline.methods.default.resolvers import resolver_of
from and_pipeline.methods.default.shards.layout import Layout
from and_pipeline.methods.default.shards.linking import ONE_LABEL
from and_pipeline.resolver.candidates.name_keys import NameKeys, name_keys, name_pieces
from and_pipeline.resolver.names.commonness import count_words
from and_pipeline.resolver.names.nearness import SHORT_NAME
from and_pipeline.resolver.profiles.naming import NAME_LABEL
from and_pipeline.resolver.roster import Roster, WholeNames
from and_pipeline.store.schemas.shards import BLOCKS, KEYED_NAMES, PEOPLE, SLOTS, WHOLE_NAMES, WORD_COUNTS

OF_ALL = "all"


def summarise_load(layout: Layout, load: int) -> None:
    rows = layout.rows(load, LIGHT)
    counts, first = count_words(rows["form"]), pl.col("row").min()
    roster = Roster.of(rows, resolver_of(layout.run).name_words, counts)
    rows = rows.with_columns(name=pl.Series(roster.name).cast(pl.UInt32), group=roster.group, profile=roster.profile)
    rows = rows.with_columns(
        person=first.over("profile"),
        papers=pl.len().over("profile"),
        block=first.over("block"),
        size=pl.len().over("group"),
        has_team=roster.has_team,
    )
    # A profile under audit is taken apart, even if it is one group.
    is_idle = (pl.col("group").n_unique() == 1) & ((pl.len() == 1) | (pl.col("claims").list.len().sum() == 0))
    blocks = rows.group_by("block").agg(mentions=pl.len(), is_one_group=is_idle)
    layout.parts.put(BLOCKS, load, blocks.sort("block"))
    layout.parts.put(PEOPLE, load, rows)
    layout.parts.put(WORD_COUNTS, load, counts)
    layout.parts.put(WHOLE_NAMES, load, pl.DataFrame([WholeNames.of(roster.name, roster.profile)]))

    keyed, slots = _keyed_names(roster, rows.filter(~pl.col("is_onlooker"))), _slots(roster, rows)
    layout.parts.scatter(KEYED_NAMES, load, keyed, lambda rows: rows["key"].hash() % layout.parts.count)
    layout.parts.scatter(SLOTS, load, slots, lambda rows: rows["paper_id"].hash() % layout.parts.count)


def add_up_names(layout: Layout) -> None:
    layout.parts.put(WORD_COUNTS, OF_ALL, layout.parts.whole(WORD_COUNTS).group_by("word").sum())
    layout.parts.put(WHOLE_NAMES, OF_ALL, layout.parts.whole(WHOLE_NAMES).sum())


def _keyed_names(roster: Roster, rows: pl.DataFrame) -> pl.DataFrame:
    names = rows.group_by("name", "block").agg(
        pl.col("form", "family_key").first(), pl.col("size").max(), groups=pl.col("group").n_unique()
    )
    labels = NameKeys(names.select("name", key=NAME_LABEL.hash(), opens=True), 1)
    kinds = enumerate([labels, *name_keys(roster.names, names)], start=ONE_LABEL)
    keyed = [
        keys.group_by("name", "key")
        .agg(pl.col("opens").any())
        .with_columns(kind=kind, leaders=leaders, crowd=pl.lit(crowd, pl.UInt32))
        for kind, (keys, leaders, crowd) in kinds
    ]
    return pl.concat(keyed).join(names, on="name")


def _slots(roster: Roster, rows: pl.DataFrame) -> pl.DataFrame:
    names, (short, rarity) = roster.names, roster.names.short
    pieces = name_pieces(names, rows.filter(~pl.col("is_onlooker")))
    pieces = pieces.group_by("name").agg(pieces=(pl.col("key") % (1 << 32)).unique())
    of_names = names.table.select("name", short=SHORT_NAME.hash(), short_rarity=rarity[short])
    return rows.join(of_names.join(pieces, on="name", how="left"), on="name")
