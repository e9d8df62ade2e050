"""A name as the page shows it: its profiles whole, with their papers under other names, and any guests.

A guest is a profile that has no paper under this name, and was fetched to be compared with those that have.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import polars as pl

from and_pipeline.registry import Registry
from and_pipeline.registry.storage.mentions import read_mentions, read_records
from and_pipeline.registry.storage.profile_ids import current_id
from and_pipeline.registry.storage.views import appearances_outside, block_revisions
from and_pipeline.review.blocks.cache import PLACE, Block


@dataclass(frozen=True)
class ShownBlock(Block):
    """The rows of the name's `own` block come first, so they are numbered as they are there."""

    own: Block
    guests: list[str]
    revisions: dict[str, int]
    """Of every block that has a row here."""

    @property
    def further(self) -> list[str]:
        """The mentions under other names."""
        return self.papers.ids[len(self.own.places) :]


def with_whole_profiles(
    registry: Registry, own: Block, guests: Iterable[str] = (), mentions: Iterable[str] = ()
) -> ShownBlock:
    """The profiles of these `mentions` are guests too. An id that leads nowhere is left out."""
    residents = set(own.places["profile_id"])
    with registry.reading() as database:
        invited = {current for each in guests if (current := current_id(database, each))}
        elsewhere = [mention for mention in mentions if mention not in own.papers.row_of]
        invited.update(read_mentions(database, ["profile_id"], mention_id=elsewhere)["profile_id"])
        found = appearances_outside(database, own.key, sorted(residents | invited)).drop_nulls("mention_id")
        # A task may list one mention under two names, and the page knows a paper by its mention.
        found = found.filter(~pl.col("mention_id").is_in(own.papers.ids))
        if found.is_empty():
            return ShownBlock(own.key, own.revision, own.papers, own.places, own, [], {own.key: own.revision})
        rows = read_records(database, *PLACE, mention_id=found["mention_id"], profile_id=found["profile_id"].unique())
        revisions = block_revisions(database, rows["block"].unique().to_list()) | {own.key: own.revision}
    rows = rows.unique("mention_id", keep="first", maintain_order=True)
    papers, places = own.papers.followed_by(rows.drop("number", *PLACE)), pl.concat([own.places, rows.select(PLACE)])
    return ShownBlock(
        own.key, own.revision, papers, places, own, sorted(set(rows["profile_id"]) - residents), revisions
    )
