"""What the papers of two groups have in common: places, venues and topics."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from scipy import sparse

from and_pipeline.collective.sparse_rows import one_hot, pooled, row_of_entries, shared
from and_pipeline.evidence.arrays import Features, Floats, Ints, max_by, reduce_by, row_cosines, unit_rows
from and_pipeline.evidence.embedding import weighted_terms
from and_pipeline.evidence.fields import FIELD_INDEX, FIELDS
from and_pipeline.evidence.rarity import Rarity
from and_pipeline.evidence.word_vectors import VENUE_MARK, WordVectors
from and_pipeline.store.collective_tables import TRAITS

# Each field, and the column on which it alone depends, so that its terms are found once per distinct value.
_FIELDS = {
    "org": "org",
    "org_part": "org",
    "paper_org": "paper_id",
    "venue": "venue",
    "venue_word": "venue",
    "text": "paper_id",
    "keyword": "paper_id",
    "email": None,
    "initials": "initials",
}
# In a university's own export nearly all share its name and town, and only the other words tell departments apart.
_OF_PLACES, _EVERYDAY = ("org", "paper_org"), 0.35


@dataclass(frozen=True)
class Traits:
    """A row per mention."""

    terms: dict[str, sparse.csr_array]
    weights: dict[str, Floats]
    """Per term."""
    subject: Floats
    year: Floats
    team: Floats

    @classmethod
    def of(cls, records: pl.DataFrame, rarity: Rarity, word_vectors: WordVectors) -> "Traits":
        records = records.select(*TRAITS, abstract=pl.lit(None, pl.String)).with_row_index("row")
        terms, weights, subject = {}, {}, np.zeros((len(records), word_vectors.vectors.shape[1]), np.float32)
        for field, key in _FIELDS.items():
            first = records.select(pl.col("row").first().over(key or ("org", "email"))).to_series().to_numpy()
            distinct, slot = np.unique(first, return_inverse=True)
            # A long author list is told by a feature of its own here.
            held = weighted_terms(records[distinct].with_columns(authors=1), FIELDS[FIELD_INDEX[field]], rarity)
            column = held["term"].rank("dense").to_numpy().astype(np.int64) - 1
            shape = len(distinct), int(column.max(initial=0)) + 1
            terms[field] = sparse.csr_array((np.ones(len(held), np.float32), (held["row"], column)), shape)[slot]
            weights[field] = max_by(held["weight"].to_numpy(), column, shape[1])
            if field in ("text", "venue_word"):
                marked = held.with_columns(term=VENUE_MARK * (field != "text") + pl.col("term"))
                subject += unit_rows(word_vectors.weighted_sum(marked, len(distinct)))[slot] * (field == "text" or 0.7)
        year, team = (records[name].cast(pl.Float32).to_numpy() for name in ("year", "authors"))
        return cls(terms, weights, unit_rows(subject), year, team)

    def compare(self, label: Ints, smaller: Ints, larger: Ints) -> Features:
        features: Features = {}
        for field, terms in self.terms.items():
            counts, weight = pooled(terms, label), self.weights[field]
            features |= overlaps(field, counts, weight, smaller, larger)
            if field in _OF_PLACES:
                rare = overlaps(field, counts, (weight - _EVERYDAY).clip(0.01), smaller, larger)
                features |= {f"{field}_rare_{kind}": rare[f"{field}_{kind}"] for kind in ("cosine", "cover")}
        size, subject = np.bincount(label), one_hot(label).T @ self.subject
        first, last = (reduce_by(extreme, self.year, label) for extreme in (np.fmin, np.fmax))
        team, focus = np.bincount(label, np.log(self.team.clip(1))) / size, np.linalg.norm(subject, axis=1) / size
        return features | {
            "subject_cosine": row_cosines(subject, smaller, larger),
            "focus_larger": np.where(size > 1, focus, np.nan)[larger],
            "year_gap": np.maximum(first[smaller], first[larger]) - np.minimum(last[smaller], last[larger]),
            "year_span": np.maximum(last[smaller], last[larger]) - np.minimum(first[smaller], first[larger]),
            "team_min": np.minimum(team[smaller], team[larger]),
            "team_max": np.maximum(team[smaller], team[larger]),
        }


def overlaps(field: str, counts: sparse.csr_array, weight: Floats, smaller: Ints, larger: Ints) -> Features:
    """From how often each group holds each term. NaN where a side has no term, which is no evidence against."""
    values = counts.copy()
    values.data = np.sqrt(values.data) * weight[values.indices]
    squares = np.bincount(row_of_entries(values), values.data**2, values.shape[0])
    squares = np.where(squares > 0, squares, np.nan)
    found, count = shared(values, smaller, values, larger), len(smaller)
    missing = 0 * squares[smaller] * squares[larger]
    return {
        f"{field}_cosine": np.bincount(found.pair, found.left * found.right, count)
        / np.sqrt(squares[smaller] * squares[larger]),
        f"{field}_cover": np.bincount(found.pair, found.left**2, count) / squares[smaller] + missing,
        f"{field}_overlap": np.bincount(found.pair, weight[found.column] ** 2, count) + missing,
        f"{field}_best": max_by(weight[found.column], found.pair, count) + missing,
    }
