"""Make corrections of the answers in review.sqlite that agreed with the profiles, which format 1 kept in no log.

Such an answer names its question: a digest of the mentions on the smaller side, and one mention of the larger.
"""

import hashlib
import json
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

from and_pipeline.errors import InputError
from and_pipeline.registry.correcting.corrections import apply_correction
from and_pipeline.registry.correcting.log import ANSWER_NOTES, Correction
from and_pipeline.registry.migrating.past_profiles import Profiles, past_profiles
from and_pipeline.registry.storage.database import AMONG, Database, listed, savepoint
from and_pipeline.registry.storage.review_file import FILE, connected, is_begun

_ANSWERS = """
SELECT number, actions.block, step, reviewer, time, question, content, summary FROM actions
LEFT JOIN questions ON questions.block = actions.block AND key = question WHERE kind = 'answer' ORDER BY number
"""
# At any other step, such an answer only repeated the reviewer's own vote.
_STEPS = {True: ("open", "clean", "verify"), False: ("open", "add", "merge")}
_MOVED_SINCE = """
SELECT mention_id FROM corrected JOIN corrections ON corrections.number = correction
JOIN mentions ON mentions.number = mention
WHERE block = ? AND moved AND undone_at IS NULL AND made_at >= ?
AND correction NOT IN (SELECT correction FROM carried_answers)
"""


def carry_answers(database: Database, folder: Path) -> list[str]:
    """Gives a warning for each answer that could not be carried over. One that a correction contradicts is let go."""
    if not is_begun(folder):
        return []
    with connected(folder) as review:
        answers = review.execute(_ANSWERS).fetchall()
    # The past is that of format 1, so it is read before any answer changes the present.
    past, found, warnings = cache(partial(past_profiles, database)), [], []
    for number, name, step, reviewer, time, question, content, summary in answers:
        same = json.loads(content)["same"]
        if same is None or step not in _STEPS[same]:
            continue
        digest, _, anchor = question.partition(".")
        query = "SELECT block FROM mentions WHERE mention_id = ? ORDER BY block != ?"
        (block,) = database.execute(query, (anchor, name)).fetchone() or (name,)
        shown = sum(side["papers"] for side in json.loads(summary)["sides"]) if summary else None
        side = _one_person(past(block), anchor, time)[:shown] if same else _other_person(past(block), anchor, digest)
        if side:
            found.append((number, reviewer, time, block, anchor, side, same))
        else:
            cause = f"{reviewer}'s answer of {time} about {anchor} names papers that can no longer be told"
            warnings.append(f"{folder / FILE}: {cause}; make it again with `and-pipeline correct`")
    for number, reviewer, time, block, anchor, side, same in found:
        if same:
            moved = {mention for (mention,) in database.execute(_MOVED_SINCE, (block, time))}
            side = [] if anchor in moved else [mention for mention in side if mention not in moved]
        action, mentions, profiles = _as_correction(database, block, anchor, side, same)
        with suppress(InputError), savepoint(database):
            entry = apply_correction(
                database, Correction(action, mentions, profiles, block, ANSWER_NOTES[same], reviewer)
            )
            database.execute("UPDATE corrections SET made_at = ? WHERE number = ?", (time, entry.number))
            database.execute("INSERT INTO carried_answers VALUES (?, ?)", (number, entry.number))
    return warnings


def _one_person(past: list[tuple[str, Profiles]], anchor: str, time: str) -> list[str]:
    """The two sides made up one profile. Within one second, the answer is taken to have come first."""
    profiles = next(profiles for since, profiles in past if since < time)
    return next((members for members in profiles if anchor in members), [])


def _other_person(past: list[tuple[str, Profiles]], anchor: str, digest: str) -> list[str]:
    """The smaller side was a whole profile, which may have grown since. Gives it as it last stood."""
    tried = dict.fromkeys(tuple(members) for _, profiles in past for members in profiles if anchor not in members)
    return next((list(members) for members in tried if digest in _digests_as_it_grew(members)), [])


def _digests_as_it_grew(members: tuple[str, ...]) -> Iterator[str]:
    for count in range(len(members), 0, -1):
        yield hashlib.sha256("\0".join(["merge", *sorted(members[:count])]).encode()).hexdigest()[:12]


def _as_correction(
    database: Database, block: str, anchor: str, side: list[str], same: bool
) -> tuple[str, list[str], list[str]]:
    """What makes the answer so again, where a reclustering has overridden it, and else holds it."""
    query = f"SELECT mention_id, profile_id FROM mentions WHERE block = ? AND mention_id {AMONG} ORDER BY number"
    placed = dict(database.execute(query, (block, listed([anchor, *side]))))
    home = placed[anchor]
    with_anchor = [mention for mention in side if placed[mention] == home]
    elsewhere = [mention for mention in side if placed[mention] != home]
    if same:
        return "assign", elsewhere or with_anchor[:1], [home]
    if with_anchor:
        return ("create", side, []) if elsewhere else ("separate", side, [])
    homes = [placed[mention] for mention in side]
    return "apart", [], [home, max(homes, key=homes.count)]
