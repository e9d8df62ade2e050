"""Graph attention over each paper's ego graph: the paper, its co-authors and its author's organisations."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl
import torch
from scipy import sparse

from and_pipeline.methods.published.rnd_all.candidates import Candidates
from and_pipeline.methods.published.shared import networks as nn
from and_pipeline.resolver.evidence.arrays import Floats, unit_rows
from and_pipeline.resolver.evidence.text.fields import terms_of

_NEIGHBOURS = ("coauthor", "org_part")
_STEPS, _RATE = 200, 0.02
_TEMPERATURE = 0.1


@dataclass(frozen=True)
class EgoGraphs:
    """A row per edge. Every paper also has an edge to itself."""

    papers: torch.Tensor
    centre: torch.Tensor
    neighbour: torch.Tensor
    """The vector at the edge's other end: the mean over that co-author's or organisation's papers."""
    edge_features: torch.Tensor
    """The log of the neighbour's number of papers and a constant, in the columns of its kind."""


def ego_graphs(candidates: Candidates, vectors: Floats) -> EgoGraphs:
    rows = np.arange(len(vectors))
    centres, neighbours, edge_features = [rows], [vectors], [np.zeros((len(rows), 2 * len(_NEIGHBOURS)))]
    for kind, field in enumerate(_NEIGHBOURS):
        terms = terms_of(candidates.records, field).with_columns(pl.col("term").rank("dense") - 1)
        row, node = (terms[name].to_numpy().astype(np.int64) for name in ("row", "term"))
        # A new paper sees the known papers and itself, but no other new paper.
        is_new = row >= candidates.known
        holders = sparse.csr_array((~is_new, (node, row)), (node.max(initial=0) + 1, len(rows)), np.float32)
        papers = holders.sum(axis=1)[node] + is_new
        linked = papers > 1
        centres.append(row[linked])
        neighbours.append(unit_rows((holders @ vectors)[node[linked]] + (is_new[linked, None] * vectors[row[linked]])))
        edge_features.append(np.zeros((linked.sum(), 2 * len(_NEIGHBOURS))))
        edge_features[-1][:, 2 * kind], edge_features[-1][:, 2 * kind + 1] = np.log(papers[linked]), 1
    centre = torch.from_numpy(np.concatenate(centres))
    return EgoGraphs(nn.tensor(vectors), centre, nn.tensor(np.vstack(neighbours)), nn.tensor(np.vstack(edge_features)))


def fit_attention(tasks: Sequence[tuple[Candidates, Floats]], seed: int) -> dict[str, Floats]:
    """So that a new paper lies closest to the mean of its own profile's papers."""
    width, random = tasks[0][1].shape[1], np.random.default_rng(seed)
    start = {"scale": np.ones(width), "traits": np.zeros(2 * len(_NEIGHBOURS)), "agreement": np.array(0.0)}
    weights = nn.as_weights(start | {"centre": np.zeros(width), "neighbour": np.zeros(width)})
    posed = [(task, ego_graphs(task, vectors), nn.tensor(task.truth())) for task, vectors in tasks]
    optimizer = nn.Optimizer(weights, _RATE)
    with nn.one_thread():
        for step, drawn in enumerate(random.integers(len(posed), size=_STEPS)):
            task, graphs, truth = posed[drawn]
            papers = _attend(weights, graphs)
            authors = torch.zeros(len(task.sizes), width).index_add(0, torch.tensor(task.profile), papers[: task.known])
            logits = papers[task.known :] @ nn.unit(authors).T / _TEMPERATURE
            optimizer.step(torch.nn.functional.cross_entropy(logits, truth), slowed_to=1 - step / _STEPS)
    return nn.as_arrays(weights)


def attended_vectors(weights: dict[str, Floats], candidates: Candidates, vectors: Floats) -> Floats:
    with nn.one_thread(), torch.no_grad():
        return _attend(nn.as_weights(weights), ego_graphs(candidates, vectors)).numpy()


def _attend(weights: nn.Weights, graphs: EgoGraphs) -> torch.Tensor:
    ends = (graphs.papers @ weights["centre"])[graphs.centre] + graphs.neighbour @ weights["neighbour"]
    agreement = (graphs.papers[graphs.centre] * graphs.neighbour).sum(dim=1) * weights["agreement"]
    attention = (torch.nn.functional.leaky_relu(ends, 0.2) + agreement + graphs.edge_features @ weights["traits"]).exp()
    # Scaling to unit length does the work of the softmax's denominator.
    summed = torch.zeros_like(graphs.papers).index_add(0, graphs.centre, attention[:, None] * graphs.neighbour)
    return nn.unit(summed * weights["scale"])
