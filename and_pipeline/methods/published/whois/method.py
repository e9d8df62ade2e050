"""whois: a network per block learns its profiles, and votes over the pairs of a new mention's co-authors."""

from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from and_pipeline.methods.interface import RndMethod, Training
from and_pipeline.methods.published.shared.language import Language
from and_pipeline.methods.published.whois.samples import Inputs
from and_pipeline.names.matching.compare import compatibility_matrix
from and_pipeline.resolver.evidence.arrays import Bools, Ints

# The paper validates on 15 of every 85 records that it does not test on.
_VALID_SHARE = 15 / 85


class Whois(RndMethod):
    # Its labels are the profiles themselves.
    needs_labels = False
    needs_torch = True
    language: Language

    def fit(self, training: Training, folder: Path) -> dict[str, Any]:
        return Language.builtin(self.params).save(folder)

    def load(self, folder: Path, about: dict[str, Any]) -> None:
        self.language = Language.load(folder, about, self.params)

    def assign(self, known: pl.DataFrame, new: pl.DataFrame) -> pl.DataFrame:
        from and_pipeline.methods.published.whois.network import fit_network, vote

        author_ids = known["author_id"].unique().sort()
        author = author_ids.search_sorted(known["author_id"]).to_numpy().astype(np.int64)
        records, votes = pl.concat([known, new]), np.ones((len(new), 1))
        if len(author_ids) > 1:
            inputs = Inputs(records, (self.language.title_vectors(records) + self.language.venue_vectors(records)) / 2)
            is_valid, seed = _validation(known, self.params.train.seed), self.params.train.seed
            weights = fit_network(inputs, author, np.flatnonzero(~is_valid), np.flatnonzero(is_valid), seed)
            votes = vote(weights, inputs, np.arange(len(known), len(records)))
        votes = (votes + 1e-9) * _name_fits(records["form"], author)
        total = votes.sum(axis=1)
        best = pl.DataFrame({"author_id": author_ids.gather(votes.argmax(axis=1)), "fits": total > 0})
        confidence = np.divide(votes.max(axis=1), total, out=np.ones(len(new)), where=total > 0)
        return best.select(pl.when("fits").then("author_id"), confidence=confidence)


def _validation(known: pl.DataFrame, seed: int) -> Bools:
    """A share of each author's records. Training comes first where an author has few."""
    place, size = pl.int_range(pl.len()).shuffle(seed).over("author_id"), pl.len().over("author_id")
    return known.select(place < (size * _VALID_SHARE).round()).to_series().to_numpy()


def _name_fits(forms: pl.Series, author: Ints) -> Bools:
    """For each record after the known ones, the authors that have used a name compatible with its own."""
    distinct = forms.unique().sort()
    kind = distinct.search_sorted(forms).to_numpy()
    used = np.zeros((len(distinct), author.max() + 1), np.float32)
    used[kind[: len(author)], author] = 1
    return (compatibility_matrix(distinct.to_list()) @ used > 0)[kind[len(author) :]]
