"""The features of a pair of groups that the two alone give: names, co-authors, papers and pair scores."""

import numpy as np

from and_pipeline.resolver.evidence.arrays import Features, Ints
from and_pipeline.resolver.features.coauthors import Coauthors
from and_pipeline.resolver.features.links import link_features
from and_pipeline.resolver.features.shared_coauthors import compare_shared_coauthors
from and_pipeline.resolver.names.nearness import COMPATIBLE, DIFFERENT
from and_pipeline.resolver.names.remembered import Comparer
from and_pipeline.resolver.rules import Groups
from and_pipeline.resolver.sparse_rows import shared

_LIKENESS = {"coauthor_cosine": 2, "people_far_cosine": 1, "org_cosine": 1, "text_cosine": 2, "subject_cosine": 0.5}
_COLLABORATION, _OTHER_INSTITUTE, _COMMON_FAMILY = 200, 0.2, 8
_OF_THE_TEAM = ("coauthor_", "teams_", "people_", "paper_org_", "text_", "keyword_")


def pair_features(
    groups: Groups, names: Comparer, smaller: Ints, larger: Ints, of_papers: Features, coauthors: Coauthors
) -> Features:
    """`of_papers` is what their attributes give."""
    roster, size = groups.roster, groups.size
    features = _names(groups, names, smaller, larger)
    features |= of_papers | compare_shared_coauthors(coauthors, groups, smaller, larger)
    features |= _apart_in_a_collaboration(features)
    features |= link_features(groups, smaller, larger)
    first = np.bincount(groups.label, roster.position[groups.rows] == 0) / size
    last = np.bincount(groups.label, coauthors.is_last[groups.rows]) / size
    twins = shared(groups.papers_with_twins, smaller, groups.papers_with_twins, larger)
    features |= {
        "name_same_share": groups.in_common(groups.forms, smaller, larger),
        "twins_between": np.bincount(twins.pair, minlength=len(smaller)),
        "block_verdict": groups.in_common(groups.profiles, smaller, larger),
        "team_first_smaller": first[smaller],
        "team_first_larger": first[larger],
        "team_last_smaller": last[smaller],
        "team_last_larger": last[larger],
        "collection_whole": np.full(len(smaller), roster.wholeness),
        "size_min": size[smaller],
        "size_max": size[larger],
        # A namesake must be as prolific to be as likely.
        "name_unexpected_for_size": features["name_unexpected"] + np.log(size[larger]),
        "team_last_min": np.minimum(last[smaller], last[larger]),
        "team_last_max": np.maximum(last[smaller], last[larger]),
        "closeness": np.sum([weight * np.nan_to_num(features[name]) for name, weight in _LIKENESS.items()], axis=0),
    }
    features |= {f"rivals_{name}": values[groups.lead_name[larger]] for name, values in roster.namesakes.items()}
    features |= {
        f"profile_given_{name}": values[groups.highest(roster.crowd)[larger]] for name, values in roster.given.items()
    }
    mentions = np.bincount(roster.name)[groups.lead_name[larger]]
    features |= {"rivals_mentions": mentions, "collection_share": mentions / (roster.names.names_here + 1)}
    return {name: np.asarray(values, np.float32) for name, values in features.items()}


def _apart_in_a_collaboration(features: Features) -> Features:
    """All its members share its authors, institutes and subject. For two at different institutes, that says nothing."""
    apart = (features["team_min"] > np.log(_COLLABORATION)) & (features["org_cosine"] < _OTHER_INSTITUTE)
    # A rare name at another institute of one collaboration has moved there.
    apart &= features["name_family_rarity"] < _COMMON_FAMILY
    return {name: np.where(apart, 0, values) for name, values in features.items() if name.startswith(_OF_THE_TEAM)}


def _names(groups: Groups, names: Comparer, smaller: Ints, larger: Ints) -> Features:
    """Of the two spellings that fit best, and how all the others do."""
    count = len(smaller)
    pair, a, b, share = groups.spellings(smaller, larger)
    order = np.lexsort((-share, -names.fit(a, b), pair))
    best, standing = order[np.diff(pair, prepend=-1) != 0], names.standing(a, b)
    return names.features(a[best], b[best]) | {
        "name_best_share": share[best],
        "name_compatible_share": np.bincount(pair, share * (standing == COMPATIBLE), count),
        "name_different_share": np.bincount(pair, share * (standing == DIFFERENT), count),
    }
