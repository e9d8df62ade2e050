"""A registry as the source of explanations, and the model that it uses."""

from dataclasses import dataclass
from functools import cached_property

import polars as pl

from and_pipeline.blocking.partitions import corpus_sample
from and_pipeline.evidence.rarity import Rarity, count_terms
from and_pipeline.models.bundle import Model
from and_pipeline.models.location import find_model
from and_pipeline.params.schema import Params
from and_pipeline.registry import Registry
from and_pipeline.registry.database import AMONG, listed
from and_pipeline.registry.log import read_entry
from and_pipeline.registry.mentions import read_mentions, read_records
from and_pipeline.review.block_evidence import Judge

_NAMED = f"""
SELECT DISTINCT correction FROM mentions
JOIN corrected ON mention = mentions.number JOIN corrections ON corrections.number = correction
WHERE block = ? AND mention_id {AMONG} AND undone_at IS NULL AND (moved OR ?) ORDER BY 1
"""


@dataclass(frozen=True)
class RegistrySource:
    registry: Registry
    params: Params

    @cached_property
    def judge(self) -> Judge:
        model = Model.load(find_model(self.registry.model()))
        return Judge(model, Rarity(model.lexicon.counts, self._term_counts()), self.params)

    def _term_counts(self) -> pl.DataFrame:
        """Those that the last update decided by, if it kept them."""
        with self.registry.reading() as database:
            if kept := database.execute("SELECT content FROM caches WHERE name = 'term_counts'").fetchone():
                return pl.read_parquet(kept[0])
            sample = corpus_sample(read_mentions(database, ("number", "paper_id", "mention_id", "block", "author_id")))
            return count_terms(read_records(database, number=sample["number"]))

    def blocks_with(self, column: str, wanted: str) -> list[str]:
        return self.registry.placements(**{column: [wanted]})["block"].unique().sort().to_list()

    def block(self, name: str) -> pl.DataFrame:
        return self.registry.block(name).records

    def corrections(self, block: str, *sides: list[str]) -> list[str]:
        with self.registry.reading() as database:
            named = listed(mention for side in sides for mention in side)
            found = database.execute(_NAMED, (block, named, len(sides) == 1)).fetchall()
            entries = [read_entry(database, number) for (number,) in found]
        return [f"{entry}: {entry.note}" if entry.note else str(entry) for entry in entries]
