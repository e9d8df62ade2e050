"""The little that must be known of every mention of a collection: its paper, its name and where its block put it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import polars as pl
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Bools, Features, Floats, Ints, max_by, numbered_by_first_member
from and_pipeline.resolver.evidence.namesakes import sides_of_namesakes
from and_pipeline.resolver.evidence.text.hash_index import in_alphabetical_order
from and_pipeline.resolver.names.commonness import count_words
from and_pipeline.resolver.names.nearness import Names
from and_pipeline.resolver.repeated_authors import is_listed_twice, is_set_aside
from and_pipeline.resolver.sparse_rows import one_hot, pooled, row_of_entries
from and_pipeline.store.schemas.resolver import GROUPS

COLUMNS = ("paper_id", "position", "authors", "form", "orcid", "group", "profile")
_OPTIONAL = {
    "settled": pl.lit(None, pl.String),
    "claims": pl.lit(None, pl.List(pl.String)),
    "is_open": pl.lit(True),
    "is_onlooker": pl.lit(False),
    "confidence": pl.lit(1.0),
    **{name: pl.lit(None, GROUPS.columns[name]) for name in ("node", "linked", "scores")},
}
NONE = -1
_CAREER = 3


def with_defaults(rows: pl.DataFrame) -> pl.DataFrame:
    return rows.with_columns(value.alias(name) for name, value in _OPTIONAL.items() if name not in rows.columns)


class WholeNames(NamedTuple):
    """Counts of mentions, which add up over blocks."""

    frequent: int
    """Those under a frequent name."""
    whole: int
    """Those of them in the largest profile of their name."""

    @classmethod
    def of(cls, name: Ints, profile: Ints) -> "WholeNames":
        held, mentions = pooled(one_hot(profile), name), np.bincount(name)
        largest = max_by(held.data, row_of_entries(held), len(mentions)).astype(np.int64)
        return cls(int(mentions[mentions >= _CAREER].sum()), int(largest[mentions >= _CAREER].sum()))


@dataclass(frozen=True)
class Roster:
    """A row per mention. Its tight `group`, and the `profile` that pair scores alone suggest, count from 0."""

    paper: Ints
    position: Ints
    has_team: Bools
    name: Ints
    orcid: Ints
    settled: Ints
    """A profile that is fixed already, and joins no other such."""
    group: Ints
    home: Ints
    """The mention itself; or, if it is set aside, a mention of the group that it left."""
    profile: Ints
    confidence: Floats
    """In that profile, where an old model gave it."""
    links: sparse.csr_array
    """The pair scores, both ways round."""
    claims: sparse.csr_array
    """Mentions by the profiles under audit that hold them, in the order of `claimants`."""
    claimants: pl.Series
    is_open: Bools
    """Its profile is asked for. Groups that no chain of candidates links to such a one are left alone."""
    is_onlooker: Bools
    """It only serves as a co-author."""
    barred: Ints
    """Pairs of rows that a person has parted."""
    names: Names
    block: Ints | None = None
    """Given where each block stands alone. A name or a paper in two blocks then counts as two."""
    whole_names: "WholeNames | None" = None
    """Of the whole collection, if these are part of it."""

    @classmethod
    def of(
        cls,
        rows: pl.DataFrame,
        world: pl.DataFrame,
        here: pl.DataFrame | None = None,
        barred: Ints | None = None,
        *,
        by_block: bool = False,
    ) -> "Roster":
        """From COLUMNS and any optional ones. `here` is the collection's `count_words`, if these are part of it."""
        rows = with_defaults(rows)

        def numbered(column: str) -> Ints:
            return (rows[column].rank("dense").cast(pl.Int64) - 1).fill_null(NONE).to_numpy()

        (forms, name), block = in_alphabetical_order(rows["form"]), numbered("block") if by_block else None
        if block is not None:
            rows = rows.with_columns(paper_id=block << 32 | numbered("paper_id"))
            in_blocks, name = np.unique(name << 32 | block, return_inverse=True)
            forms = forms.gather(in_blocks >> 32)
        barred = np.zeros((0, 2), np.int64) if barred is None else barred
        aside = is_set_aside(rows, barred[:, 0]).to_numpy()
        group, home, stayed = numbered("group"), np.arange(len(rows)), np.flatnonzero(~aside)
        home[aside] = stayed[np.unique(group[stayed], return_index=True)[1]][group[aside]]
        claims, claimants = _claims(rows["claims"])
        return cls(
            orcid=numbered("orcid"),
            settled=numbered("settled"),
            is_open=rows["is_open"].to_numpy(),
            is_onlooker=rows["is_onlooker"].to_numpy(),
            group=numbered_by_first_member(np.where(aside, len(rows) + np.arange(len(rows)), group)),
            profile=numbered_by_first_member(numbered("profile")),
            home=home,
            paper=numbered("paper_id"),
            name=name,
            position=rows["position"].fill_null(0).to_numpy(),
            has_team=(rows["authors"] > 1).to_numpy(),
            confidence=rows["confidence"].cast(pl.Float32).cast(pl.Float64).round(4).to_numpy(),
            links=_links(rows),
            claims=claims,
            claimants=claimants,
            barred=barred,
            names=Names.of(forms, world, count_words(forms) if here is None else here),
            block=block,
        )

    @property
    def crowd(self) -> Ints:
        """Among whom each mention's namesakes are looked for first."""
        return self.name if self.block is None else self.block

    def __len__(self) -> int:
        return len(self.paper)

    def homes_among(self, rows: Ints) -> Ints:
        """For sorted rows, the place of each one's `home` among them, or its own if that is not there."""
        place = np.searchsorted(rows, self.home[rows]).clip(max=len(rows) - 1)
        return np.where(rows[place] == self.home[rows], place, np.arange(len(rows)))

    @cached_property
    def waits(self) -> Bools:
        """Its group joins no other until the last rounds."""
        is_free = self.is_open & (self.settled == NONE) & (self.orcid == NONE)
        is_small = np.bincount(self.group)[self.group] * 4 < np.bincount(self.name)[self.name]
        return (self.home != np.arange(len(self))) | is_listed_twice(self.paper, self.name) & is_free & is_small

    @cached_property
    def namesakes(self) -> Features:
        """For each form, into how many profiles the pair scores alone would put it."""
        held, count = pooled(one_hot(self.profile), self.name), len(self.names.forms)
        name = row_of_entries(held)
        return {
            "profiles": np.diff(held.indptr).astype(np.float32),
            "careers": np.bincount(name, held.data >= _CAREER, count),
            "whole": max_by(held.data, name, count) / np.bincount(name, held.data, count).clip(1),
        }

    @cached_property
    def given(self) -> Features:
        """For each crowd, how many settled profiles it has, and what share of their mentions stands alone.

        Two known namesakes show that a name is shared, however rare. And by Good and Turing, the more people were seen
        only once, the likelier the next paper is somebody new's.
        """
        held, size = np.unique((self.crowd << 32 | self.settled)[self.settled != NONE], return_counts=True)
        count, lone, total = (np.bincount(held >> 32, each, self.crowd.max() + 1) for each in (None, size == 1, size))
        return {"count": count, "lone": lone / np.where(total > 0, total, np.nan)}

    @cached_property
    def wholeness(self) -> float:
        """How far the pair scores keep each frequent name whole: near 1 in an export, less in a search for a name."""
        if self.block is not None:
            return np.nan
        counted = self.whole_names or WholeNames.of(self.name, self.profile)
        return (counted.whole + 16) / (counted.frequent + 20)

    @cached_property
    def papers(self) -> sparse.csr_array:
        """What no two mentions of a profile may share: a paper, or a bar between them."""
        bar = np.repeat(np.arange(len(self.barred)), 2)
        bars = sparse.csr_array(
            (np.ones(len(bar), np.float32), (self.barred.ravel(), bar)), (len(self), len(self.barred))
        )
        return sparse.hstack([one_hot(self.paper), bars], "csr")

    @cached_property
    def sides(self) -> sparse.csr_array:
        """Of the bars between namesakes who write together, a column for each side."""
        scope = np.zeros_like(self.paper) if self.block is None else self.block
        mention, side = sides_of_namesakes(scope, self.paper, self.name, self.names.forms)
        return sparse.csr_array((np.ones(len(side), np.float32), (mention, side)), (len(self), side.max(initial=1) + 1))


def _links(rows: pl.DataFrame) -> sparse.csr_array:
    """A link to a node that is not among the rows is dropped."""
    nodes = rows.select("node").with_row_index("row")
    links = rows.select("linked", "scores").with_row_index("own").explode("linked", "scores").drop_nulls()
    links = links.join(nodes, left_on="linked", right_on="node", maintain_order="left")
    own, other, score = (links[name].to_numpy() for name in ("own", "row", "scores"))
    ends = np.append(own, other).astype(np.int32), np.append(other, own).astype(np.int32)
    return sparse.csr_array((np.tile(score, 2), ends), (len(rows),) * 2)


def _claims(lists: pl.Series) -> tuple[sparse.csr_array, pl.Series]:
    held = lists.to_frame("id").with_row_index().explode("id").drop_nulls()
    ids, number = in_alphabetical_order(held["id"])
    marks = np.ones(len(held), np.float32), (held["index"].to_numpy().astype(np.int64), number)
    return sparse.csr_array(marks, (len(lists), len(ids) + 1)), ids
