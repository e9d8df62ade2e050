"""Choose a bucket for each record that shares a key with another, such that all that are tied meet in one.

This alone sees every record, and only as the hashes of its four keys.
"""

from collections.abc import Iterator

import numpy as np
import polars as pl

from and_pipeline.graphs import components
from and_pipeline.stages.ingesting.reading import StoredChunk
from and_pipeline.stages.ingesting.workplace import Workplace, in_loads
from and_pipeline.store.schemas.ingest import BUCKETS, TIES

_KEYS = [name for name in TIES.columns if name != "weight"]
_ALONE = -1


def choose_buckets(place: Workplace, chunks: list[StoredChunk]) -> int:
    """Writes the bucket of each record, null for one that is alone, and gives how many there are."""

    def each_chunk() -> Iterator[pl.DataFrame]:
        return (TIES.read(place.file("ties", chunk.name)) for chunk in chunks)

    shared = _shared_hashes(each_chunk(), sum(chunk.size for chunk in chunks))
    weights, anchors, links = np.zeros(len(shared), np.int64), [], []
    for ties in each_chunk():
        keys = np.stack([_numbers_among(shared, ties[key]) for key in _KEYS])
        anchor = keys.max(axis=0)  # any one of a record's shared keys
        np.add.at(weights, anchor[anchor != _ALONE], ties["weight"].to_numpy()[anchor != _ALONE])
        links += [np.stack([anchor, key])[:, (key != _ALONE) & (key != anchor)] for key in keys]
        anchors.append(anchor)
    knot = components(len(shared), *np.concatenate(links, axis=1))
    bucket_of = pl.Series("bucket", in_loads(np.bincount(knot, weights).astype(np.int64), place.load)[knot])
    for chunk, anchor in zip(chunks, anchors, strict=True):
        buckets = bucket_of.extend_constant(None, 1).gather(anchor)  # `_ALONE` picks the last
        BUCKETS.write(place.file("buckets", chunk.name), buckets.to_frame())
    return int(bucket_of.to_numpy().max()) + 1 if len(shared) else 0


def _shared_hashes(chunks: Iterator[pl.DataFrame], records: int) -> np.ndarray:
    """Sorted."""
    hashes, count = np.empty(records * len(_KEYS), np.uint64), 0
    for ties in chunks:
        for key in _KEYS:
            found = ties[key].drop_nulls().to_numpy()
            hashes[count : count + len(found)] = found
            count += len(found)
    hashes = hashes[:count]
    hashes.sort()
    repeats = hashes[1:] == hashes[:-1]
    repeats[1:] &= ~repeats[:-1]
    return hashes[1:][repeats]


def _numbers_among(shared: np.ndarray, hashes: pl.Series) -> np.ndarray:
    if not len(shared):
        return np.full(len(hashes), _ALONE, np.int32)
    values = hashes.fill_null(0).to_numpy()
    at = np.searchsorted(shared, values).clip(max=len(shared) - 1)
    return np.where((shared[at] == values) & hashes.is_not_null().to_numpy(), at, _ALONE).astype(np.int32)
