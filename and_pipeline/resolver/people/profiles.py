"""Which profile is the person's whom an entry describes."""

from dataclasses import replace

import numpy as np
import polars as pl
from scipy import sparse

from and_pipeline.resolver.part import first_of
from and_pipeline.resolver.people.neighbourhood import Arranged, Neighbourhood

# Somebody who is listed or sought is so many times likelier to be in the collection than the author of any new paper.
_EXPECTED = 4
# However sure a profile is of a mention, its owner may disown it.
_LEAST_DOUBT = 0.02
_SCORE = pl.col("score").clip(1e-6, 1 - 1e-6)
_ODDS = _SCORE / (1 - _SCORE)
NO_BARS = pl.DataFrame(schema=dict.fromkeys(("person", "mention_id"), pl.String))


def by_profile(around: Neighbourhood) -> Arranged:
    """Each profile is a group, with the entries of the `person` whose id it has."""
    group = pl.coalesce("p" + pl.coalesce("person", "profile_id"), "m" + pl.col("mention_id"))
    return around.arranged(around.rows.with_columns(group=group))


def profile_chances(arranged: Arranged, people: pl.Series, bars: pl.DataFrame = NO_BARS) -> pl.DataFrame:
    """For each `person` and `other` profile's label: its `profile_id`, the `score` and the `chance` that it is theirs.

    Whoever has no papers yet is at most one of the profiles. Which one, the scores tell together with the sizes, since
    a name alone is as likely to mean the author of any of its papers. `bars` are mentions that are not the person's.
    """
    rows = arranged.rows.with_columns(other=arranged.labels)
    asking = rows.filter(pl.col("person").is_in(people.implode())).select("person", label="other").unique()
    pairs = arranged.within_reach(arranged.labels, asking)
    scores = arranged.scores(arranged.labels, pairs["label"].to_numpy(), pairs["row"].to_numpy())
    sizes = rows.filter(pl.col("person").is_null()).group_by("other").agg(pl.first("profile_id"), size=pl.len())
    found = asking.join(scores, on="label").join(sizes, on="other").sort("person", "other")

    doubt = (1 - pl.col("confidence").fill_null(0.5)).clip(_LEAST_DOUBT)
    disowned = bars.join(rows.drop("person"), on="mention_id").group_by("person", "other").agg(doubt=doubt.product())
    found = found.join(disowned, on=["person", "other"], how="left", maintain_order="left")
    odds = _EXPECTED * _ODDS * pl.col("doubt").fill_null(1)
    is_there, weight = 1 - 1 / (1 + odds.sum().over("person")), odds * pl.col("size")
    has_papers = pl.col("label").is_in(sizes["other"].implode())
    chance = pl.when(has_papers).then("score").otherwise(is_there * weight / weight.sum().over("person"))
    return found.select("person", "other", "profile_id", "size", "score", has_papers=has_papers, chance=chance)


def shares_of_mentions(arranged: Arranged, bids: pl.DataFrame) -> pl.DataFrame:
    """For profiles that several people bid for, by `person` and `other`: each one's `share` of each `mention_id`.

    The profile may hold them all, so its mentions are set against the entries one by one.
    """
    rows = arranged.rows.select("person", "mention_id", other=arranged.labels).with_row_index("row")
    entries = rows.drop_nulls("person").group_by("person").agg(entry=pl.min("row"))
    pairs = bids.select("person", "other").join(rows.filter(pl.col("person").is_null()).drop("person"), on="other")
    pairs = pairs.join(entries, on="person").cast({"row": pl.Int64, "entry": pl.Int64})
    labels = np.where(rows["person"].is_null().to_numpy(), arranged.labels, -1 - arranged.labels)
    labels[pairs["row"].to_numpy()] = len(labels) + pairs["row"].to_numpy()
    # An entry has pair scores with only a few mentions, and which those are says nothing about the rest.
    roster = arranged.part.roster
    unlinked = replace(roster, links=sparse.csr_array(roster.links.shape, dtype=np.float32))
    arranged = arranged._replace(part=replace(arranged.part, roster=unlinked))
    scores = arranged.scores(first_of(labels), pairs["row"].to_numpy(), pairs["entry"].to_numpy())
    pairs = pairs.join(scores, left_on=["row", "entry"], right_on=["label", "other"]).sort("row", "person")
    return pairs.select("person", "other", "mention_id", share=_ODDS / _ODDS.sum().over("row"))
