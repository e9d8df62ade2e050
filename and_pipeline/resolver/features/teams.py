"""Where the co-authors of two groups usually are, and what else they write about."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Features, Floats, Ints, row_cosines, unit_rows
from and_pipeline.resolver.evidence.text.fields import FIELD_INDEX, FIELDS
from and_pipeline.resolver.evidence.text.rarity import Rarity
from and_pipeline.resolver.evidence.text.term_cache import held_terms
from and_pipeline.resolver.evidence.text.word_vectors import WordVectors
from and_pipeline.resolver.features.overlap import EVERYDAY, Overlap, marks_and_weights

# Whose team is meant, and whether the group itself stands in on the left and on the right.
_SIDES = {"both": (False, False), "smaller": (False, True), "larger": (True, False)}
_MEASURES = ("teams_org_{}_cosine", "teams_org_{}_cover", "teams_subject_{}")


@dataclass(frozen=True)
class Teams:
    """A row per mention."""

    own_org: sparse.csr_array
    org: sparse.csr_array
    """The words of its co-authors' usual organisations, numbered as those of its own."""
    weights: Floats
    subject: Floats

    @classmethod
    def of(
        cls, orgs: pl.Series, people: sparse.csr_array, about: pl.DataFrame, rarity: Rarity, word_vectors: WordVectors
    ) -> "Teams":
        """For mentions with these `orgs` and these `people` beside them."""
        known, column = np.unique(people.indices, return_inverse=True)
        people = sparse.csr_array((people.data**2, column, people.indptr), (len(orgs), len(known)))
        about, (org, title) = about[known], (FIELDS[FIELD_INDEX[name]] for name in ("org", "title"))
        (held,) = held_terms(pl.concat([orgs, about["org"]]).to_frame("org"), [org], rarity, word_vectors)
        marks, weights = marks_and_weights(held)
        (held,) = held_terms(about, [title], rarity, word_vectors)
        subject = unit_rows(people @ unit_rows(held.vector_sums(word_vectors))[held.value])
        return cls(marks[: len(orgs)], people @ marks[len(orgs) :], (weights - EVERYDAY).clip(0.01), subject)

    def compare(self, members: sparse.csr_array, own_subject: Floats, smaller: Ints, larger: Ints) -> Features:
        """Team with team, and each team with the other group itself. `own_subject` has a row per group."""
        orgs = sparse.vstack([members @ self.org, members @ self.own_org], "csr").tocsc().tocsr()
        subjects, count = np.vstack([members @ self.subject, own_subject]), len(own_subject)
        features: Features = {}
        for name, (own_left, own_right) in _SIDES.items():
            left, right = smaller + count * own_left, larger + count * own_right
            overlap = Overlap.of(orgs, left, right).features("org", self.weights)
            measures = overlap["org_cosine"], overlap["org_cover"], row_cosines(subjects, left, right)
            features |= {key.format(name): values for key, values in zip(_MEASURES, measures, strict=True)}
        return features


def unknown_teams(pairs: int) -> Features:
    return {key.format(name): np.full(pairs, np.nan, np.float32) for name in _SIDES for key in _MEASURES}
