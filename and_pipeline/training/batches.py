"""Labelled partitions in the form that fitting needs: who is who, which fold, and how much each block counts."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.resolver.evidence.arrays import Floats, Ints
from and_pipeline.resolver.evidence.constraints import identities
from and_pipeline.resolver.evidence.nodes import Nodes
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.resolver.steps import Evidence
from and_pipeline.training.cases import FAMILY, WHOLE

_VARIATION_WEIGHT = 0.25


@dataclass(frozen=True)
class Batch:
    """One train partition. `rows` are its records, with their `corpus`."""

    rows: pl.DataFrame
    evidence: Evidence
    resolver: Resolver
    person: Ints
    fold: Ints
    weight: Floats
    """How much the mention's block counts."""

    @property
    def nodes(self) -> Nodes:
        return self.evidence.mentions


def make_batches(parts: list[tuple[pl.DataFrame, Evidence, Resolver]], folds: int, seed: int) -> list[Batch]:
    rows = pl.concat([part[0].select("corpus", "case", "fold_key") for part in parts])
    # Dealt out largest first, so that the folds are even and none is empty.
    keys = (
        rows.group_by(family=FAMILY).agg(size=(pl.col("case") == WHOLE).sum()).sort("size", "family", descending=True)
    )
    if len(keys) < 2:
        raise InputError("training needs labels for at least two names that differ in their family name")
    keys = keys.with_columns(fold=(pl.int_range(pl.len()) + seed) % min(folds, len(keys)))
    # A large corpus counts for more than a small one, but not in proportion: each is one kind of data.
    corpora = rows.group_by("corpus").agg(corpus_weight=(pl.col("case") == WHOLE).sum() ** -0.5)
    weight = pl.col("corpus_weight") * pl.when(case=WHOLE).then(1).otherwise(_VARIATION_WEIGHT)
    batches = []
    for part, evidence, resolver in parts:
        joined = part.join(keys, left_on=FAMILY, right_on="family", maintain_order="left").join(
            corpora, on="corpus", maintain_order="left"
        )
        weights = joined.select(weight).to_series().to_numpy().astype(np.float32)
        batches.append(
            Batch(part, evidence, resolver, identities(part, "author_id"), joined["fold"].to_numpy(), weights)
        )
    return batches


def folds_of(batches: list[Batch]) -> list[int]:
    return np.unique(np.concatenate([batch.fold for batch in batches])).tolist()
