"""A labelled collection, ready for the rounds."""

import zlib

import numpy as np
import polars as pl

from and_pipeline.resolver.features.coauthors import Coauthors
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.resolver.roster import NONE, Roster
from and_pipeline.training.prepared import Prepared

FOLDS = [0, 1]
# A large collection weighs more than a small one, but far less than in proportion.
_DAMPING = 0.4


def prepare_collection(rows: pl.DataFrame, resolver: Resolver, name_words: pl.DataFrame, noisy: bool) -> Prepared:
    """From `grouped_records`. Only what can join a labelled mention is compared."""
    roster = Roster.of(rows.with_columns(is_open=pl.col("author_id").is_not_null()), name_words)
    person = (rows["author_id"].rank("dense").cast(pl.Int64) - 1).fill_null(NONE).to_numpy()
    is_cut_short = noisy and "written" in rows.columns
    as_written = Roster.of(rows.with_columns(form="written"), name_words) if is_cut_short else None
    # By family name, so that a person is held out whole, in every variation of the collection.
    fold = np.array([zlib.crc32(family.encode()) % len(FOLDS) for family in roster.names.table["family"]])
    weight = np.full(len(rows), max(rows["author_id"].count(), 1) ** -_DAMPING)
    parts = resolver.parts(roster, lambda some: rows[some], Coauthors.of(roster, rows))
    return Prepared(roster, parts, person, fold[roster.name], weight, noisy, as_written)
