"""IND: a misspelt or reordered name on a paper by the profile's own team is read as the profile's usual name."""

from dataclasses import replace

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import Bools, Floats, Ints
from and_pipeline.resolver.features.coauthors import Coauthors
from and_pipeline.resolver.names.nearness import COMPATIBLE, Names
from and_pipeline.resolver.names.remembered import Comparer
from and_pipeline.resolver.names.words import WELL_KNOWN
from and_pipeline.resolver.roster import Roster, WholeNames
from and_pipeline.resolver.rules import comparer_for
from and_pipeline.resolver.sparse_rows import pooled, row_of_entries, shared

# The share of their letters that two spellings of one name keep, and how many letters may be in only one of them.
_ALIKE, _MOST_STRAY = 0.8, 5
# So many of a profile's commonest spellings can be mistyped.
_SPELLINGS = 8
# Beside a spelling that is used so often, one that the input has only once is no name of its own.
_ESTABLISHED = 3


def without_slips(roster: Roster, coauthors: Coauthors) -> Roster:
    place = row_of_entries(roster.claims)
    held = pl.DataFrame({"place": place, "profile": roster.claims.indices, "name": roster.name[place]})
    slips = _slips(held, comparer_for(roster), np.bincount(roster.name))
    if slips.is_empty():
        return roster
    held = held.join(slips, on="profile", how="semi").join(slips, on=["profile", "name"], how="left")
    teams = coauthors.initials[held["place"].to_numpy()].sign()
    odd = np.flatnonzero(held["read"].is_not_null())

    def coauthors_met(*keys: str) -> Floats:
        """How often the co-authors of each odd mention stand beside those that have the same `keys`."""
        number = held.select(pl.struct(keys).rank("dense") - 1).to_series().to_numpy().astype(np.int64)
        found = shared(teams, odd, pooled(teams, number), number[odd])
        return np.bincount(found.pair, found.right, len(odd))

    at_home = held[odd[coauthors_met("profile") > coauthors_met("profile", "name")]].sort("place", "profile")
    names = roster.name.copy()
    names[at_home["place"].to_numpy()] = at_home["read"].to_numpy()
    return replace(roster, name=names, whole_names=roster.whole_names or WholeNames.of(roster.name, roster.profile))


def _slips(held: pl.DataFrame, names: Comparer, bearers: Ints) -> pl.DataFrame:
    """`profile`, a `name` that is a slip or a part of another of its spellings, and the name to `read` instead."""
    uses = held.group_by("profile", "name").len().filter(pl.len().over("profile") > 1)
    uses = uses.sort("len", "name", descending=[True, False]).with_columns(usual=pl.first("name").over("profile"))
    if uses.is_empty():
        return uses
    name, usual = uses["name"].to_numpy(), uses["usual"].to_numpy()
    uses = uses.with_columns(fits=~names.differ(name, usual), is_odd=names.standing(name, usual) != COMPATIBLE)
    meant = uses.group_by("profile").head(_SPELLINGS)
    meant = meant.select("profile", meant="name", times="len", read=pl.when("fits").then("usual").otherwise("name"))
    pairs = uses.filter("is_odd").join(meant, on="profile")
    pairs = pairs.filter(
        pl.col("name") != pl.col("meant"), (pl.col("read") == pl.col("usual")) | (pl.col("times") > pl.col("len"))
    )
    if pairs.is_empty():
        return pairs
    name, other = pairs["name"].to_numpy(), pairs["meant"].to_numpy()
    is_stray = (bearers[name] == 1) & (pairs["times"].to_numpy() >= _ESTABLISHED)
    pairs = pairs.filter(_are_slips(names, name, other, is_stray) | names.covers(other, name))
    best = pairs.sort("times", "meant", descending=[True, False]).unique(["profile", "name"], keep="first")
    best = best.select("profile", "name", "read")
    # What was meant may itself be a part of a fuller spelling.
    onward = best.join(best, left_on=["profile", "read"], right_on=["profile", "name"], how="left")
    return onward.select("profile", "name", read=pl.coalesce("read_right", "read"))


def _are_slips(comparer: Comparer, name: Ints, meant: Ints, is_stray: Bools) -> Bools:
    names, compared = comparer.names, comparer.features(name, meant)
    alike, (ours, theirs) = compared["name_letters_alike"], (names.table[side] for side in (name, meant))
    letters = sum((side["family"] + side["given"]).str.len_chars().to_numpy() for side in (ours, theirs))
    is_close = (alike >= _ALIKE) & (np.rint((1 - alike) * letters) <= _MOST_STRAY)
    # A letter is all that parts Maria from Mario, J. from K., or Wei Li from Wen Li, and such people share co-authors.
    is_known, has_initial = _has_known_given_name(names), (names.table["first"].str.len_chars() == 1).to_numpy()
    are_two = (is_known[name] & is_known[meant] | has_initial[name] | has_initial[meant]) & (
        ours["first"] != theirs["first"]
    ).to_numpy()
    are_two |= compared["name_east_asian"] > 0
    # Ada Moss, with her names taken for each other, is both Moss, A. and Ada, M.
    is_crossed = (ours["given"] == theirs["family"].str.head(1)) & (theirs["given"] == ours["family"].str.head(1))
    # Senior and junior have the same letters too.
    marks = [names.forms.gather(side).str.extract("(;.*)") for side in (name, meant)]
    return marks[0].eq_missing(marks[1]).to_numpy() & (
        (alike == 1) | is_crossed.to_numpy() | is_close & (is_stray | ~are_two)
    )


def _has_known_given_name(names: Names) -> Bools:
    firsts = names.entries.filter(~pl.col("is_family"), place=0)
    is_known = names.words["sources"][firsts["number"].to_numpy()] >= WELL_KNOWN
    return np.bincount(firsts["name"], is_known, len(names.forms)) > 0
