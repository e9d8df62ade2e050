"""Small torch networks that give the same answer in any thread: no global generator, and no parallel sums."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import numpy as np
import torch

from and_pipeline.resolver.evidence.arrays import Floats

Weights = dict[str, torch.Tensor]


@contextmanager
def one_thread() -> Iterator[None]:
    before = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        yield
    finally:
        torch.set_num_threads(before)


def tensor(values: Floats) -> torch.Tensor:
    return torch.from_numpy(np.array(values, np.float32))


def new_layers(sizes: Mapping[str, tuple[int, int]], random: np.random.Generator) -> Weights:
    """A linear layer for each name, from its inputs and outputs."""
    arrays = {}
    for name, (inputs, outputs) in sizes.items():
        arrays[name] = random.standard_normal((outputs, inputs)) / np.sqrt(inputs)
        arrays[f"{name}_bias"] = np.zeros(outputs)
    return as_weights(arrays)


def layer(weights: Weights, name: str, inputs: torch.Tensor) -> torch.Tensor:
    return torch.nn.functional.linear(inputs, weights[name], weights[f"{name}_bias"])


def unit(vectors: torch.Tensor) -> torch.Tensor:
    return torch.nn.functional.normalize(vectors, dim=-1, eps=1e-6)


def as_weights(arrays: Mapping[str, Floats]) -> Weights:
    return {name: tensor(values).requires_grad_() for name, values in arrays.items()}


def as_arrays(weights: Weights) -> dict[str, Floats]:
    return {name: values.detach().numpy().copy() for name, values in weights.items()}


class Optimizer:
    """Adam on the given weights."""

    def __init__(self, weights: Weights, rate: float) -> None:
        self._rate = rate
        self._adam = torch.optim.Adam(weights.values(), rate, fused=True)

    def step(self, loss: torch.Tensor, slowed_to: float = 1) -> None:
        self._adam.param_groups[0]["lr"] = self._rate * slowed_to
        self._adam.zero_grad()
        loss.backward()
        self._adam.step()
