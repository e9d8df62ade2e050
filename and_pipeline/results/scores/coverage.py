"""How much of an answer its labels cover, which says how far to trust the scores."""

import polars as pl

from and_pipeline.engine.parts import parts_here
from and_pipeline.metrics.collection import name_words, of_namesakes
from and_pipeline.results.writing.rows import totals
from and_pipeline.store.schemas.answer import NAME_BEARERS


def coverage(answer: pl.LazyFrame, labelled: pl.DataFrame, at_once: int | None = None) -> dict[str, int]:
    """From the `profile_id` and, where known, the `name` of all the answer's mentions, and the labels beside it.

    Nobody knows how many unlabelled people are namesakes, so the names that the answer gives to several stand in.
    """
    (mentions,), covered = totals(answer), labelled.drop_nulls("profile_id")
    counts = {"mentions": mentions, "labelled": len(covered), "people": covered["author_id"].n_unique()}
    if "name" not in labelled.columns:
        return counts
    namesakes, labelled_names = of_namesakes(covered), _bearers(covered)
    shared = labelled_shared = 0
    with parts_here(mentions, at_once) as parts:
        stretch = parts.slices(answer.select("name", "profile_id"))
        by_words = parts.regroup("bearers", NAME_BEARERS, lambda number: _bearers(stretch(number)), pl.col("words"))
        for bearers in map(by_words, range(parts.count)):
            several = bearers.filter(pl.col("profile_id").n_unique().over("words") > 1)
            shared += len(several)
            labelled_shared += len(labelled_names.join(several, on="words", how="semi"))
    return counts | {
        "namesakes": namesakes["author_id"].n_unique(),
        "namesake_mentions": len(namesakes),
        "under_shared_names": shared,
        "labelled_under_shared_names": labelled_shared,
    }


def _bearers(mentions: pl.DataFrame) -> pl.DataFrame:
    return mentions.select("profile_id", words=name_words(pl.col("name"))).drop_nulls()
