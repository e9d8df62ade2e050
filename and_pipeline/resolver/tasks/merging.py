"""IND: which of the given profiles are one person's. Each starts as one group, and the rounds are played again."""

from dataclasses import replace

import numpy as np
import polars as pl

from and_pipeline.resolver.collection import ReadRecords
from and_pipeline.resolver.evidence.arrays import Bools, Floats, Ints, numbered_by_first_member, shifted_odds
from and_pipeline.resolver.evidence.pairs import Pairs
from and_pipeline.resolver.names.nearness import COMPATIBLE
from and_pipeline.resolver.part import Part, Scorer, first_of
from and_pipeline.resolver.roster import NONE, Roster
from and_pipeline.resolver.rounds import Rounds
from and_pipeline.resolver.rules import Groups
from and_pipeline.resolver.tasks.reasons import as_lists, differences, likenesses, named_coauthors, where_true
from and_pipeline.resolver.together import Together

# What it adds to the log-odds that the source gave two groups different ids. It is the mild end of what fits DBLP's
# real mistakes, since Scopus parts one person more readily.
_KEPT_APART = -0.9
_TOLD_AGAINST = ("no co-author in common", "different organisation", "different topic")
_STAYS_FROM = 0.5


def with_merges(
    audited: pl.DataFrame, blind: Together, scorer: Scorer, rounds: Rounds, read: ReadRecords, workers: int
) -> pl.DataFrame:
    """Adds `same_as`, `same_chance` and `same_reasons` to what `audit` gave, on one mention for each merge."""
    members = _members(audited, blind.roster)
    together = _resolved_again(blind, members, scorer, rounds, workers)
    head = pl.col("place").min()
    owners = members.group_by("profile_id", "owner").agg(head, size=pl.len())
    place = owners["place"].to_numpy()
    owners = owners.with_columns(person=together.progress.labels[place], chance=together.progress.joined_at[place])
    owners = owners.sort("size", "profile_id", "place", descending=[True, False, False]).with_row_index("rank")
    merges = pl.concat([_joined(owners), _nearly_joined(owners, together)], how="vertical_relaxed")
    merges = merges.join(_reasons(together, read, merges), on="place").drop("lead")
    return audited.join(merges, on=["place", "profile_id"], how="left", maintain_order="left")


def _members(audited: pl.DataFrame, roster: Roster) -> pl.DataFrame:
    """The `place` of each mention that stays with its `profile_id` after any split, and a number for that `owner`."""
    rows = audited.filter(pl.col("confidence") >= _STAYS_FROM)
    rows = rows.sort("confidence", "profile_id", descending=[True, False]).unique("place", keep="first")
    rows = rows.with_columns(block=0 if roster.block is None else roster.block[rows["place"].to_numpy()])
    return rows.select("place", "profile_id", owner=pl.struct("block", "profile_id").rank("dense").cast(pl.Int64))


def _resolved_again(blind: Together, members: pl.DataFrame, scorer: Scorer, rounds: Rounds, workers: int) -> Together:
    """All other mentions start as the people that they were found to be, so that they still count as rivals."""
    person = blind.progress.labels
    group = person.astype(np.int64)
    group[members["place"].to_numpy()] = -members["owner"].to_numpy()
    roster = replace(blind.roster, group=numbered_by_first_member(group))

    def regrouped(part: Part) -> Part:
        ends = np.append(part.left, np.arange(len(part.rows))), np.append(part.right, first_of(person[part.rows]))
        left, right = part.allowed(first_of(group[part.rows]), *ends)
        return replace(part, roster=roster, left=left, right=right)

    def despite_their_ids(groups: Groups, pairs: Pairs) -> Floats:
        # Under a misspelt name, the source has not weighed the two at all.
        chances = shifted_odds(scorer(groups, pairs), _KEPT_APART * (pairs.features["name_standing"] == COMPATIBLE))
        return np.where(_share_an_orcid(groups, pairs.left, pairs.right), np.float32(1), chances)

    return Together.resolve(roster, list(map(regrouped, blind.parts)), despite_their_ids, rounds, workers)


def _share_an_orcid(groups: Groups, left: Ints, right: Ints) -> Bools:
    orcid = groups.highest(groups.roster.orcid)
    return (orcid[left] == orcid[right]) & (orcid[left] != NONE)


def _joined(owners: pl.DataFrame) -> pl.DataFrame:
    """A row per person with several profiles, at the second largest. They are as surely one as their weakest join."""
    people = owners.filter(pl.len().over("person") > 1).group_by("person")
    return people.agg(
        pl.col("place", "profile_id").slice(1).first(),
        lead=pl.first("place"),
        same_as="profile_id",
        same_chance=pl.min("chance"),
    ).drop("person")


def _nearly_joined(owners: pl.DataFrame, together: Together) -> pl.DataFrame:
    """A row per person who nearly joined a larger one, between the largest profiles of the two."""
    leads, misses = owners.unique("person", keep="first"), together.near_misses()
    ends = pl.concat([misses, misses.select(left="right", right="left", score="score")])
    ends = ends.join(leads, left_on="left", right_on="person").join(leads, left_on="right", right_on="person")
    ends = ends.filter(pl.col("rank_right") < pl.col("rank"))
    return (
        ends.sort("score", "rank_right", descending=[True, False])
        .unique("place", keep="first")
        .select(
            "place",
            "profile_id",
            lead="place_right",
            same_as=pl.concat_list("profile_id_right", "profile_id"),
            same_chance="score",
        )
    )


def _reasons(together: Together, read: ReadRecords, merges: pl.DataFrame) -> pl.DataFrame:
    """What the profile at each `place` has in common with that at its `lead`."""
    roster, told = together.roster, [pl.DataFrame(schema={"place": pl.Int64, "same_reasons": pl.List(pl.String)})]
    for part in together.parts:
        own = merges.filter(pl.col("place").is_in(pl.Series(part.rows).implode()))
        if own.is_empty():
            continue
        labels = first_of(roster.group[part.rows])
        pairs = part.compare(labels, *(np.searchsorted(part.rows, own[end].to_numpy()) for end in ("place", "lead")))
        place, lead = part.rows[pairs.left], part.rows[pairs.right]
        groups, group = part.groups(labels, np.ones(len(labels), bool))
        found = {"same ORCID": _share_an_orcid(groups, group[pairs.left], group[pairs.right])}
        is_same = pairs.features["name_same_share"] > 0
        found |= {"same name": is_same, "similar name": ~is_same}
        unlike = differences(pairs.features, *np.zeros((2, len(pairs))))
        found |= likenesses(pairs.features) | {f"but {text}": unlike[text] for text in _TOLD_AGAINST}
        reasons = as_lists(_shared_coauthors(roster, read, place, lead), *where_true(found))
        told.append(pl.DataFrame({"place": place, "same_reasons": reasons}))
    return pl.concat(told)


def _shared_coauthors(roster: Roster, read: ReadRecords, place: Ints, lead: Ints) -> pl.Series:
    members = np.flatnonzero(np.isin(roster.group, roster.group[np.append(place, lead)]))
    known = read(members).select("coauthors", profile=roster.group[members]).explode("coauthors")
    teams = known.group_by(own="profile").agg(pl.col("coauthors").unique())
    pairs = pl.DataFrame({"own": roster.group[place], "profile": roster.group[lead]}).with_row_index()
    return named_coauthors(pairs.join(teams, on="own", how="left", maintain_order="left"), known)
