"""A reviewer's votes at one step. Until the count, they change that reviewer's own view and nothing else."""

from typing import Any

from and_pipeline.errors import InputError
from and_pipeline.registry import Correction, Registry
from and_pipeline.review.blocks.cache import Block, Placement
from and_pipeline.review.database import Action
from and_pipeline.review.voting.steps import ADD, VERIFY

_VOTED = "your new profile"


def with_votes(block: Block, votes: list[Action]) -> Placement:
    placement, row_of = list(block.placement), block.papers.row_of
    for count, vote in enumerate(votes, 1):
        operation, profiles = vote.content["operation"], vote.content["profiles"]
        if operation == "merge":
            placement = [profiles[0] if profile in profiles else profile for profile in placement]
        target = {"exclude": None, "create": f"{_VOTED} {count}"}.get(operation, next(iter(profiles), None))
        for mention in vote.content["mentions"]:
            if mention in row_of:
                placement[row_of[mention]] = target
    return placement


def named_in(votes: list[Action]) -> tuple[list[str], list[str]]:
    """The profiles and the mentions."""
    profiles, mentions = ([each for vote in votes for each in vote.content[key]] for key in ("profiles", "mentions"))
    return profiles, mentions


def builds_on(later: Action, earlier: Action) -> bool:
    """Whether it might mean something else without the earlier one. A voted profile goes by its vote's place."""
    (profiles, mentions), (earlier_profiles, earlier_mentions) = named_in([later]), named_in([earlier])
    merged = earlier_profiles if earlier.content["operation"] == "merge" else []
    shares_a_paper = not set(mentions).isdisjoint(earlier_mentions)
    return shares_a_paper or any(each.startswith(_VOTED) or each in merged for each in profiles)


def keeper_first(profiles: list[str], placement: Placement, registry: Registry) -> list[str]:
    """In a merge the first keeps its id: one of the staff list, or else the larger, as the likelier to be cited."""
    staff = registry.staff_profiles() if len(profiles) > 1 else ()
    return sorted(profiles, key=lambda profile: (profile not in staff, -placement.count(profile)))


def check_vote(block: Block, placement: Placement, vote: Correction) -> None:
    """The registry checks a correction when it is made, but sees a vote only at the count."""
    wanted = {"merge": len(set(vote.profiles)) >= 2, "assign": len(vote.profiles) == 1}.get(
        vote.action, not vote.profiles
    )
    if not wanted or bool(vote.mentions) == (vote.action == "merge"):
        raise InputError(f"these are not the papers and profiles that {vote.action} takes")
    for mention in vote.mentions:
        if (placement[block.papers.row_of[mention]] is None) == (vote.action == "exclude"):
            kind = "a profile's" if vote.action == "exclude" else "unassigned"
            raise InputError(f"at this step you can {vote.action} only {kind} papers", place=mention)


def ballot(step: str, block: Block, votes: list[Action]) -> dict[str, Any]:
    """What the votes come to, in the form that the count takes."""
    rows = zip(block.papers.ids, block.placement, with_votes(block, votes), strict=True)
    changed = [(mention, before, after) for mention, before, after in rows if before != after]
    if step == VERIFY:
        assigned = sum(profile is not None for profile in block.placement)
        return {"excluded": [mention for mention, _, _ in changed], "assigned_before": assigned}
    sets: dict[str | None, set[str | None]] = {}
    if step == ADD:
        existing = set(block.placement)
        for mention, _, after in changed:
            if after not in existing:
                sets.setdefault(after, set()).add(mention)
        homes = {mention: after for mention, _, after in changed if after in existing}
        return {"assigned": homes, "created": [sorted(members, key=str) for members in sets.values()]}
    for _, before, after in changed:
        sets.setdefault(after, {after}).add(before)
    return {"merged": [sorted(members, key=str) for members in sets.values()]}
