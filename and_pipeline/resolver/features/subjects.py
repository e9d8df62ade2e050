"""How close the subjects of two groups are, as vectors."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Features, Floats, Ints, row_cosines, unit_rows
from and_pipeline.resolver.features.overlap import kinship
from and_pipeline.resolver.sparse_rows import one_hot

_VENUE_WEIGHT = 0.7


@dataclass(frozen=True)
class Subjects:
    """A row per mention."""

    whole: Floats
    """Topic and venue in one vector, which tells a research field better than either."""
    others: dict[str, Floats]
    usual: Floats
    """How alike it is to its namesakes, on average."""

    @classmethod
    def of(cls, topic: Floats, venue: Floats, crowd: Ints, links: sparse.csr_array) -> "Subjects":
        whole, crowd = unit_rows(topic + _VENUE_WEIGHT * venue), np.unique(crowd, return_inverse=True)[1]
        rest = (one_hot(crowd).T @ whole)[crowd] - whole
        usual = np.einsum("ij,ij->i", whole, rest) / np.maximum(np.bincount(crowd)[crowd] - 1, 1)
        # One title says little, and those that it is linked to fill it out.
        smooth = unit_rows(whole + links.power(2) @ whole)
        return cls(whole, {"subject_topic": topic, "venue_topic": venue, "subject_smooth": smooth}, usual)

    def compare(self, members: sparse.csr_array, pooled: Floats, smaller: Ints, larger: Ints) -> Features:
        """`pooled` is the sum of `whole` over each group's `members`."""
        size, length = np.diff(members.indptr), np.linalg.norm(pooled, axis=1)
        cosine, usual = row_cosines(pooled, smaller, larger), members @ self.usual / size
        features = kinship("subject", cosine * length[smaller] * length[larger], length**2, size, size, smaller, larger)
        for name, vectors in self.others.items():
            features[f"{name}_cosine"] = row_cosines(members @ vectors, smaller, larger)
        return features | {
            "subject_cosine": cosine,
            "subject_lift": features["subject_across"] - (usual[smaller] + usual[larger]) / 2,
            "focus_larger": np.where(size > 1, length / size, np.nan)[larger],
        }
