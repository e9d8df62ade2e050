"""A roster cut into parts, each with the evidence of its mentions."""

from collections.abc import Callable

import polars as pl

from and_pipeline.resolver.candidates.parts import Cut
from and_pipeline.resolver.evidence.arrays import Ints
from and_pipeline.resolver.evidence.text.rarity import Rarity
from and_pipeline.resolver.evidence.text.word_vectors import WordVectors
from and_pipeline.resolver.features.coauthors import Coauthors
from and_pipeline.resolver.features.papers import Attributes
from and_pipeline.resolver.part import Part
from and_pipeline.resolver.roster import Roster
from and_pipeline.threads import map_in_threads

# Given rows of the roster, their records in that order, with the columns that attributes need.
ReadRecords = Callable[[Ints], pl.DataFrame]


def cut_into_parts(
    roster: Roster,
    coauthors: Coauthors,
    read: ReadRecords,
    rarity: Rarity,
    word_vectors: WordVectors,
    workers: int = 1,
    around: Ints | None = None,
) -> list[Part]:
    cut = Cut.of(roster, coauthors, workers, around)
    taken = [cut.take(number) for number in range(len(cut))]
    records = [(read(rows), roster, coauthors, rows) for rows, _, _ in taken]
    attributes = map_in_threads(lambda some: Attributes.of(*some, rarity, word_vectors), records, workers)
    return [Part(roster, coauthors, *pairs, held) for pairs, held in zip(taken, attributes, strict=True)]
