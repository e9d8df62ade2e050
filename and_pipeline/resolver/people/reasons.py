"""A few words on each mention that its author can check at a glance."""

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import Ints
from and_pipeline.resolver.part import first_of
from and_pipeline.resolver.people.neighbourhood import Arranged
from and_pipeline.resolver.tasks.reasons import as_lists, differences, likenesses, named_coauthors, where_true

_DOUBTFUL = 0.8
_NO_COAUTHOR = "no co-author in common"


def reasons_for_pairs(arranged: Arranged, labels: Ints, pairs: pl.DataFrame) -> pl.Series:
    """For each `row`, what it shares with the rest of a `label`; and what it does not, if its `probability` is low."""
    pairs = pairs.select("row", "label", is_doubtful=pl.col("probability") < _DOUBTFUL).with_row_index()
    row, label = pairs["row"].to_numpy(), pairs["label"].to_numpy()
    # A mention cannot be compared with a profile that holds it, so each half of one is compared with the other.
    half = pl.Series(labels).to_frame("label").select(pl.int_range(pl.len()).over("label") % 2).to_series().to_numpy()
    turn = np.where(labels[row] == label, half[row], np.where(np.isin(labels[row], label), 2 + half[row], 4))
    compared = [pl.DataFrame(schema={"index": pl.UInt32, "likes": pl.List(pl.String), "unlike": pl.List(pl.String)})]
    compared += [_compared(arranged, labels, pairs.filter(turn == each)) for each in np.unique(turn)]
    pairs = pairs.join(pl.concat(compared), on="index", how="left", maintain_order="left")

    coauthors = arranged.rows.select("coauthors", profile=labels)
    own = pairs.select("index", coauthors=coauthors["coauthors"].gather(row), profile="label")
    known = coauthors.with_row_index("row").explode("coauthors").drop_nulls()
    # Only co-authors on another paper count.
    elsewhere = own.with_columns(row=pl.Series(row)).explode("coauthors")
    counts = known.group_by("profile", "coauthors").agg(pl.len(), only=pl.first("row"))
    elsewhere = elsewhere.join(counts, on=["profile", "coauthors"]).filter(
        (pl.col("len") > 1) | (pl.col("only") != pl.col("row"))
    )
    own = own.drop("coauthors").join(
        elsewhere.group_by("index").agg("coauthors"), "index", "left", maintain_order="left"
    )
    shared = named_coauthors(own, known.drop("row"))
    has_teams = pl.col("label").is_in(known["profile"].implode()) & (coauthors["coauthors"].list.len().gather(row) > 0)
    none_shared = pairs.select(pl.when("is_doubtful", has_teams, shared.is_null()).then(pl.lit(_NO_COAUTHOR)))
    reasons = pl.concat_list(
        as_lists(shared, none_shared.to_series()),
        pl.col("likes").fill_null([]),
        pl.when("is_doubtful").then("unlike").fill_null([]),
    )
    return pairs.select(reasons=reasons).to_series()


def _compared(arranged: Arranged, labels: Ints, pairs: pl.DataFrame) -> pl.DataFrame:
    """What is missing from half of a profile may be in the other half, so only a whole one shows differences."""
    row, count = pairs["row"].to_numpy(), len(labels)
    is_out = np.isin(np.arange(count), row)
    apart, head = first_of(np.where(is_out, count + np.arange(count), labels)), np.full(count, -1)
    head[labels[~is_out]] = apart[~is_out]
    pairs = pairs.with_columns(head=head[pairs["label"].to_numpy()]).filter(pl.col("head") >= 0)
    if pairs.is_empty():
        return pairs.select("index", **dict.fromkeys(("likes", "unlike"), pl.lit([], pl.List(pl.String))))
    asked = pairs.select("row", "head").unique()
    found = arranged.part.compare(apart, asked["row"].to_numpy(), asked["head"].to_numpy())
    features = found.features
    unlike = differences(features, features["year_before"], features["year_after"])
    is_whole = ~np.isin(labels[found.right], labels[row])
    unlike = {text: applies & is_whole for text, applies in unlike.items() if text != _NO_COAUTHOR}
    lists = {"likes": as_lists(*where_true(likenesses(features))), "unlike": as_lists(*where_true(unlike))}
    told = pl.DataFrame({"row": found.left, "head": found.right, **lists})
    return pairs.join(told, on=["row", "head"]).select("index", "likes", "unlike")
