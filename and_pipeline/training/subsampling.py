"""Ways to keep only some of a block's records."""

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.text.fields import terms_of


def random_size(random: np.random.Generator, low: int, high: int) -> int:
    return int(np.exp(random.uniform(np.log(low), np.log(high + 1))))


def sample(rows: pl.DataFrame, size: int, random: np.random.Generator) -> pl.DataFrame:
    return rows[np.sort(random.permutation(len(rows))[:size])]


def stretch(person: pl.DataFrame, size: int, random: np.random.Generator) -> pl.DataFrame:
    """Papers of neighbouring years, as a short career would give."""
    return person.sort("year", "mention_id").slice(int(random.integers(max(len(person) - size, 0) + 1)), size)


def long_tail(people: list[pl.DataFrame], random: np.random.Generator, scale: int = 1) -> pl.DataFrame:
    """Most people keep a paper or two, as under a real name."""
    return pl.concat([stretch(person, int(random.pareto(0.55) * scale + 1), random) for person in people])


def on_one_topic(rows: pl.DataFrame, random: np.random.Generator) -> pl.DataFrame:
    """What a search for one title word would export."""
    terms = terms_of(rows, "title").filter(pl.len().over("term").is_between(4, 30), pl.col("term").str.len_chars() > 4)
    if terms.is_empty():
        return rows.clear()
    return rows[terms.filter(term=terms["term"][int(random.integers(len(terms)))])["row"]]


def at_main_org(person: pl.DataFrame) -> pl.DataFrame:
    terms = terms_of(person, "org_part")
    if terms.is_empty():
        return person
    return person[terms.filter(pl.col("term") == pl.col("term").mode().min())["row"]]
