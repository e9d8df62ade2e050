"""The 36 hand-made features of the paper's Table 6, between each new mention and each profile."""

import numpy as np
import polars as pl
from rapidfuzz.distance import JaroWinkler
from rapidfuzz.process import cdist
from scipy import sparse

from and_pipeline.methods.published.rnd_all.candidates import Candidates
from and_pipeline.methods.published.shared.terms import rarity_weighted, term_matrix
from and_pipeline.resolver.evidence.arrays import Features, Floats
from and_pipeline.resolver.evidence.text.rarity import Rarity

_TEXTS = {
    "title": pl.col("title"),
    "venue_word": pl.col("venue"),
    "org": pl.col("org"),
    "text": pl.col("keywords").list.join(" "),
}


class HandcraftedFeatures:
    def __init__(self, candidates: Candidates, rarity: Rarity) -> None:
        self._candidates, records = candidates, candidates.records
        self._texts = records.select(**_TEXTS).select(pl.all().str.to_lowercase().fill_null(""))
        # The text field then holds the keywords' words alone.
        keywords = records.with_columns(pl.lit(None, pl.String).alias(name) for name in ("title", "abstract"))
        self._idf = {
            field: term_matrix(rarity_weighted(keywords if field == "text" else records, field, rarity), len(records))
            for field in ("coauthor", *_TEXTS)
        }

    def features(self, new: slice) -> Features:
        found: Features = {}
        for field in self._idf:
            measures = self._common_part(field, new) | (self._paper_by_paper(field, new) if field in _TEXTS else {})
            missing = np.where(np.diff(self._idf[field][new].indptr) > 0, 0, np.nan)[:, None]
            found |= {f"{field}_{name}": values + missing for name, values in measures.items()}
        return found

    def _common_part(self, field: str, new: slice) -> Features:
        profile, idf = self._candidates.profile, self._idf[field][new]
        members = sparse.csr_array((np.ones(len(profile), np.float32), (profile, np.arange(len(profile)))))
        times, own = members @ self._idf[field][: len(profile)].sign(), idf.sign()
        return {
            "tfidf": _products(idf, times.sign()),
            "tfidf_times": _products(idf, times),
            "share_of_paper": _products(own, times.sign()) / np.maximum(own.sum(axis=1), 1)[:, None],
            "share_of_profile": _products(own, times) / np.maximum(times.sum(axis=1), 1),
        }

    def _paper_by_paper(self, field: str, new: slice) -> Features:
        candidates, terms, texts = self._candidates, self._idf[field].sign(), self._texts[field]
        known, size = slice(candidates.known), np.diff(terms.indptr)
        both = _products(terms[new], terms[known])
        similarities = {
            "jaccard": both / np.maximum(size[new, None] + size[known] - both, 1),
            "jaro_winkler": _jaro_winkler(texts[new], texts[known]),
        }
        return {f"{name}_max": candidates.pool(np.maximum, values) for name, values in similarities.items()} | {
            f"{name}_mean": candidates.pool(np.add, values) / candidates.sizes for name, values in similarities.items()
        }


def _products(rows: sparse.csr_array, others: sparse.csr_array) -> Floats:
    return (rows @ others.T).toarray()


def _jaro_winkler(rows: pl.Series, columns: pl.Series) -> Floats:
    first, second = rows.unique().sort(), columns.unique().sort()
    table = cdist(first.to_list(), second.to_list(), scorer=JaroWinkler.normalized_similarity, dtype=np.float32)
    return table[first.search_sorted(rows).to_numpy()][:, second.search_sorted(columns).to_numpy()]
