"""How likely it is that a stranger in this very collection bears the same name."""

import numpy as np
import polars as pl

from and_pipeline.names.languages.surnames import SURNAME_RANK
from and_pipeline.resolver.evidence.arrays import Floats
from and_pipeline.resolver.names.commonness import TOTAL
from and_pipeline.resolver.names.words import Words

# The world's counts weigh as much as a collection of so many names. Wibowo is thus common in Yogyakarta, and Smith
# in a file too small to tell.
_WORLD_WEIGHS = 3_000
# Even a file of two papers is drawn from some field.
_LEAST_NAMES = 300
# A second name tells less than a first: it is often left out, and often goes with the first.
_LATER_SHARE, _LATER_FLOOR = 0.7, 0.7


def log_namesakes(entries: pl.DataFrame, words: Words, world: pl.DataFrame, here: pl.DataFrame, forms: int) -> Floats:
    """For each form, the logarithm of how many others are expected to bear it by chance."""
    totals = here.filter(word=TOTAL).select(pl.col("family", "given").sum()).row(0, named=True)
    rows = entries.drop("word").hstack(words.table[entries["number"]].drop("initial"))
    rows = rows.join(_initials(world), left_on=pl.col("word").str.head(1), right_on="initial", how="left")

    def share(part: str) -> pl.Expr:
        others = (pl.col(f"{part}_here").cast(pl.Float64) - 1).clip(0)
        return (others + _WORLD_WEIGHS * (-pl.col(f"{part}_rarity")).exp()) / (totals[part] + _WORLD_WEIGHS)

    is_spelled = pl.col("letters") > 1
    spelled = pl.when("is_family").then(share("family")).otherwise(share("given"))
    surprise = -pl.when(is_spelled).then(spelled).otherwise(pl.col("of_initial").fill_null(0.01)).log()
    surprise = pl.when(pl.col("place") > 0).then(_LATER_SHARE * surprise + _LATER_FLOOR).otherwise(surprise)
    # Chinese given names go with Chinese surnames, and so meet them more often than by chance.
    east_asian = here.filter(pl.col("word").is_in(list(SURNAME_RANK)))["family"].sum()
    goes_together = (pl.col("is_family") & pl.col("word").is_in(list(SURNAME_RANK))).any() & (is_spelled.sum() > 1)
    together = goes_together * np.log(min((east_asian + 20) / (totals["family"] + 100), 1))
    found = rows.sort("name", "is_family", "place").group_by("name").agg(surprise=surprise.sum() + together)
    return np.log(totals["family"] + _LEAST_NAMES) - np.bincount(found["name"], found["surprise"], forms)


def _initials(world: pl.DataFrame) -> pl.DataFrame:
    counts = world.filter(pl.col("word") != TOTAL).group_by(initial=pl.col("word").str.head(1)).agg(pl.sum("given"))
    return counts.select("initial", of_initial=(pl.col("given") + 100) / (pl.col("given") + 100).sum())
