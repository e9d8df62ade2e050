"""One block's network: a branch for names, a branch for content, and a softmax over the block's authors."""

from collections.abc import Iterator
from itertools import islice

import numpy as np
import torch

from and_pipeline.methods.published.shared import networks as nn
from and_pipeline.methods.published.whois.samples import NAME_WIDTH, Inputs, Samples
from and_pipeline.resolver.evidence.arrays import Floats, Ints

_WIDTH, _DROPOUT = 96, 0.5
_BATCH, _RATE = 128, 0.003
# The inputs are unit vectors, whose entries are far smaller than a new layer expects.
_INPUT_GAIN = 5
_STEPS_PER_CHECK, _MAX_CHECKS, _PATIENCE = 15, 100, 4
# A smaller fall of the loss is none.
_PROGRESS = 0.005
# Without records to validate on.
_BLIND_CHECKS = 3
_RECORDS_PER_VOTE = 200


def fit_network(inputs: Inputs, author: Ints, train: Ints, valid: Ints, seed: int) -> nn.Weights:
    """Stops when the loss on `valid` no longer falls, and keeps the weights that were most often right there."""
    random, authors = np.random.default_rng(seed), int(author.max()) + 1
    sizes = {
        "names": (2 * NAME_WIDTH, _WIDTH),
        "content": (inputs.content.shape[1], _WIDTH),
        "joint": (2 * _WIDTH, _WIDTH),
        "authors": (_WIDTH, authors),
    }
    weights = nn.new_layers(sizes, random)
    optimizer, batches = nn.Optimizer(weights, _RATE), _batches(inputs, train, random)
    class_weight = nn.tensor(1 / np.maximum(np.bincount(author[train], minlength=authors), 1))
    best, best_score, lowest_loss, lowest_at = weights, (-1.0, 0.0), np.inf, 0
    with nn.one_thread():
        for check in range(_MAX_CHECKS if len(valid) else _BLIND_CHECKS):
            for samples in islice(batches, _STEPS_PER_CHECK):
                kept = nn.tensor(random.random((len(samples.record), _WIDTH)) > _DROPOUT) / (1 - _DROPOUT)
                logits, label = _logits(weights, inputs, samples, kept), torch.from_numpy(author[samples.record])
                optimizer.step(torch.nn.functional.cross_entropy(logits, label, class_weight))
            if not len(valid):
                continue
            votes = vote(weights, inputs, valid)
            loss = -float(np.log(votes[np.arange(len(valid)), author[valid]] + 1e-6).mean())
            score = float(np.mean(votes.argmax(axis=1) == author[valid])), -loss
            if score > best_score:
                best, best_score = nn.as_weights(nn.as_arrays(weights)), score
            if loss < lowest_loss - _PROGRESS:
                lowest_loss, lowest_at = loss, check
            elif check - lowest_at >= _PATIENCE:
                break
    return best


def vote(weights: nn.Weights, inputs: Inputs, records: Ints) -> Floats:
    """For each of the sorted `records`, each author's mean probability over all its pairs."""
    votes = []
    with nn.one_thread(), torch.no_grad():
        for start in range(0, len(records), _RECORDS_PER_VOTE):
            samples = inputs.all_pairs(records[start : start + _RECORDS_PER_VOTE])
            chances = _logits(weights, inputs, samples, 1).softmax(dim=1).numpy()
            summed = np.add.reduceat(chances, np.flatnonzero(np.diff(samples.record, prepend=-1)))
            votes.append(summed / summed.sum(axis=1, keepdims=True))
    return np.vstack(votes)


def _batches(inputs: Inputs, records: Ints, random: np.random.Generator) -> Iterator[Samples]:
    while True:
        epoch = inputs.drawn(records, random)
        yield from (epoch.take(slice(start, start + _BATCH)) for start in range(0, len(epoch.record), _BATCH))


def _logits(weights: nn.Weights, inputs: Inputs, samples: Samples, kept: torch.Tensor | int) -> torch.Tensor:
    names, content = (torch.from_numpy(values) * _INPUT_GAIN for values in inputs.arrays(samples))
    branches = torch.cat([nn.layer(weights, "names", names), nn.layer(weights, "content", content)], dim=1).relu()
    return nn.layer(weights, "authors", nn.layer(weights, "joint", branches).relu() * kept)
