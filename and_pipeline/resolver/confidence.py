"""What says whether a mention sits in the right profile, once the rounds are over."""

import numpy as np

from and_pipeline.resolver.evidence.arrays import Features, Floats, Ints, max_by, numbered_by_first_member
from and_pipeline.resolver.sparse_rows import row_of_entries
from and_pipeline.resolver.together import Together


def confidence_features(together: Together) -> Features:
    roster, progress, left_apart = together.roster, together.progress, together.left_apart
    profile, count, names = progress.labels, len(roster), roster.names
    size = np.bincount(profile, minlength=count)
    ends = np.concatenate([left_apart.left, left_apart.right])
    others, score = np.concatenate([left_apart.right, left_apart.left]), np.tile(left_apart.score, 2)
    no_smaller = size[others] >= size[ends]
    both = _sharing(profile.astype(np.int64) << 32 | roster.profile)
    in_group, under_name = _sharing(roster.group), np.bincount(roster.name)[roster.name]
    is_head = profile == np.arange(count)
    row, links = row_of_entries(roster.links), roster.links.data
    inside, apart = (
        profile[row] == profile[roster.links.indices],
        roster.group[row] != roster.group[roster.links.indices],
    )
    has_org = np.zeros(count)
    for part in together.parts:
        has_org[part.rows] = np.diff(part.attributes.terms["org"].indptr) > 0
    features = {
        "joined_at": progress.joined_at,
        "passed_over": progress.passed_over,
        "profile_doubt": np.bincount(profile, 1 - progress.joined_at)[profile] / size[profile],
        "rival": max_by(score, ends, count)[profile],
        "rival_no_smaller": max_by(score * no_smaller, ends, count)[profile],
        "rivals_no_smaller": np.bincount(ends, score * no_smaller, count)[profile],
        "expected_outside": np.bincount(ends, score * size[others], count)[profile] / size[profile],
        "profile_size": size[profile],
        "group_size": in_group,
        "group_share": in_group / size[profile],
        "block_share_of_profile": both / size[profile],
        "profile_share_of_block": both / _sharing(roster.profile),
        "link_inside": max_by(links * inside, row, count),
        "link_outside": max_by(links * ~inside, row, count),
        "link_to_other_group": max_by(links * (inside & apart), roster.group[row], count)[roster.group],
        "link_pull": np.bincount(row, links * inside, count) / (np.bincount(row, links, count) + 0.1),
        "has_org": has_org,
        "profile_has_org": np.bincount(profile, has_org)[profile] / size[profile],
        "name_rarity": names.rarity[roster.name],
        "name_unexpected": -names.log_namesakes[roster.name],
        "name_profiles": roster.namesakes["profiles"][roster.name],
        "name_people": np.bincount(roster.name, is_head)[roster.name],
        "name_share": size[profile] / under_name,
        "collection_share": under_name / (names.names_here + 1),
        "collection_whole": np.full(count, roster.wholeness),
        "is_twin": roster.home != np.arange(count),
    }
    return {name: np.asarray(values, np.float32) for name, values in features.items()}


def _sharing(labels: Ints) -> Floats:
    numbers = numbered_by_first_member(labels)
    return np.bincount(numbers)[numbers]
