"""egnn: a graph network refines one similarity graph per attribute into one graph of scores, which is clustered."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import polars as pl
from scipy.linalg import block_diag

from and_pipeline.methods.interface import SndMethod, Training
from and_pipeline.methods.published.batches import block_slices
from and_pipeline.methods.published.egnn.graphs import attribute_terms, similarity_graphs
from and_pipeline.methods.published.shared.agglomeration import (
    cut,
    dendrogram,
    possible_pairs,
    same_value,
    tune_distance,
    with_confidence,
)
from and_pipeline.methods.published.shared.files import load_arrays, save_arrays
from and_pipeline.methods.published.shared.language import Language
from and_pipeline.methods.published.shared.sampling import sample_blocks
from and_pipeline.resolver.evidence.arrays import Floats

_TRAIN_BLOCK_SIZE = 150


class Egnn(SndMethod):
    needs_torch = True
    language: Language
    weights: dict[str, Floats]
    distance: float

    def fit(self, training: Training, folder: Path) -> dict[str, Any]:
        from and_pipeline.methods.published.egnn.network import fit_network

        self.language = Language.builtin(self.params, encodes=False)
        sample = sample_blocks(training.labelled, _TRAIN_BLOCK_SIZE, self.params.train.seed)
        blocks, graphs = sample.partition_by("block"), list(self._graphs(sample))
        same = [same_value(block["author_id"]) for block in blocks]
        self.weights = fit_network(list(zip(graphs, same, strict=True)), self.params.train.seed)
        save_arrays(folder, "network", self.weights)
        # The network sees neither names nor words, so it has little to memorise, and its own blocks can tune the cut.
        trees = [
            dendrogram(self._scores(own), possible_pairs(block)) for own, block in zip(graphs, blocks, strict=True)
        ]
        return self.language.save(folder) | {"distance": tune_distance(blocks, trees)}

    def load(self, folder: Path, about: dict[str, Any]) -> None:
        self.language = Language.load(folder, about, self.params)
        self.weights, self.distance = load_arrays(folder, "network"), about["distance"]

    def cluster(self, records: pl.DataFrame) -> pl.DataFrame:
        scores, possible = block_diag(*map(self._scores, self._graphs(records))), possible_pairs(records)
        return with_confidence(cut(dendrogram(scores, possible), self.distance), scores, possible)

    def _graphs(self, records: pl.DataFrame) -> Iterator[Floats]:
        terms = attribute_terms(records, self.language.rarity)
        return (similarity_graphs(terms, block) for block in block_slices(records))

    def _scores(self, graphs: Floats) -> Floats:
        from and_pipeline.methods.published.egnn.network import edge_scores

        return edge_scores(self.weights, graphs, self.params.train.seed)
