"""A few words per decision that a librarian can check against the papers."""

import polars as pl

from and_pipeline.resolver.evidence.arrays import Features, Ints
from and_pipeline.resolver.evidence.pairs import Pairs
from and_pipeline.resolver.profiles.membership import Membership
from and_pipeline.resolver.tasks.reasons import as_lists, named_coauthors, where_true

_CLOSE_PAPER = 0.5
_DISTANT_YEARS = 5
# The cosine from which a mention is called like a profile, and below which it is called unlike it.
_ALIKE = {"org": (0.4, "similar organisation"), "venue": (1e-6, "same venue"), "topic": (0.5, "similar topic")}
_UNLIKE = {
    "coauthor_initial": (1e-6, "no co-author in common"),
    "org": (0.15, "different organisation"),
    "venue": (1e-6, "no other paper in this venue"),
    "topic": (0.35, "different topic"),
}


def reasons_for(records: pl.DataFrame, members: Membership, chosen: Pairs) -> pl.Series:
    """Why each new mention (left) fits its profile (right)."""
    features = chosen.features
    found = {text: features[f"{field}_cosine"] >= bar for field, (bar, text) in _ALIKE.items()}
    direct = features["tie_best"] >= _CLOSE_PAPER
    found["close to a paper of the profile"] = direct
    found["close to other new papers that fit it"] = ~direct & (features["reach"] >= _CLOSE_PAPER)
    found["the only profile of this name"] = features["block_profiles"] == 1
    return as_lists(_shared_coauthors(records, members, chosen.left, chosen.right), *where_true(found))


def reasons_against(features: Features) -> list[pl.Series]:
    """Why each mention may not belong in its profile: a column per reason, null where it does not apply."""
    found = {text: features[f"{field}_cosine"] < bar for field, (bar, text) in _UNLIKE.items()}
    found["years before the other papers"] = features["years_before"] >= _DISTANT_YEARS
    found["years after the other papers"] = features["years_after"] >= _DISTANT_YEARS
    direct = features["tie_best"] >= _CLOSE_PAPER
    found["close to no other paper of the profile"] = ~direct
    found["in a group of papers apart from the profile's largest"] = direct & (features["tight_of_core"] < 1)
    return where_true(found)


def _shared_coauthors(records: pl.DataFrame, members: Membership, mention: Ints, profile: Ints) -> pl.Series:
    known = records[members.mention].select("coauthors", profile=members.profile).explode("coauthors")
    return named_coauthors(records[mention].select("coauthors", profile=profile).with_row_index(), known)
