"""A network that moves the text vectors of one person's papers together, and those of namesakes apart."""

import numpy as np
import polars as pl
import torch

from and_pipeline.methods.published.shared import networks as nn
from and_pipeline.resolver.evidence.arrays import Floats

# Kept small and brief: the forest learns from the same pairs, and must not find them easier than unseen ones.
_HIDDEN, _STEPS, _PAIRS_PER_STEP, _RATE = 32, 100, 512, 0.002


def fit_siamese(vectors: Floats, labelled: pl.DataFrame, seed: int) -> dict[str, Floats]:
    random, width = np.random.default_rng(seed), vectors.shape[1]
    weights = nn.new_layers({"hidden": (width, _HIDDEN), "shift": (_HIDDEN, width)}, random)
    weights |= nn.as_weights({"shift": np.zeros((width, _HIDDEN)), "log_slope": np.array(1.5), "middle": np.array(0.3)})
    block, person = labelled["block"].rle_id().to_numpy(), labelled["author_id"].rank("dense").to_numpy()
    size = np.bincount(block)
    start, inputs, optimizer = np.cumsum(size) - size, nn.tensor(vectors), nn.Optimizer(weights, _RATE)
    with nn.one_thread():
        for _ in range(_STEPS):
            left = random.integers(len(block), size=_PAIRS_PER_STEP)
            right = start[block[left]] + random.integers(size[block[left]])
            cosine = (_project(weights, inputs[left]) * _project(weights, inputs[right])).sum(dim=1)
            logit, same = weights["log_slope"].exp() * (cosine - weights["middle"]), person[left] == person[right]
            optimizer.step(torch.nn.functional.binary_cross_entropy_with_logits(logit, nn.tensor(same)))
    return nn.as_arrays(weights)


def project(weights: dict[str, Floats], vectors: Floats) -> Floats:
    with nn.one_thread(), torch.no_grad():
        return _project(nn.as_weights(weights), nn.tensor(vectors)).numpy() * vectors.any(axis=1, keepdims=True)


def _project(weights: nn.Weights, vectors: torch.Tensor) -> torch.Tensor:
    return nn.unit(vectors + nn.layer(weights, "shift", nn.layer(weights, "hidden", vectors).tanh()))
