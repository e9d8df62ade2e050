"""Predict through LightGBM's C API. Its Python package imports scikit-learn, which takes longer than a small run."""

import ctypes
import importlib.util
import weakref
from functools import cache
from pathlib import Path

import numpy as np

from and_pipeline.resolver.evidence.arrays import Floats
from and_pipeline.resolver.models.openmp import openmp_told

_FLOAT32, _PROBABILITY, _CONTRIBUTIONS = 0, 0, 3


@cache
def _library() -> ctypes.CDLL:
    package = importlib.util.find_spec("lightgbm")
    shipped = sorted(Path(package.origin).parent.glob("*/lib_lightgbm.*")) if package and package.origin else []
    with openmp_told("LightGBM"):
        if not shipped:
            from lightgbm.libpath import _find_lib_path

            shipped = [Path(_find_lib_path()[0])]
        library = ctypes.CDLL(str(shipped[0]))
    library.LGBM_GetLastError.restype = ctypes.c_char_p
    return library


def _check(status: int) -> None:
    if status:
        raise ValueError(_library().LGBM_GetLastError().decode())


class LightGbmTrees:
    def __init__(self, text: str) -> None:
        self._handle, rounds = ctypes.c_void_p(), ctypes.c_int()
        _check(
            _library().LGBM_BoosterLoadModelFromString(text.encode(), ctypes.byref(rounds), ctypes.byref(self._handle))
        )
        weakref.finalize(self, _library().LGBM_BoosterFree, self._handle)

    def predict(self, matrix: Floats, *, explain: bool) -> Floats:
        matrix = np.ascontiguousarray(matrix, np.float32)
        rows, columns = matrix.shape
        result = np.empty((rows, columns + 1) if explain else rows, np.float64)
        status = _library().LGBM_BoosterPredictForMat(
            self._handle,
            ctypes.c_void_p(matrix.ctypes.data),
            _FLOAT32,
            rows,
            columns,
            1,  # row-major
            _CONTRIBUTIONS if explain else _PROBABILITY,
            0,  # from the first tree
            -1,  # to the last
            b"num_threads=1 verbosity=-1",
            ctypes.byref(ctypes.c_int64()),
            ctypes.c_void_p(result.ctypes.data),
        )
        _check(status)
        return result
