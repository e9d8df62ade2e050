"""RND and IND tasks simulated from labelled blocks: some papers arrive late, or stand in a wrong one."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import Bools, Ints, numbered_by_first_member
from and_pipeline.resolver.evidence.nodes import FAMILY_RARITY, LAST_YEAR, NAME_RARITY, SHARE, WEIGHT, Nodes
from and_pipeline.resolver.profiles.membership import Membership
from and_pipeline.training.augmentation import UNHEARD_OF
from and_pipeline.training.batches import Batch

_MAX_NIL_SHARE = 0.3
_NEW_SHARES = (0.05, 0.4)
_MAX_WRONG_SHARE = 0.42
_LONE_PROFILES = 3
# How many blocks get a rare name, and the rarity of a family name that was never counted.
_RARE_SHARE, _UNSEEN = 0.35, 10.5


@dataclass(frozen=True)
class ProfileTask:
    rows: Ints
    """The batch's row of each mention."""
    nodes: Nodes
    members: Membership
    """A profile's id is the number of its person."""


def late_papers(batch: Batch, blocks: Ints, random: np.random.Generator) -> ProfileTask:
    """For RND. Each person's latest papers are new, or any of them; and some people have no profile."""
    rows = np.flatnonzero(np.isin(batch.nodes.block, blocks))
    block, person = batch.nodes.block[rows], batch.person[rows]

    def drawn_per(label: Ints, low: float = 0, high: float = 1) -> np.ndarray:
        return random.uniform(low, high, label.max(initial=0) + 1)[label]

    year = np.nan_to_num(batch.nodes.peaks[rows, LAST_YEAR]) * (drawn_per(block) < 0.7) + random.random(len(rows))
    later = pl.DataFrame({"age": -year, "person": person}).select(pl.col("age").rank("ordinal").over("person") - 1)
    size = np.bincount(person)[person]
    wanted = np.floor(size * drawn_per(block, *_NEW_SHARES) + drawn_per(person))
    is_nil = drawn_per(person) < drawn_per(block, 0, _MAX_NIL_SHARE)
    is_new = later["age"].to_numpy() < np.where(is_nil, np.maximum(wanted, 1), np.minimum(wanted, size - 1))
    # A newcomer brings a first few papers, or a whole career.
    kept = is_new | ~is_nil | (drawn_per(block) < 0.25)
    known = np.flatnonzero((~is_new & ~is_nil)[kept])
    nodes = _as_blocks(batch.nodes.take(rows[kept]), block[kept])
    members = Membership.of(pl.DataFrame({"row": known, "profile_id": person[kept][known]}), nodes.block)
    return ProfileTask(rows[kept], nodes, members)


def wrong_papers(batch: Batch, blocks: Ints, random: np.random.Generator) -> ProfileTask:
    """For IND. A profile is audited beside all its namesakes', beside some, or alone; each such set is a block."""
    sets = [listed for block in blocks for listed in _audited_sets(batch, block, random)]
    rows = np.concatenate([np.zeros(0, np.int64), *(listed[0] for listed in sets)])
    owner = np.concatenate([np.zeros(0, np.int64), *(listed[1] for listed in sets)])
    block = np.repeat(np.arange(len(sets)), [len(listed[0]) for listed in sets])
    keys, mention = np.unique(block << 32 | rows, return_inverse=True)
    nodes = _as_blocks(batch.nodes.take(keys & 0xFFFFFFFF), keys >> 32)
    return ProfileTask(
        keys & 0xFFFFFFFF, nodes, Membership.of(pl.DataFrame({"row": mention, "profile_id": owner}), nodes.block)
    )


def under_rare_names(
    records: pl.DataFrame, task: ProfileTask, random: np.random.Generator
) -> tuple[pl.DataFrame, ProfileTask]:
    """Some blocks with several profiles get a rare family name. Labelled namesakes are nearly all of common ones."""
    nodes, members = task.nodes, task.members
    profiles = np.bincount(
        nodes.block[members.mention[np.diff(members.profile, prepend=-1) > 0]], minlength=nodes.block.max() + 1
    )
    is_rare = ((profiles > 1) & (random.random(len(profiles)) < _RARE_SHARE))[nodes.block]
    peaks = nodes.peaks.copy()
    peaks[np.flatnonzero(is_rare)[:, None], [NAME_RARITY, FAMILY_RARITY]] += (
        _UNSEEN - peaks[is_rare, FAMILY_RARITY]
    ).clip(0)[:, None]
    form = (
        pl.when(pl.Series(is_rare))
        .then(pl.col("form").str.replace_all(r"(^|\|)[^,]*", "${1}" + UNHEARD_OF))
        .otherwise("form")
    )
    return records.with_columns(form=form), replace(task, nodes=replace(nodes, peaks=peaks))


def _audited_sets(batch: Batch, block: int, random: np.random.Generator) -> Iterator[tuple[Ints, Ints]]:
    """Rows, and the person in whose profile each stands."""
    rows = np.arange(*np.searchsorted(batch.nodes.block, [block, block + 1]))
    person = batch.person[rows]
    people, size = np.unique(person, return_counts=True)
    kind = random.choice(["all", "larger", "alone"], p=[0.35, 0.35, 0.3])
    listed = people if kind == "all" else people[size >= min(random.integers(3, 11), size.max())]
    if kind == "alone":
        for owner in random.permutation(listed)[:_LONE_PROFILES]:
            held = np.concatenate([rows[person == owner], _intruders(rows, person, owner, random)])
            yield held, np.full(len(held), owner)
        return
    wrong = [_intruders(rows, person, owner, random) for owner in listed]
    taken, taker = np.concatenate(wrong), np.repeat(listed, [len(each) for each in wrong])
    stays = np.isin(person, listed)
    if random.random() < 0.6:
        # Mostly a wrong paper is missing from its author's profile, and stands in just one other.
        taken, first = np.unique(taken, return_index=True)
        spared = _spared(taken, rows, person, stays)
        taken, taker = taken[~spared], taker[first][~spared]
        stays &= ~np.isin(rows, taken)
    yield np.concatenate([rows[stays], taken]), np.concatenate([person[stays], taker])


def _spared(taken: Ints, rows: Ints, person: Ints, listed: Bools) -> Bools:
    """The papers of those who would lose half their profile: it would no longer be clear whose it is."""
    loser = person[taken - rows[0]]
    return listed[taken - rows[0]] & (2 * np.bincount(loser)[loser] >= np.bincount(person)[loser])


def _intruders(rows: Ints, person: Ints, owner: int, random: np.random.Generator) -> Ints:
    """Namesakes' papers, always fewer than the owner's: a few of anybody's, or one or two people's in bulk."""
    own, others = np.count_nonzero(person == owner), np.flatnonzero(person != owner)
    in_bulk = random.random() < 0.5
    # Stray papers are mostly few. A merger of two people is of any size, and the harder case, so it must be common.
    share = _MAX_WRONG_SHARE * random.random() ** (0.5 if in_bulk else 2)
    count = min(int(own * share / (1 - share) + random.random()), own - 1)
    order = random.random(len(others))
    if in_bulk:
        order += numbered_by_first_member(person[others[np.argsort(order)]])[np.argsort(np.argsort(order))]
    return rows[others[np.argsort(order)[:count]]]


def _as_blocks(nodes: Nodes, block: Ints) -> Nodes:
    """The nodes as if nobody else were in their new blocks: who shares a term is counted again."""
    term = np.unique(block[nodes.entry_node] << 32 | nodes.columns, return_inverse=True)[1]
    values = nodes.values.copy()
    values[:, SHARE] = values[:, WEIGHT] / np.maximum(np.bincount(term, values[:, WEIGHT])[term], 1e-9)
    return replace(nodes, block=block, values=values)
