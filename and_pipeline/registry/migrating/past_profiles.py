"""The profiles of a block as they once were, told from the logs of reclusterings and corrections."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from and_pipeline.registry.storage.database import Database

_CORRECTED = "corrected JOIN corrections ON corrections.number = correction JOIN mentions ON mentions.number = mention"
# When, which event, a mention that it moved, and where that was before.
_EVENTS = f"""
SELECT time, 0, mention_id, old_profile_id FROM changes
WHERE mention_id IN (SELECT mention_id FROM mentions WHERE block = ?1)
UNION ALL SELECT made_at, correction, mention_id, old_profile_id FROM {_CORRECTED} WHERE moved AND block = ?1
UNION ALL SELECT undone_at, 1e12 - correction, mention_id, coalesce(result, mention_id) FROM {_CORRECTED}
WHERE moved AND block = ?1 AND undone_at IS NOT NULL
ORDER BY 1 DESC, 2 DESC
"""
Profiles = list[list[str]]


def past_profiles(database: Database, block: str) -> list[tuple[str, Profiles]]:
    """Each state, the present one first, with the time from which it held. A profile's mentions go by arrival.

    No log says when a mention arrived, so each is in every state.
    """
    return list(_states(database, block))


def _states(database: Database, block: str) -> Iterator[tuple[str, Profiles]]:
    placed = dict(
        database.execute("SELECT mention_id, profile_id FROM mentions WHERE block = ? ORDER BY number", (block,))
    )

    def profiles() -> Profiles:
        members = defaultdict(list)
        for mention, profile in placed.items():
            members[profile].append(mention)
        return list(members.values())

    for (time, _), moves in groupby(database.execute(_EVENTS, (block,)).fetchall(), lambda event: event[:2]):
        yield time, profiles()
        placed.update(event[2:] for event in moves)
    yield "", profiles()
