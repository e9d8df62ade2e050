"""Give the wanted mentions their blocks, and the blocks their partitions."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import polars as pl

from and_pipeline.engine.parts import Rows
from and_pipeline.names.matching.blocks import number_blocks, places_in
from and_pipeline.names.matching.links import LINK_COLUMNS, find_links
from and_pipeline.names.matching.reading_table import READING_COLUMNS, reading_table
from and_pipeline.resolver.blocking.labels import usable_labels
from and_pipeline.resolver.blocking.partitions import partition_numbers, partition_of_blocks
from and_pipeline.resolver.blocking.steps.corpus import SlicedCorpus
from and_pipeline.resolver.blocking.targets import block_targets
from and_pipeline.store.schemas.blocking import AUTHORS, FORM_BLOCKS, FORM_COUNTS, FORM_TIES, FORM_TOTALS, WANTED
from and_pipeline.store.table import Table

_READINGS = Table("readings", 1, READING_COLUMNS)
_LINKS = Table("form_links", 1, LINK_COLUMNS)


@dataclass(frozen=True)
class Blocks:
    count: int
    largest: int
    partitions: list[int]
    """The mentions in each."""
    cut_links: int
    not_found: int = 0

    @classmethod
    def of(cls, blocks: pl.DataFrame, cut_links: int, not_found: int = 0) -> "Blocks":
        """From the `partition` and the `mentions` of each."""
        sizes = blocks.group_by("partition").agg(pl.sum("mentions")).sort("partition")["mentions"].to_list()
        return cls(len(blocks), int(blocks["mentions"].to_numpy().max(initial=0)), sizes, cut_links, not_found)


def block_all(corpus: SlicedCorpus) -> tuple[Blocks, Rows]:
    """By their names. Gives each slice's WANTED."""
    parts = corpus.parts
    parts.each("count", partial(_count_forms, corpus))
    parts.each("read", partial(_read_forms, corpus))
    parts.each("link", partial(_link_families, corpus))
    parts.release(_READINGS)
    parts.each("decide", lambda _: decide_blocks(corpus), 1)
    return parts.note("blocks", Blocks), lambda n: parts.get(AUTHORS, n).join(parts.get(FORM_BLOCKS, n), on="form")


def block_listed(corpus: SlicedCorpus, max_labels: int | None = None) -> tuple[Blocks, Rows]:
    """As a task or labels list them. One task holds that list, and the names of all authors."""
    parts, params = corpus.parts, corpus.params.block
    blocked = block_targets(corpus.targets(), parts.whole(AUTHORS).drop("author_id").collect(), params.max_linked)
    wanted = blocked.wanted if max_labels is None else usable_labels(blocked.wanted, max_labels)
    blocks = partition_of_blocks(wanted["block"], params.partition_mentions)
    wanted = wanted.join(blocks, on="block")
    for number in range(parts.count):
        parts.put(WANTED, number, wanted.join(corpus.papers(number, []), on="paper_id", how="semi"))
    return Blocks.of(blocks, blocked.cut_links, blocked.not_found), partial(parts.get, WANTED)


def _count_forms(corpus: SlicedCorpus, number: int) -> None:
    counts = corpus.parts.get(AUTHORS, number, ["form"]).group_by("form").agg(mentions=pl.len())
    corpus.parts.scatter(FORM_COUNTS, number, counts, corpus.parts.by_hash("form"))


def _read_forms(corpus: SlicedCorpus, number: int) -> None:
    parts = corpus.parts
    totals = parts.gather(FORM_COUNTS, number).group_by("form").sum()
    parts.put(FORM_TOTALS, number, totals)
    readings = pl.concat(parts.sharing.on_shares(_readings_of, totals.select("form"), ["form"]))
    parts.scatter(_READINGS, number, readings, parts.by_hash("family"))


def _readings_of(rows: pl.DataFrame) -> pl.DataFrame:
    return reading_table(rows["form"])


def _link_families(corpus: SlicedCorpus, number: int) -> None:
    """Readings meet only within a family name."""
    parts = corpus.parts
    parts.put(
        _LINKS, number, pl.concat(parts.sharing.on_shares(find_links, parts.gather(_READINGS, number), ["family"]))
    )


def decide_blocks(corpus: SlicedCorpus) -> None:
    """The one task that sees every distinct name, though never a mention."""
    parts, params, numbers = corpus.parts, corpus.params.block, range(corpus.parts.count)
    totals = parts.whole(FORM_TOTALS).collect().sort("form")
    forms, mentions = totals["form"].rechunk(), totals["mentions"].to_numpy()
    links, ties = map(partial(parts.get, _LINKS), numbers), parts.whole(FORM_TIES).collect()
    block_of_form, labels, cut_links = number_blocks(forms, mentions, links, params.max_linked, ties)
    sizes = pl.Series("mentions", np.bincount(block_of_form, mentions).astype(np.int64))
    partitions = partition_numbers(sizes, params.partition_mentions)
    for number in numbers:
        used = parts.get(AUTHORS, number, ["form"]).to_series().unique().sort()
        blocks = block_of_form[places_in(forms, used)]
        parts.put(FORM_BLOCKS, number, pl.DataFrame([used, labels.gather(blocks), partitions.gather(blocks)]))
    parts.put_note("blocks", Blocks.of(pl.DataFrame([partitions, sizes]), cut_links))
