"""Feed a partition to an RND method, block by block."""

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.methods.interface import RndMethod
from and_pipeline.methods.published.answers import checked_answer


def assign_partition(method: RndMethod, records: pl.DataFrame) -> pl.DataFrame:
    """`mention_id`, `author_id` and `confidence` for the records without an `author_id`."""
    is_new = pl.col("author_id").is_null()
    uncontested = records.filter(is_new.all().over("block")).select("mention_id", "author_id", confidence=1.0)
    contested = records.filter((is_new.any() & ~is_new.all()).over("block")).partition_by("block")
    return pl.concat([uncontested, *(_assign(method, rows.filter(~is_new), rows.filter(is_new)) for rows in contested)])


def _assign(method: RndMethod, known: pl.DataFrame, new: pl.DataFrame) -> pl.DataFrame:
    answer = checked_answer(method, method.assign(known, new), len(new), "author_id").cast({"author_id": pl.String})
    strangers = answer.drop_nulls().join(known, on="author_id", how="anti")
    if len(strangers):
        raise InputError(f"{type(method).__name__} gave the author_id {strangers[0, 0]}, which no known record has")
    return new.select("mention_id").hstack(answer)
