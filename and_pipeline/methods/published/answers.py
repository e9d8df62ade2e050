"""Check what a method returns, since it may be anybody's code."""

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.methods.interface import Method


def checked_answer(method: Method, answer: object, rows: int, column: str) -> pl.DataFrame:
    name = type(method).__name__
    if not (isinstance(answer, pl.DataFrame) and len(answer) == rows and {column, "confidence"} <= {*answer.columns}):
        raise InputError(f"{name} must return a polars DataFrame with {column} and confidence, a row per record")
    confidence = answer["confidence"].cast(pl.Float64, strict=False)
    if not confidence.is_between(0, 1).fill_null(False).all():
        raise InputError(f"{name} must give every record a confidence between 0 and 1")
    return answer.select(column, confidence)
