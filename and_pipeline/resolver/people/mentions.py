"""The chance that a mention is the person's whom some group of mentions stands for."""

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import Bools, Ints
from and_pipeline.resolver.part import first_of
from and_pipeline.resolver.people.neighbourhood import Arranged

_TURNS = 3


def mention_chances(arranged: Arranged, labels: Ints, pairs: pl.DataFrame, known: Bools | None = None) -> pl.DataFrame:
    """The `pairs` of a `row` and a `label` that no rule keeps apart, with the `chance` that they are one person.

    A mention may be the label's because all its profile is, or because it lies in the wrong one. So each tight group
    is taken out in turn, and scored against both. `known` mentions stay, and so does a profile that is one group.
    """
    unit, turn = _units(arranged.rows["core"], labels, np.zeros(len(labels), bool) if known is None else known)
    row = pairs["row"].to_numpy()
    pairs = pairs.with_columns(own=labels[row], turn=turn[row])
    whole = arranged.scores(labels, pairs["label"].to_numpy(), row).rename({"other": "own", "score": "whole"})
    pairs = pairs.join(whole, on=["label", "own"], how="left")
    found = [pairs.filter(turn=-1).with_columns(chance="whole")]
    for number in pairs["turn"].filter(pairs["turn"] >= 0).unique().sort():
        some = pairs.filter(turn=number)
        row = some["row"].to_numpy()
        is_out = np.isin(unit, unit[row])
        apart, head = first_of(np.where(is_out, len(labels) + unit, labels)), np.zeros(len(labels), np.int64)
        head[labels[~is_out]] = apart[~is_out]
        ends = {name: head[some[side].to_numpy()] for name, side in (("there", "label"), ("back", "own"))}
        scores = arranged.scores(apart, np.tile(row, 2), np.concatenate(list(ends.values())))
        some = some.with_columns(unit=apart[row], **ends)
        for name in ends:
            scored = scores.select(pl.col("score").alias(f"to_{name}"), unit="label", **{name: "other"})
            some = some.join(scored, on=["unit", name], how="left")
        there, back = pl.col("to_there"), pl.col("to_back").fill_null(0)
        # A profile may owe its score to a few strays, so it carries a group only as far as that fits both.
        elsewhere = pl.max_horizontal(there / (there + back).clip(1), pl.col("whole") * (there + back) / 2)
        found.append(
            some.with_columns(chance=pl.when(pl.col("own") == pl.col("label")).then(there).otherwise(elsewhere))
        )
    return pl.concat(each.select("row", "label", "chance") for each in found).drop_nulls("chance")


def _units(core: pl.Series, labels: Ints, known: Bools) -> tuple[Ints, Ints]:
    """Per mention: with whom it is taken out, and in which turn. That is -1 for those that stay."""
    rows = pl.DataFrame({"label": labels, "core": core.fill_null(-1), "known": known}).with_row_index("row")
    rows = rows.with_columns(unit=pl.min("row").over("label", "core", "known"))
    stays = pl.col("known") | (pl.col("unit").n_unique().over("label") == 1)
    turn = pl.when(stays).then(-1).otherwise(pl.col("unit").rank("dense").over("label").cast(pl.Int64) % _TURNS)
    return rows["unit"].cast(pl.Int64).to_numpy(), rows.select(turn).to_series().to_numpy()
