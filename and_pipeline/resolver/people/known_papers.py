"""The person who wrote some known papers, and did not write some others."""

from collections.abc import Collection

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import Floats, Ints
from and_pipeline.resolver.people.mentions import mention_chances
from and_pipeline.resolver.people.neighbourhood import Arranged, Neighbourhood
from and_pipeline.resolver.rounds import Scored, play


def around_known(
    around: Neighbourhood, theirs: Collection[str], not_theirs: Collection[str]
) -> tuple[Arranged, Ints, pl.DataFrame]:
    """For mention ids. Gives the labels once the person has gained what they can, and each `row` with its `chance`.

    The known mentions leave their profiles, which must earn their way back: the model may have put one with a namesake.
    """
    is_known = pl.col("mention_id").is_in(list(theirs)) | pl.col("person").is_not_null()
    is_barred = pl.col("mention_id").is_in(list(not_theirs))
    # What lies close to a barred mention may be its author's, so such a profile, and such a group, is resolved again.
    core = pl.when(~is_barred.any().over("core")).then(pl.format("c{}", "core"))
    group = pl.when(is_barred.any().over("profile_id")).then(core).otherwise("p" + pl.col("profile_id"))
    rows = around.rows.with_columns(is_known=is_known, is_barred=is_barred)
    rows = rows.with_columns(
        group=pl.when("is_known").then(pl.lit("")).otherwise(group.fill_null("m" + pl.col("mention_id")))
    )
    barred, first = rows["is_barred"].arg_true().to_numpy(), rows["is_known"].arg_true()[0]
    arranged = around.arranged(rows, np.column_stack([barred, np.full(len(barred), first)]).astype(np.int64))

    part, resolver, known = arranged.part, arranged.resolver, arranged.rows["is_known"].to_numpy()
    progress, history = play(part, resolver.scorer(part.roster), resolver.rounds)
    labels, member = progress.labels, int(known.argmax())
    asking = around.blocks.select("person", label=pl.lit(labels[member], pl.Int64)).unique()
    gained = asking.join(pl.DataFrame({"row": np.flatnonzero(labels == labels[member])}), how="cross")
    pairs = pl.concat([arranged.within_reach(labels, asking), gained]).unique()
    found = mention_chances(arranged, labels, pairs, known | arranged.rows["is_barred"].to_numpy())
    # Groups that came in together bear each other out, and are no surer than their coming in was.
    row = found["row"].to_numpy()
    most = np.where(labels == labels[member], _last_outside(history, member).clip(resolver.rounds.bars[-1]), 1)[row]
    return arranged, labels, found.select("row", chance=pl.min_horizontal("chance", pl.Series(most)))


def _last_outside(history: list[Scored], member: int) -> Floats:
    """Each mention's score with the group of this one, when it was last outside that."""
    found = np.zeros(len(history[0].labels))
    for labels, links in history:
        head, score = labels[member], np.zeros(len(labels))
        touches = (links.left == head) | (links.right == head)
        score[(links.left + links.right - head)[touches]] = links.score[touches]
        found = np.where(labels == head, found, score[labels])
    return found
