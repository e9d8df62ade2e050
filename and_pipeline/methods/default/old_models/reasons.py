"""A few words per decision that a librarian can check against the papers."""

import polars as pl

from and_pipeline.resolver.evidence.arrays import Features, Ints
from and_pipeline.resolver.evidence.pairs import Pairs
from and_pipeline.resolver.profiles.membership import Membership
from and_pipeline.resolver.tasks.reasons import (
    CLOSE_PAPER,
    as_lists,
    differences,
    likenesses,
    named_coauthors,
    where_true,
)


def reasons_for(records: pl.DataFrame, members: Membership, chosen: Pairs) -> pl.Series:
    """Why each new mention (left) fits its profile (right)."""
    features = chosen.features
    found = likenesses(_with_subject(features))
    direct = features["tie_best"] >= CLOSE_PAPER
    found["close to a paper of the profile"] = direct
    found["close to other new papers that fit it"] = ~direct & (features["reach"] >= CLOSE_PAPER)
    found["the only profile of this name"] = features["block_profiles"] == 1
    return as_lists(_shared_coauthors(records, members, chosen.left, chosen.right), *where_true(found))


def reasons_against(features: Features) -> list[pl.Series]:
    """Why each mention may not belong in its profile: a column per reason, null where it does not apply."""
    found = differences(_with_subject(features), features["years_before"], features["years_after"])
    direct = features["tie_best"] >= CLOSE_PAPER
    found["close to no other paper of the profile"] = ~direct
    found["in a group of papers apart from the profile's largest"] = direct & (features["tight_of_core"] < 1)
    return where_true(found)


def _with_subject(features: Features) -> Features:
    return features | {"subject_cosine": features["topic_cosine"]}


def _shared_coauthors(records: pl.DataFrame, members: Membership, mention: Ints, profile: Ints) -> pl.Series:
    known = records[members.mention].select("coauthors", profile=members.profile).explode("coauthors")
    return named_coauthors(records[mention].select("coauthors", profile=profile).with_row_index(), known)
