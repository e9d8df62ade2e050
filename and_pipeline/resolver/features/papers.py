"""What the papers of two groups have in common: places, venues, topics and years."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Features, Floats, Ints, reduce_by, unit_rows
from and_pipeline.resolver.evidence.text.fields import FIELD_INDEX, FIELDS
from and_pipeline.resolver.evidence.text.rarity import Rarity
from and_pipeline.resolver.evidence.text.term_cache import held_terms
from and_pipeline.resolver.evidence.text.word_vectors import WordVectors
from and_pipeline.resolver.features.coauthors import Coauthors
from and_pipeline.resolver.features.overlap import EVERYDAY, Overlap, marks_and_weights
from and_pipeline.resolver.features.subjects import Subjects
from and_pipeline.resolver.features.teams import Teams, unknown_teams
from and_pipeline.resolver.roster import Roster
from and_pipeline.resolver.sparse_rows import one_hot, shared
from and_pipeline.store.schemas.resolver import ATTRIBUTES

_FIELDS = ("org", "org_part", "paper_org", "venue", "venue_word", "text", "keyword", "email", "initials")
_AKIN = ("org", "paper_org", "venue", "text")
_OF_PLACES = ("org", "paper_org")
_YEARS = 256
_SKETCH_WIDTH = 64


@dataclass(frozen=True)
class Attributes:
    """A row per mention."""

    terms: dict[str, sparse.csr_array]
    weights: dict[str, Floats]
    """Per term."""
    subjects: Subjects
    year: Floats
    team: Floats
    teams: Teams | None
    """None where nothing is known of co-authors but their names."""

    @classmethod
    def of(
        cls,
        records: pl.DataFrame,
        roster: Roster,
        coauthors: Coauthors,
        rows: Ints,
        rarity: Rarity,
        word_vectors: WordVectors,
    ) -> "Attributes":
        """For the records of these `rows`."""
        records = records.select(*ATTRIBUTES, abstract=pl.lit(None, pl.String))
        # The weights ignore a long author list, which a feature of its own tells here.
        read = held_terms(records, [FIELDS[FIELD_INDEX[field]] for field in _FIELDS], rarity, word_vectors)
        held, terms, weights = dict(zip(_FIELDS, read, strict=True)), {}, {}
        for field, own in held.items():
            terms[field], weights[field] = marks_and_weights(own)
        topic, venue = (
            unit_rows(own.vector_sums(word_vectors))[own.value] for own in (held["text"], held["venue_word"])
        )
        subjects = Subjects.of(topic, venue, roster.crowd[rows], roster.links[rows][:, rows])
        year, team = (records[name].cast(pl.Float32).to_numpy() for name in ("year", "authors"))
        teams = (
            None
            if coauthors.about is None
            else Teams.of(records["org"], coauthors.people[rows], coauthors.about, rarity, word_vectors)
        )
        return cls(terms, weights, subjects, year, team, teams)

    def places(self, rows: Ints, label: Ints) -> Floats:
        """A short vector for each label of these rows, close to those of a like subject and organisation."""
        members, orgs = one_hot(label).T.tocsr(), self.terms["org"][rows]
        weight = self.weights["org"][orgs.indices]
        # Folded by weight, which unlike a term's number does not depend on what else was read.
        lap, slot = np.divmod(weight.view(np.uint32) % 8191, _SKETCH_WIDTH)
        folded = (weight * np.where(lap & 1, 1, -1).astype(np.float32), slot.astype(np.int32), orgs.indptr)
        sketch = (members @ sparse.csr_array(folded, (len(rows), _SKETCH_WIDTH))).toarray()
        return np.hstack([unit_rows(members @ self.subjects.whole[rows]), 0.7 * unit_rows(sketch)])

    def compare(self, rows: Ints, label: Ints, smaller: Ints, larger: Ints) -> Features:
        """Of the groups that `label` makes of these rows."""
        size = np.bincount(label)
        members = sparse.csr_array((np.ones(len(rows), np.float32), (label, rows)), (len(size), len(self.year)))
        features: Features = {}
        for field, terms in self.terms.items():
            # There and back again sorts each row, faster than sorting does.
            overlap = Overlap.of((members @ terms).tocsc().tocsr(), smaller, larger)
            features |= overlap.features(field, self.weights[field])
            if field in _AKIN:
                filled = members @ (np.diff(terms.indptr) > 0).astype(np.float64)
                features |= overlap.likeness(field, self.weights[field], filled)
            if field in _OF_PLACES:
                rare = overlap.features(field, (self.weights[field] - EVERYDAY).clip(0.01))
                features |= {f"{field}_rare_{kind}": rare[f"{field}_{kind}"] for kind in ("cosine", "cover")}
        subject, team = members @ self.subjects.whole, np.bincount(label, np.log(self.team[rows].clip(1))) / size
        features |= self.subjects.compare(members, subject, smaller, larger) | self._years(rows, label, smaller, larger)
        features |= self.teams.compare(members, subject, smaller, larger) if self.teams else unknown_teams(len(smaller))
        return features | {
            "team_min": np.minimum(team[smaller], team[larger]),
            "team_max": np.maximum(team[smaller], team[larger]),
        }

    def _years(self, rows: Ints, label: Ints, smaller: Ints, larger: Ints) -> Features:
        year = self.year[rows]
        first, last = (reduce_by(extreme, year, label) for extreme in (np.fmin, np.fmax))
        known = np.flatnonzero(~np.isnan(year))
        count, since = np.bincount(label[known], minlength=len(first)), year[known].astype(np.float64)
        mean, square = (
            np.bincount(label[known], since**n, len(first)) / np.where(count, count, np.nan) for n in (1, 2)
        )
        spread = (square - mean**2).clip(0)
        dated = known[np.diff(self.terms["org"].indptr)[rows[known]] > 0]
        marks = np.ones(len(dated), np.float32), (label[dated], year[dated].astype(np.int64) % _YEARS)
        placed = sparse.csr_array(marks, (len(first), _YEARS))
        found, total = shared(placed, smaller, placed, larger), placed.sum(axis=1)
        ours = np.where(total > 0, total, np.nan)[smaller]
        return {
            "year_gap": np.maximum(first[smaller], first[larger]) - np.minimum(last[smaller], last[larger]),
            "year_span": np.maximum(last[smaller], last[larger]) - np.minimum(first[smaller], first[larger]),
            "year_after": first[smaller] - last[larger],
            "year_before": first[larger] - last[smaller],
            "year_separation": np.abs(mean[smaller] - mean[larger]) / np.sqrt(spread[smaller] + spread[larger] + 2),
            # Another place says more in a year in which the larger is plainly at its own.
            "year_placed_share": np.bincount(found.pair, found.left, len(ours)) / ours,
            "year_placed_papers": np.bincount(found.pair, found.left * found.right, len(ours)) / ours,
        }
