"""The features of a pair of groups that depend on whom else each could be."""

import numpy as np

from and_pipeline.resolver.evidence.arrays import Features, Floats, Ints, max_by, sorted_distinct
from and_pipeline.resolver.features.links import paths_through_others
from and_pipeline.resolver.names.nearness import COMPATIBLE
from and_pipeline.resolver.roster import NONE
from and_pipeline.resolver.rules import Groups
from and_pipeline.resolver.sparse_rows import pooled

_CONTESTED = (
    *("closeness", "coauthor_overlap", "org_cover", "subject_cosine", "link_best", "link_per_smaller"),
    *("subject_across", "text_cosine", "paper_org_cover", "people_far_cosine", "people_paths", "subject_smooth_cosine"),
    *("teams_org_both_cosine", "teams_org_smaller_cover", "teams_subject_both", "teams_subject_smaller"),
)


def rival_features(groups: Groups, smaller: Ints, larger: Ints, features: Features) -> Features:
    """A name that fits one person of the collection says more than one that fits five."""
    count, size = len(groups), groups.size
    ends, others = np.concatenate([smaller, larger]), np.concatenate([larger, smaller])
    fits = np.tile(features["name_standing"] == COMPATIBLE, 2)
    apart = fits & np.tile(features["block_verdict"] == 0, 2)

    def besides(values: Floats) -> tuple[Floats, Floats]:
        """Summed over the other pairs of each side."""
        rest = np.bincount(ends, values, count)[ends] - values
        return rest[: len(smaller)], rest[len(smaller) :]

    rivals, strangers, mentions = besides(fits), besides(apart), besides(fits * size[others])
    same_name = groups.lead_name[ends] == groups.lead_name[others]
    names = sorted_distinct(ends[fits & ~same_name] << 32 | groups.lead_name[others[fits & ~same_name]]) >> 32
    names = np.bincount(names, minlength=count)
    found = {
        "rivals_smaller": rivals[0],
        "rivals_larger": rivals[1],
        "rivals_apart_min": np.minimum(*strangers),
        "rivals_apart_max": np.maximum(*strangers),
        "rivals_names_min": np.minimum(names[smaller], names[larger]),
        "rivals_names_max": np.maximum(names[smaller], names[larger]),
        "rivals_size_share": size[larger] / (size[larger] + mentions[0]),
    }
    found |= paths_through_others(count, smaller, larger, features)
    settled = groups.highest(groups.roster.settled)
    is_settled = settled != NONE
    found |= {
        "profile_given": is_settled[smaller] | is_settled[larger],
        "profile_given_rivals": besides(fits & is_settled[others])[0],
    }
    found |= _claims(groups, smaller, settled[larger])
    for name in _CONTESTED:
        values = np.nan_to_num(np.tile(features[name], 2))
        best = max_by(values, ends, count)
        is_best = (values == best[ends]) & (np.bincount(ends, values == best[ends], count)[ends] == 1)
        rival = np.where(is_best, max_by(np.where(is_best, 0, values), ends, count)[ends], best[ends])
        found[f"{name}_lead_smaller"] = features[name] - rival[: len(smaller)]
        found[f"{name}_lead_larger"] = features[name] - rival[len(smaller) :]
    return {name: np.asarray(values, np.float32) for name, values in found.items()}


def _claims(groups: Groups, asked: Ints, profile: Ints) -> Features:
    """Under audit: whether the profile holds the group now, and how many others do. NaN otherwise."""
    claims = pooled(groups.roster.claims[groups.rows], groups.label)
    holders = np.diff(claims.indptr)[asked]
    is_audited = (profile != NONE) & (holders > 0)
    holds = np.full(len(asked), np.nan)
    if is_audited.any():
        holds[is_audited] = claims[asked[is_audited], profile[is_audited]] > 0
    return {"profile_holds": holds, "profile_other_holders": holders - holds}
