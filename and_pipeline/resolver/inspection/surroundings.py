"""The mentions around a few that are in question, for when a collection is too large to read it all."""

from collections.abc import Callable

import polars as pl

# Given a column and values, the mentions that have one of them: with `paper_id`, `position` and `profile_id` at least.
ReadMentions = Callable[[str, pl.Series], pl.DataFrame]
_MENTION = ["paper_id", "position", "mention_id", "block"]
_STEPS = 3


def surroundings(read: ReadMentions, centre: pl.DataFrame, room: int) -> pl.DataFrame:
    """`centre`, the rest of its profiles, their co-authors, and so on outwards while there are fewer than `room`.

    `is_onlooker` marks those whose profile was not read whole, so that nothing can be known to rule out a join.
    """
    rows, whole, papers = centre, centre["profile_id"].clear(), centre["paper_id"].clear()
    for step in range(_STEPS):
        by_ties = rows["profile_id"].drop_nulls().value_counts().sort("count", "profile_id", descending=[True, False])
        wanted = by_ties["profile_id"].filter(~by_ties["profile_id"].is_in(whole.implode()))
        # A profile near the centre has about ten papers.
        wanted = wanted.head(max(room - len(rows), 0) // 10) if step else wanted
        rows, whole = _with(rows, read("profile_id", wanted)), pl.concat([whole, wanted])
        if not step or len(rows) < room:
            unread = rows["paper_id"].filter(~rows["paper_id"].is_in(papers.implode())).unique()
            rows, papers = _with(rows, read("paper_id", unread)), pl.concat([papers, unread])
    return rows.with_columns(is_onlooker=~pl.col("profile_id").is_in(whole.implode()).fill_null(True))


def _with(rows: pl.DataFrame, more: pl.DataFrame) -> pl.DataFrame:
    return pl.concat([rows, more]).unique(_MENTION, keep="first", maintain_order=True)


def with_first_sight(rows: pl.DataFrame) -> pl.DataFrame:
    """`profile` is null where a mention has no GROUPS. It then goes with the rest of its `group`."""
    resolved = pl.col("profile").drop_nulls().mode().min().over("group", "block")
    profile = pl.coalesce(pl.col("profile").cast(pl.String), resolved.cast(pl.String), "g" + pl.col("group"))
    return rows.with_columns(profile=profile)
