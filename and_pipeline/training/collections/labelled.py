"""A labelled collection, and its records in their groups."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import polars as pl

from and_pipeline.resolver.blocking.partitions import corpus_sample, partition_of_blocks
from and_pipeline.resolver.blocking.records import build_records
from and_pipeline.resolver.blocking.targets import block_targets, parse_authors
from and_pipeline.resolver.evidence.text.rarity import count_terms
from and_pipeline.resolver.groups import numbered_from
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.store.fingerprints import digest
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.records import without
from and_pipeline.threads import map_in_threads

# Given the counts of a corpus's terms.
ResolverFor = Callable[[pl.DataFrame], Resolver]


@dataclass(frozen=True)
class Labelled:
    name: str
    papers: pl.DataFrame
    mentions: pl.DataFrame
    """`source_author_id` is the label."""
    noisy: bool = False
    """One person may have several labels, as with the author ids of Scopus."""

    def around_people(self, papers: int, draw: object = 0) -> "Labelled":
        """All papers of a few people, as in a lab's bibliography."""
        labelled = self.mentions.drop_nulls("source_author_id").filter(
            pl.len().over("source_author_id").is_between(4, papers)
        )
        drawn = labelled.sort(lottery(labelled["source_author_id"], draw), "paper_id")["paper_id"]
        return self.only(self.papers.filter(pl.col("paper_id").is_in(drawn.head(papers).implode())))

    def only(self, papers: pl.DataFrame) -> "Labelled":
        return replace(
            self, papers=papers, mentions=self.mentions.join(papers, on="paper_id", how="semi", maintain_order="left")
        )


def lottery(keys: pl.Series, draw: object) -> pl.Series:
    """From 0 to 1, and the same on every machine."""
    return pl.Series([int(digest(key, draw)[:8], 16) / 2**32 for key in keys], dtype=pl.Float64)


def grouped_records(
    collection: Labelled, resolver_for: ResolverFor, params: Params
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The records by mention id, with their GROUPS and their label as `author_id`; and the counts of their terms."""
    # A label must not be contradicted by an ORCID, nor be learned from one.
    authors = parse_authors(collection.mentions, use_orcid=False)[0]
    nothing = pl.lit(None, pl.String)
    targets = authors.select("paper_id", "position", block=nothing, name_key=nothing, author_id=nothing)
    records = build_records(block_targets(targets, authors, params.block.max_linked).wanted, authors, collection.papers)
    records = without(records, *params.evidence.without)
    counts = count_terms(corpus_sample(records))
    resolver = resolver_for(counts)
    dealt = partition_of_blocks(records["block"], params.block.partition_mentions).select("block", "partition")
    parts = records.join(dealt, on="block", maintain_order="left").partition_by("partition")

    def grouped(part: pl.DataFrame) -> pl.DataFrame:
        return part.hstack(numbered_from(resolver.groups_of(part), part["partition"][0] << 32))

    rows = pl.concat(map_in_threads(grouped, parts, params.engine.workers)).drop("partition", "author_id", "abstract")
    labels = collection.mentions.select("mention_id", pl.col("^written$"), author_id="source_author_id")
    return rows.join(labels, on="mention_id").sort("mention_id"), counts
