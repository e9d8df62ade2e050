"""Two EGNN layers over random node features, and the classifier that decodes edges from them."""

from collections.abc import Sequence

import numpy as np
import torch

from and_pipeline.methods.published.egnn.graphs import ATTRIBUTES, pruned
from and_pipeline.methods.published.shared import networks as nn
from and_pipeline.resolver.evidence.arrays import Bools, Floats

_NODE_WIDTH, _CHANNEL_WIDTH, _HIDDEN = 48, 24, 24
_STEPS, _RATE = 500, 0.005
_EDGES_PER_STRIP = 200_000


def fit_network(blocks: Sequence[tuple[Floats, Bools]], seed: int) -> dict[str, Floats]:
    """From each block's similarity graphs and which of its pairs are one person."""
    random, channels = np.random.default_rng(seed), len(ATTRIBUTES)
    sizes = {
        "first": (_NODE_WIDTH, _CHANNEL_WIDTH),
        "second": (channels * _CHANNEL_WIDTH, _CHANNEL_WIDTH),
        "hidden": (3 * channels, _HIDDEN),
        "edge": (_HIDDEN, 1),
    }
    weights = nn.new_layers(sizes, random)
    same_share = np.mean([(same.sum() - len(same) + 1) / (same.size - len(same) + 2) for _, same in blocks])
    balance = nn.tensor((1 - same_share) / same_share)
    # A block of two has one edge, and should not count as much as a block of a hundred.
    chance = np.array([len(same) for _, same in blocks]) ** 0.5
    optimizer = nn.Optimizer(weights, _RATE)
    with nn.one_thread():
        for step, drawn in enumerate(random.choice(len(blocks), _STEPS, p=chance / chance.sum())):
            graphs, same = blocks[drawn]
            logits = _decode(weights, _encode(weights, graphs, random), graphs, slice(None))
            edges = nn.tensor(1 - np.eye(len(same)))
            loss = torch.nn.functional.binary_cross_entropy_with_logits(
                logits, nn.tensor(same), edges, pos_weight=balance
            )
            optimizer.step(loss, slowed_to=min(1, 2 * (1 - step / _STEPS)))
    return nn.as_arrays(weights)


def edge_scores(arrays: dict[str, Floats], graphs: Floats, seed: int) -> Floats:
    weights, nodes = nn.as_weights(arrays), graphs.shape[1]
    height = max(_EDGES_PER_STRIP // nodes, 1)
    with nn.one_thread(), torch.no_grad():
        encoded = _encode(weights, graphs, np.random.default_rng(seed))
        strips = [_decode(weights, encoded, graphs, slice(top, top + height)) for top in range(0, nodes, height)]
        return torch.cat(strips).sigmoid().numpy()


def _encode(weights: nn.Weights, graphs: Floats, random: np.random.Generator) -> torch.Tensor:
    """A unit vector per layer, graph and node."""
    adjacency = torch.from_numpy(np.stack([pruned(graph) for graph in graphs]))
    nodes = nn.tensor(random.standard_normal((graphs.shape[1], _NODE_WIDTH)))
    outputs = []
    for name in ("first", "second"):
        # Without a bias, so that two nodes look alike only through their neighbours.
        messages = nodes @ weights[name].T
        by_graph = (adjacency @ messages).tanh()
        outputs.append(nn.unit(by_graph))
        nodes = by_graph.transpose(0, 1).flatten(1)
    return torch.cat(outputs)


def _decode(weights: nn.Weights, encoded: torch.Tensor, graphs: Floats, rows: slice) -> torch.Tensor:
    # Vectors that began as noise mean something only relative to each other, so the classifier sees their cosines.
    features = torch.cat([encoded[:, rows] @ encoded.transpose(1, 2), torch.from_numpy(np.sqrt(graphs[:, rows]))])
    return nn.layer(weights, "edge", nn.layer(weights, "hidden", features.permute(1, 2, 0)).relu())[..., 0]
