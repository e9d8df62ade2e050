"""Who can never be one person: two authors of one paper, incompatible names, different identities."""

from dataclasses import dataclass, replace
from functools import reduce
from operator import and_, or_
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from and_pipeline.names.matching.compare import compatibility_matrix
from and_pipeline.resolver.evidence.arrays import Bools, Floats, Ints, reduce_by
from and_pipeline.resolver.evidence.namesakes import Sides, sides_of_namesakes
from and_pipeline.resolver.evidence.text.hash_index import in_alphabetical_order

NO_IDENTITY = -1
BitSets = NDArray[Any]


@dataclass(frozen=True)
class Constraints:
    """A row per mention or group. The sets are Python integers, with bits numbered within the block."""

    names: BitSets
    barred_names: BitSets
    papers: BitSets
    """Only papers with several mentions in the block get a bit."""
    identity: Ints
    """Equal identities are one person and different ones are not: an ORCID, or a profile that is already known."""
    bond: Ints | None = None
    """Equal bonds are one person unless a rule forbids it, and different ones may be: an address across surnames."""

    @classmethod
    def of_mentions(cls, mentions: pl.DataFrame) -> "Constraints":
        """For `block`, `paper_id`, `form`, `family_key` and `orcid`, sorted by block."""
        return cls.with_names(mentions, *name_bits(mentions))

    @classmethod
    def with_names(cls, mentions: pl.DataFrame, names: BitSets, barred: BitSets) -> "Constraints":
        """Where `name_bits` are known already."""
        bond = identities(mentions, "bond") if "bond" in mentions.columns else None
        return cls(names, barred, _paper_bits(mentions), identities(mentions, "orcid"), bond)

    def conflict(self, left: Ints, right: Ints) -> Bools:
        a, b = self.identity[left], self.identity[right]
        known = (a != NO_IDENTITY) & (b != NO_IDENTITY)
        one_paper = (self.papers[left] & self.papers[right]).astype(bool)
        return np.where(known, a != b, one_paper | self._names_clash(left, right))

    def name_conflicts(self, members: Ints) -> Bools | None:
        """The square table of name clashes among `members`, or None if there can be none."""
        if not self.barred_names[members].any():
            return None
        kinds: dict[tuple[int, int], int] = {}
        pairs = zip(self.names[members], self.barred_names[members], strict=True)
        kind = np.fromiter((kinds.setdefault(pair, len(kinds)) for pair in pairs), np.intp, len(members))
        size = (int(max(map(max, kinds))).bit_length() + 7) // 8
        names, barred = (_as_rows(sets, size) for sets in zip(*kinds, strict=True))
        is_barred = names @ barred.T > 0
        return (is_barred & is_barred.T)[kind][:, kind]

    def _names_clash(self, left: Ints, right: Ints) -> Bools:
        # Both must object: one who changed surname holds a name that the other bars, yet does not bar the other.
        clash = (self.names[left] & self.barred_names[right]).astype(bool)
        clash[clash] = (self.names[right[clash]] & self.barred_names[left[clash]]).astype(bool)
        return clash

    def take(self, members: Ints) -> "Constraints":
        names, barred, papers, identity = (column[members] for column in self._columns())
        return Constraints(names, barred, papers, identity, None if self.bond is None else self.bond[members])

    def pool(self, labels: Ints) -> "Constraints":
        names, barred, papers = (reduce_by(np.bitwise_or, bits, labels) for bits in self._columns()[:3])
        bond = None if self.bond is None else reduce_by(np.maximum, self.bond, labels)
        return Constraints(names, barred & ~names, papers, reduce_by(np.maximum, self.identity, labels), bond)

    def absorb(self, into: Ints, taken: Ints) -> None:
        """Add each of `taken` to its partner in `into`, in place."""
        for bits in self._columns()[:3]:
            bits[into] |= bits[taken]
        self.barred_names[into] &= ~self.names[into]
        self.identity[into] = np.maximum(self.identity[into], self.identity[taken])

    def with_identity(self, identity: Ints) -> "Constraints":
        return replace(self, identity=identity)

    def _columns(self) -> tuple[BitSets, BitSets, BitSets, Ints]:
        return self.names, self.barred_names, self.papers, self.identity


def _as_rows(sets: tuple[int, ...], size: int) -> Floats:
    """A row of zeros and ones for each, from so many bytes."""
    packed = np.frombuffer(b"".join(int(bits).to_bytes(size) for bits in sets), np.uint8)
    return np.unpackbits(packed).reshape(len(sets), -1).astype(np.float32)


def identities(mentions: pl.DataFrame, column: str) -> Ints:
    """A number for each distinct value of `column` in each block; NO_IDENTITY where it is null."""
    if mentions[column].null_count() == len(mentions):
        return np.full(len(mentions), NO_IDENTITY, np.int64)
    number = pl.when(pl.col(column).is_not_null()).then(pl.struct("block", column).rank("dense").cast(pl.Int64))
    return mentions.select(number.fill_null(NO_IDENTITY)).to_series().to_numpy(writable=True)


def _paper_bits(mentions: pl.DataFrame) -> BitSets:
    crowded = mentions.select("block", "paper_id").with_row_index().filter(pl.len().over("block", "paper_id") > 1)
    bits = np.zeros(len(mentions), object)
    bit = crowded.select(pl.col("paper_id").rank("dense").over("block") - 1).to_series().to_numpy()
    bits[crowded["index"].to_numpy()] = 1 << bit.astype(object)
    return bits


def name_bits(mentions: pl.DataFrame) -> tuple[BitSets, BitSets]:
    """Each mention's own name, and the names that it bars."""
    block, paper = (mentions[column].rank("dense").to_numpy().astype(np.int64) for column in ("block", "paper_id"))
    distinct, form = in_alphabetical_order(mentions["form"])
    keys, example, kind = np.unique(block << 32 | form, return_index=True, return_inverse=True)
    forms, starts = mentions["form"].gather(example).to_list(), np.flatnonzero(np.diff(keys >> 32, prepend=-1))
    names, barred = np.zeros((2, len(forms)), object)
    counts = np.diff(starts, append=len(forms))
    for first, count in zip(starts[counts > 1].tolist(), counts[counts > 1].tolist(), strict=True):
        clashes = ~compatibility_matrix(forms[first : first + count])
        if clashes.any():
            packed = np.packbits(clashes, axis=1, bitorder="little")
            names[first : first + len(packed)] = [1 << bit for bit in range(len(packed))]
            barred[first : first + len(packed)] = [int.from_bytes(row.tobytes(), "little") for row in packed]
    names, barred = names[kind], barred[kind]
    for column in ("orcid", "bond"):
        if column in mentions.columns:
            _allow_changed_names(identities(mentions, column), names, barred)
    add_sides(names, barred, block, sides_of_namesakes(block, paper, form, distinct))
    return names, barred


def add_sides(names: BitSets, barred: BitSets, scope: Ints, sides: Sides) -> None:
    """In place, each side becomes a further name, which bars the other side. Bits are numbered within a `scope`."""
    holder, side = sides
    if not len(holder):
        return
    bars, bar = np.unique(scope[holder].astype(np.int64) << 32 | side >> 1, return_inverse=True)
    number = (np.arange(len(bars)) - np.searchsorted(bars, bars >> 32 << 32))[bar]
    first = int(names[np.isin(scope, scope[holder])].max()).bit_length()
    for sets, which in ((names, side & 1), (barred, ~side & 1)):
        np.bitwise_or.at(sets, holder, 1 << (first + 2 * number + which).astype(object))
    barred[holder] &= ~names[holder]


def _allow_changed_names(person: Ints, names: BitSets, barred: BitSets) -> None:
    """In place, one person under names that clash bars only the names that fit none of them."""
    rows = np.flatnonzero((person != NO_IDENTITY) & barred.astype(bool))
    if not len(rows):
        return
    label = np.unique(person[rows], return_inverse=True)[1]
    held, bars = (reduce_by(np.bitwise_or, sets[rows], label) for sets in (names, barred))
    for changed in np.flatnonzero((held & bars).astype(bool)):
        own = rows[label == changed]
        barred[own] = barred_by_all(names[own], barred[own])


def barred_by_all(names: BitSets, barred: BitSets) -> int:
    """What one person under these names bars. A name fits if it fits one of them and all that could be that one.

    So {J. Wang, Jing Wang} bars Jun Wang, but {Mary Jones, Mary Smith} bars neither M. Jones nor M. Smith.
    """
    kinds = set(zip(names, barred, strict=True))
    each = (reduce(or_, (bars for other, bars in kinds if not other & own), own) for _, own in kinds)
    return int(reduce(and_, each) & ~reduce(or_, (name for name, _ in kinds)))
