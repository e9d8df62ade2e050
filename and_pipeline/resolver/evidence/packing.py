"""Arrays as a column of bytes. Parquet copies those as they are, while it encodes a list number by number."""

from itertools import pairwise

import numpy as np
import polars as pl
from numpy.typing import DTypeLike

from and_pipeline.resolver.evidence.arrays import Floats, Ints, starts_of

_FLOAT = np.dtype("<f4")


def pack_lists(values: np.ndarray, starts: Ints, kind: DTypeLike) -> pl.Series:
    data = np.asarray(values, kind).tobytes()
    cuts = (starts.astype(np.int64) * np.dtype(kind).itemsize).tolist()
    return pl.Series([data[start:end] for start, end in pairwise(cuts)], dtype=pl.Binary)


def unpack_lists(packed: pl.Series, kind: DTypeLike) -> tuple[np.ndarray, Ints]:
    """The values end to end, and where each row's start."""
    counts = packed.bin.size().to_numpy() // np.dtype(kind).itemsize
    data = packed.filter(counts > 0).cast(pl.List(pl.UInt8)).explode().drop_nulls().to_numpy()
    return data.view(kind), starts_of(counts)


def pack_matrix(matrix: Floats) -> pl.Series:
    return pl.Series(np.ascontiguousarray(matrix, _FLOAT).view(np.uint8)).arr.to_list().cast(pl.Binary)


def unpack_matrix(packed: pl.Series) -> Floats:
    return unpack_lists(packed, _FLOAT)[0].reshape(len(packed), -1)


def pack_bits(sets: np.ndarray) -> pl.Series:
    """Of Python integers; null for 0."""
    packed = [bits.to_bytes((bits.bit_length() + 7) // 8, "little") if bits else None for bits in sets.tolist()]
    return pl.Series(packed, dtype=pl.Binary)


def unpack_bits(packed: pl.Series) -> np.ndarray:
    sets = np.zeros(len(packed), object)
    sets[packed.is_not_null().to_numpy()] = [int.from_bytes(bits, "little") for bits in packed.drop_nulls().to_list()]
    return sets
