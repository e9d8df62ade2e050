"""The blocks in use, kept in memory. A correction changes where papers are, and not what they share."""

import threading
from collections import OrderedDict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import polars as pl

from and_pipeline.registry import Registry
from and_pipeline.registry.storage.mentions import read_mentions
from and_pipeline.registry.storage.review_file import placement_of
from and_pipeline.registry.storage.views import block_revisions
from and_pipeline.resolver.evidence.pairs import Links
from and_pipeline.resolver.inspection.block_evidence import BlockEvidence
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.review.blocks.visible_terms import VisibleTerms
from and_pipeline.store.fingerprints import digest

_KEPT_MENTIONS, _KEPT_BLOCKS = 30_000, 200
PLACE = ("profile_id", "confidence", "basis")
Placement = list[str | None]


class BlockPapers:
    """What a block's records give, whatever profiles they are in."""

    def __init__(self, records: pl.DataFrame, resolver: Resolver) -> None:
        self.records, self.evidence = records, BlockEvidence(records.with_columns(pl.col("block").first()), resolver)
        self.ids: list[str] = records["mention_id"].to_list()
        self.row_of = {mention: row for row, mention in enumerate(self.ids)}
        self.name = str(records["name"].mode().min())
        self._followed: tuple[pl.DataFrame, BlockPapers] | None = None

    def followed_by(self, further: pl.DataFrame) -> "BlockPapers":
        """With records of other blocks. The last of these is kept, since one decision after another asks for it."""
        kept = self._followed
        if not (kept and kept[0].equals(further)):
            kept = self._followed = further, BlockPapers(pl.concat([self.records, further]), self.evidence.resolver)
        return kept[1]

    @cached_property
    def clues(self) -> VisibleTerms:
        return VisibleTerms.of_records(self.records, self.evidence.resolver.rarity)

    @cached_property
    def links(self) -> Links:
        return self.clues.links(len(self.ids))


@dataclass(frozen=True)
class Block:
    key: str
    revision: int
    papers: BlockPapers
    places: pl.DataFrame
    """`profile_id`, `confidence` and `basis`, row for row."""

    @cached_property
    def placement(self) -> Placement:
        return placement_of(self.places)

    def papers_in(self, rows: Iterable[int]) -> int:
        """Two of them may be authors of one paper."""
        return self.papers.records["paper_id"].gather(list(rows)).n_unique()

    @property
    def fingerprint(self) -> str:
        return digest(self.papers.ids, self.placement)


class BlockCache:
    def __init__(self, registry: Registry, resolver: Resolver) -> None:
        self._registry, self._resolver = registry, resolver
        self._blocks: OrderedDict[str, Block] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: str) -> Block:
        kept = self._blocks.get(key)
        with self._registry.reading() as database:
            if kept and kept.revision == block_revisions(database, [key]).get(key):
                return self._keep(kept)
        view = self._registry.block(key)
        records = view.records.drop(PLACE)
        papers = kept.papers if kept and kept.papers.records.equals(records) else BlockPapers(records, self._resolver)
        return self._keep(Block(key, view.revision, papers, view.records.select(PLACE)))

    def after_correction(self, block: Block) -> Block:
        """As `get`, without reading the papers again."""
        with self._registry.reading() as database:
            revision = block_revisions(database, [block.key])[block.key]
            places = read_mentions(database, ("mention_id", "number", *PLACE), block=[block.key])
        places = places.sort("mention_id", "number")
        if places["mention_id"].to_list() != block.papers.ids:
            return self.get(block.key)
        return self._keep(replace(block, revision=revision, places=places.select(PLACE)))

    def _keep(self, block: Block) -> Block:
        with self._lock:
            self._blocks[block.key] = block
            self._blocks.move_to_end(block.key)
            sizes = [len(each.places) for each in self._blocks.values()]
            while len(sizes) > _KEPT_BLOCKS or sum(sizes[:-1]) > _KEPT_MENTIONS:
                self._blocks.popitem(last=False)
                sizes.pop(0)
        return block
