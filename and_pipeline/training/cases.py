"""Train cases: the labelled blocks, and variations that look like the files users bring.

Labelled sets hold ambiguous names, whole careers and one kind of record each. Exports hold mostly unambiguous names, a
few papers per person, and whatever fields the source has.
"""

import zlib
from collections.abc import Iterator

import numpy as np
import polars as pl

from and_pipeline.training.augmentation import (
    bare,
    degraded,
    given_names_in,
    in_one_collaboration,
    rare_name,
    renamed,
    with_initials,
)
from and_pipeline.training.subsampling import long_tail, on_one_topic, random_size, sample, stretch

WHOLE = "whole"
# Wei Li and Ming Li share a fold, so that a case may pool them under one name.
FAMILY = pl.col("fold_key").str.split("_").list.first()
_MAX_POOLED = 300
_MAX_BARE = 1_200
_MAX_CROWD = 8_000


def make_cases(records: pl.DataFrame) -> pl.DataFrame:
    """Labelled records of one corpus, with variations as further blocks. Adds `case`, and `fold_key` to split by."""
    whole = as_whole_cases(records)
    given_names = given_names_in(records)
    cases = [whole]
    for (name,), family in whole.sort("block", "mention_id").group_by(FAMILY, maintain_order=True):
        random = np.random.default_rng(zlib.crc32(str(name).encode()))
        for number, (case, rows) in enumerate(_variations(family, given_names, random)):
            if len(rows) > 1:
                cases.append(rows.with_columns(block=pl.lit(f"{name}#{case}{number}"), case=pl.lit(case)))
    return pl.concat(cases, rechunk=True).sort("block", "mention_id")


def as_whole_cases(records: pl.DataFrame) -> pl.DataFrame:
    short_name = pl.concat_str("family_key", pl.col("given_key").str.slice(0, 1), separator="_")
    return records.with_columns(case=pl.lit(WHOLE), fold_key=short_name.mode().min().over("block"))


def _variations(
    family: pl.DataFrame, given_names: list[str], random: np.random.Generator
) -> Iterator[tuple[str, pl.DataFrame]]:
    blocks = family.partition_by("block")
    for block in blocks:
        people = block.partition_by("author_id")
        if len(block) >= 20:
            yield "long_tail", degraded(long_tail(people, random), random)
            yield "sparse", degraded(sample(block, 150, random), random)
        if len(block) >= 100:
            yield "bare", bare(block, random)
        for _ in range(min(len(block) // 25, 4)):
            yield "thinned", degraded(sample(block, random_size(random, 2, 25), random), random)
        prolific = [person for person in people if len(person) >= 3]
        for index in random.permutation(len(prolific))[:3]:
            papers = (sample if random.random() < 0.5 else stretch)(prolific[index], random_size(random, 2, 60), random)
            yield "single", degraded(renamed(papers, rare_name(given_names, random)), random)
        # A name that the lexicon never met may be common elsewhere, so rarity must not outvote everything.
        if len(prolific) >= 4 and random.random() < 0.15:
            yield "namesakes", degraded(renamed(sample(block, 150, random), rare_name(given_names, random)), random)
        if len(block) >= 60:
            yield "topical", degraded(on_one_topic(block, random), random)
        if len(prolific) >= 3 and block["org"].count() > 0.8 * len(block) and random.random() < 0.3:
            yield "collaboration", in_one_collaboration(prolific, random)
    for _, same_initial in family.group_by(pl.col("given_key").str.slice(0, 1), maintain_order=True):
        if same_initial["block"].n_unique() > 1:
            pooled = same_initial.unique("paper_id", keep="first", maintain_order=True)
            for _ in range(2):
                rows = sample(long_tail(pooled.partition_by("author_id"), random), _MAX_POOLED, random)
                yield "pooled", degraded(with_initials(rows, random.choice([1, 1, 0.5]), random), random)
            rows = sample(long_tail(pooled.partition_by("author_id"), random, 4), _MAX_BARE, random)
            yield "bare", bare(rows, random)
            yield "topical", degraded(with_initials(on_one_topic(pooled, random), 1, random), random)
    if len(blocks) >= 4 and len(family) >= 500:
        everyone = sample(family.unique("paper_id", keep="first", maintain_order=True), _MAX_CROWD, random)
        crowd = renamed(everyone, f"{everyone['family_key'][0]} {everyone['given_key'][0]}")
        yield "crowded", crowd
        yield "crowded", degraded(long_tail(crowd.partition_by("author_id"), random), random)
