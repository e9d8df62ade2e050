"""The features that the assign and audit boosters read, in training and in use."""

import numpy as np

from and_pipeline.methods.default.old_models.candidates import best_of_others, candidate_profiles, contested
from and_pipeline.methods.default.old_models.rules import Rules
from and_pipeline.methods.default.old_models.ties import Ties
from and_pipeline.resolver.evidence.nodes import Nodes
from and_pipeline.resolver.evidence.pairs import Links, Pairs
from and_pipeline.resolver.profiles.membership import Membership, cells

_CANDIDATES = 6
_RIVALS = 1
_FIRMLY_TIED = 0.8


def assignment_features(mentions: Nodes, links: Links, members: Membership) -> Pairs:
    """Each mention that is in no profile (left), with its candidates (right)."""
    ties, rules = Ties.of(links, members), Rules(mentions.constraints, members)
    return candidate_profiles(mentions, ties, rules, np.flatnonzero(members.holders == 0), _CANDIDATES, own=False)


def audit_features(mentions: Nodes, links: Links, members: Membership) -> tuple[Pairs, Pairs]:
    """Each mention (left) with each profile that holds it (right); and all that it was compared with."""
    ties, rules = Ties.of(links, members), Rules(mentions.constraints, members)
    # Most mentions are tied firmly to their own profile, and looking at a rival would only cost time.
    in_doubt = np.unique(members.mention[cells(ties.reach, members.mention, members.profile) < _FIRMLY_TIED])
    compared = candidate_profiles(mentions, ties, rules, in_doubt, _RIVALS, own=True)
    inside = members.holds(compared.left, compared.right)
    mention, profile = compared.left[inside], compared.right[inside]
    features = {name: values[inside] for name, values in compared.features.items()}
    for name in contested(compared.features):
        values = compared.features[name]
        # Where two profiles hold one mention, at least one of them is wrong.
        features[f"{name}_over_holders"] = (values - best_of_others(values, compared.left, inside))[inside]
        known = ~np.isnan(features[name])
        usual = np.bincount(profile, np.where(known, features[name], 0)) / np.maximum(np.bincount(profile, known), 1)
        features[f"{name}_lift"] = features[name] - usual[profile]
    return Pairs(mention, profile, features), compared
