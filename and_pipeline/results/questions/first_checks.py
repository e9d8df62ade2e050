"""Which of some profiles to check first: each one's best question, in the order of the review queue."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import polars as pl

from and_pipeline.results.questions.question import MIN_CHANCE, Question

if TYPE_CHECKING:
    from and_pipeline.resolver.resolver import Resolver

# The model weighs whole blocks, and a report is written after every change. So this bounds its time and memory.
_MENTIONS_WEIGHED = 10_000
CHECKS = pl.Schema(
    {
        "profile_id": pl.String(),
        "check": pl.Int64(),
        "kind": pl.String(),
        "chance": pl.Float64(),
        "at_stake": pl.Int64(),
    }
)
UNWEIGHED = "unweighed"
# For these blocks: their records with `profile_id`, and the questions about those rows. None if it cannot tell.
Asker = Callable[[pl.Series], tuple[pl.DataFrame, list[Question]] | None]


def first_checks(profile_ids: pl.Series, places: pl.DataFrame, ask: Asker) -> pl.DataFrame:
    """CHECKS of those that have a question, numbered from 1, and of those that are UNWEIGHED. The earlier are weighed.

    `places` has `block`, `profile_id` and `confidence` for all the mentions of their blocks, as `CollectionScores` do.
    """
    homes = places.group_by("profile_id", "block").len().sort("len", "block", descending=[True, False])
    homes = homes.unique("profile_id", keep="first").select("profile_id", "block")
    homes = profile_ids.to_frame("profile_id").join(homes, on="profile_id", maintain_order="left")
    # One sure profile raises no question, and most blocks are that.
    is_in_doubt = (pl.col("profile_id").n_unique() > 1) | (1 - pl.col("confidence").min() >= MIN_CHANCE)
    sizes = places.group_by("block").agg(pl.len(), is_in_doubt=is_in_doubt).filter("is_in_doubt", pl.col("len") > 1)
    homes = homes.join(sizes, on="block", maintain_order="left")
    blocks, room = [], _MENTIONS_WEIGHED
    for block, size in homes.select("block", "len").unique(maintain_order=True).iter_rows():
        if size <= room:
            blocks.append(block)
            room -= size
    asked = ask(pl.Series(blocks)) if blocks else None
    is_weighed = pl.col("block").is_in(pl.Series(blocks if asked else [], dtype=pl.String).implode())
    rows = _best_of_each(set(homes.filter(is_weighed).select("profile_id", "block").rows()), *asked) if asked else []
    rows += [(each, None, UNWEIGHED, None, None) for each in homes.filter(~is_weighed)["profile_id"]]
    return pl.DataFrame(rows, CHECKS, orient="row")


def _best_of_each(
    wanted: set[tuple[str, str]], records: pl.DataFrame, questions: list[Question]
) -> list[tuple[object, ...]]:
    homes = records.select("profile_id", "block").rows()
    rows: list[tuple[object, ...]] = []
    for question in questions:
        for own, other in ((question.larger, question.smaller), (question.smaller, question.larger)):
            if (home := homes[own[0]]) in wanted:
                wanted.remove(home)
                at_stake = records["paper_id"].gather(other).n_unique()
                rows.append((home[0], len(rows) + 1, question.kind, question.chance, at_stake))
    return rows


def is_quick(resolver: "Resolver") -> bool:
    """A sentence encoder takes longer to load than a report to write, and need not be installed."""
    return resolver.params.embed.encoder != "sentence-transformers"
