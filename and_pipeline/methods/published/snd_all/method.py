"""snd-all: DBSCAN on the mean of a semantic and a relational distance, with outliers matched afterwards."""

from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
from scipy import sparse

from and_pipeline.methods.interface import SndMethod, Training
from and_pipeline.methods.published.batches import block_slices
from and_pipeline.methods.published.shared.agglomeration import possible_pairs, with_confidence
from and_pipeline.methods.published.shared.files import load_word_vectors, save_word_vectors
from and_pipeline.methods.published.shared.language import Language
from and_pipeline.methods.published.shared.terms import term_matrix
from and_pipeline.methods.published.snd_all.outliers import match_outliers
from and_pipeline.methods.published.snd_all.semantics import fit_semantics, semantic_vectors
from and_pipeline.methods.published.snd_all.walks import relational_vectors
from and_pipeline.resolver.clustering.density import dbscan
from and_pipeline.resolver.evidence.arrays import Floats, Ints
from and_pipeline.resolver.evidence.pairs import Links
from and_pipeline.resolver.evidence.text.fields import terms_of
from and_pipeline.resolver.evidence.text.word_vectors import WordVectors

_EPS, _MIN_SAMPLES = 0.15, 4
# Words less surprising than this, such as "university" and "journal", relate no two papers.
_STOP_WORD_NATS = 4.0


class SndAll(SndMethod):
    needs_labels = False
    language: Language
    word_vectors: WordVectors

    def fit(self, training: Training, folder: Path) -> dict[str, Any]:
        records = pl.concat([training.unlabelled, training.labelled.lazy().drop("corpus")])
        save_word_vectors(folder, "semantics", fit_semantics(records, self.params.train.seed))
        return Language.builtin(self.params, encodes=False).save(folder)

    def load(self, folder: Path, about: dict[str, Any]) -> None:
        self.language = Language.load(folder, about, self.params)
        self.word_vectors = load_word_vectors(folder, "semantics")

    def cluster(self, records: pl.DataFrame) -> pl.DataFrame:
        records = records.with_columns(abstract=pl.lit(None, pl.String))
        terms = {field: self._terms(records, field) for field in ("coauthor", "org", "venue_word", "text")}
        semantic = semantic_vectors(records, self.word_vectors)
        by_block = ({field: rows[block] for field, rows in terms.items()} for block in block_slices(records))
        relational = np.vstack([relational_vectors(own, self.params.train.seed) for own in by_block])
        similarity, possible = (semantic @ semantic.T + relational @ relational.T) / 2, possible_pairs(records)
        profile = match_outliers(_dense_clusters(similarity * possible), terms, possible)
        return with_confidence(profile, similarity, possible)

    def _terms(self, records: pl.DataFrame, field: str) -> sparse.csr_array:
        terms = terms_of(records, field)
        if field != "coauthor":
            terms = terms.filter(self.language.rarity.of_terms(terms["term"], field) >= _STOP_WORD_NATS)
        return term_matrix(terms, len(records))


def _dense_clusters(similarity: Floats) -> Ints:
    """DBSCAN's labels, with -1 for noise."""
    left, right = np.nonzero(np.triu(similarity >= 1 - _EPS, 1))
    labels = dbscan(Links(left, right, similarity[left, right]), len(similarity), _EPS, _MIN_SAMPLES)
    return np.where(np.bincount(labels)[labels] > 1, labels, -1)
