"""Which mentions a correction binds: those that it moves, and those that it holds where they are."""

from and_pipeline.errors import InputError
from and_pipeline.registry.correcting.log import ANSWER_NOTES, Correction
from and_pipeline.registry.correcting.moves import Mention, mentions_with
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.mentions import STAFF_ENTRY
from and_pipeline.registry.storage.missing_ids import why_gone
from and_pipeline.store.answer import CORRECTION, EXCLUDED


def moved_and_stayed(
    database: Database, correction: Correction, profiles: list[str]
) -> tuple[list[Mention], list[Mention]]:
    """A mention that is confirmed where it is counts as moved."""
    action, members = correction.action, mentions_with(database, "profile_id", profiles)
    if action == "apart":
        if twice := [profile for profile in profiles if profiles.count(profile) > 1]:
            raise InputError(f"these are one profile: {twice[0]}; `correct separate` splits it")
        return [], members
    if action == "merge":
        if len(set(profiles)) < 2:
            raise InputError(f"these are one profile already: {profiles[0]}")
        moved = [mention for mention in members if mention.profile_id != profiles[0] or mention.basis == EXCLUDED]
        return moved, _without(members, moved)

    named = _named_mentions(database, correction)
    inside = [mention for mention in named if mention.profile_id in profiles]
    if action == "reject":
        rest = _without(members, inside)
        if not any(mention.is_seen for mention in rest):
            raise InputError(f"nothing would be left of {profiles[0]} to reject these mentions from")
        return inside, _without(named, inside) + (_known_by(rest) or _surest_majority(rest))

    # Where all that can be seen of a person moves, their removed papers go along.
    rest = left_behind(database, named)
    inhabited = {mention.profile_id for mention in rest if mention.is_seen}
    moved = named + [mention for mention in rest if mention.profile_id not in inhabited]
    if action == "assign":
        rest = _without(members, moved)
        if correction.is_answer:
            rest = _known_by(rest) or ([] if inside else _surest_majority(rest))
        return moved, rest
    # That these are one person does not say that the others are somebody else, unless a reviewer answered so.
    if action == "create" and correction.note != ANSWER_NOTES[False]:
        return moved, []
    return moved, _without(rest, moved)


def left_behind(database: Database, leaving: list[Mention]) -> list[Mention]:
    return _without(mentions_with(database, "profile_id", {mention.profile_id for mention in leaving}), leaving)


def _without(mentions: list[Mention], others: list[Mention]) -> list[Mention]:
    numbers = {mention.number for mention in others}
    return [mention for mention in mentions if mention.number not in numbers]


def _known_by(members: list[Mention]) -> list[Mention]:
    """What says who a profile's person is, whatever the model makes of their other mentions."""
    return [each for each in members if each.absent == STAFF_ENTRY or (each.is_seen and each.basis == CORRECTION)]


def _surest_majority(members: list[Mention]) -> list[Mention]:
    """Where nothing else says who the person is. With fewer, the others could take the id and the person with them."""
    seen = sorted((each for each in members if each.is_seen), key=lambda each: -(each.confidence or 0))
    return seen[: len(seen) // 2 + 1]


def _named_mentions(database: Database, correction: Correction) -> list[Mention]:
    found: dict[str, list[Mention]] = {mention_id: [] for mention_id in correction.mentions}
    for mention in mentions_with(database, "mention_id", found):
        if not mention.absent:
            found[mention.mention_id].append(mention)
    for mention_id, rows in found.items():
        if not rows:
            raise InputError(
                why_gone(database, mention_id) or f"there is no mention {mention_id!r}; mentions.csv lists them"
            )
        blocks = {row.block for row in rows}
        if len(blocks) > 1:
            if correction.block not in blocks:
                raise InputError(f"{mention_id} is listed under {' and '.join(sorted(blocks))}; say which block")
            rows[:] = [row for row in rows if row.block == correction.block]
    return [mention for rows in found.values() for mention in rows]
