"""A block's questions as reviewers get them: named, summed up, and without those that a correction has settled."""

import hashlib
from collections import Counter
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import polars as pl

from and_pipeline.registry import Registry
from and_pipeline.registry.storage.caches.near_misses import read_near_misses
from and_pipeline.registry.storage.mentions import read_mentions
from and_pipeline.registry.storage.profile_ids import current_id
from and_pipeline.resolver.evidence.arrays import Bools
from and_pipeline.resolver.evidence.pairs import Links
from and_pipeline.review.blocks.cache import Block, numbered
from and_pipeline.review.blocks.whole_profiles import ShownBlock
from and_pipeline.review.questions.ranking import CollectionScores, Question, questions_about
from and_pipeline.store.answer import CORRECTION, EXCLUDED

_PER_BLOCK = 300
# Where the mentions that a correction moved out are now, and where those that it left behind are.
_PARTED = """
SELECT correction, old_profile_id, moved, profile_id, action FROM mentions
JOIN corrected ON mention = mentions.number JOIN corrections ON corrections.number = correction
WHERE block = ? AND absent IS NULL AND undone_at IS NULL AND action IN ('separate', 'create', 'exclude', 'apart')
GROUP BY 1, 2, 3, 4 ORDER BY count(*)
"""
_IN_FORCE = """
FROM mentions JOIN corrected ON mention = mentions.number JOIN corrections ON corrections.number = correction
WHERE block = ? AND undone_at IS NULL
"""
_MERGED = f"SELECT mention_id {_IN_FORCE} AND action = 'merge' AND moved AND basis != '{EXCLUDED}'"
_REJECTED = f"SELECT profile_id, result {_IN_FORCE} AND action = 'reject' AND (moved OR old_profile_id != result)"


@dataclass(frozen=True)
class OpenQuestion:
    key: str
    operation: str
    """What puts it right if the present state is wrong: merge, assign or separate."""
    question: Question
    summary: dict[str, Any]


def sides_of(question: Question, shown: ShownBlock) -> list[list[int]]:
    """The rows of the larger side and of the smaller. Papers under other names go with their profile, or its rest."""
    sides = [question.larger.tolist(), question.smaller.tolist()]
    for rows in sides if question.kind == "merge" else sides[:1]:
        home, further = shown.placement[rows[0]], range(len(shown.own.places), len(shown.places))
        rows += [row for row in further if home and shown.placement[row] == home]
    return sides


def open_questions(registry: Registry, shown: ShownBlock, answered: list[str]) -> list[OpenQuestion]:
    """A question that is one of the `answered` keeps that key, even if its larger side has grown since."""
    block = shown.own
    parted, profile_ids = _parted_profiles(registry, block.key), block.places["profile_id"].to_list()
    corrected = _placed_by_corrections(registry, block)
    ids, row_of = block.papers.ids, block.papers.row_of
    names, orgs, titles = (shown.papers.records[column].to_list() for column in ("name", "org", "title"))
    anchors: dict[str, list[str]] = {}
    for key in answered:
        smaller, _, anchor = key.partition(".")
        anchors.setdefault(smaller, []).append(anchor)

    def is_settled(question: Question) -> bool:
        if question.kind == "merge":
            return frozenset(profile_ids[rows[0]] for rows in (question.larger, question.smaller)) in parted
        return bool(corrected[question.smaller].any() or corrected[question.larger].all())

    def side(rows: list[int]) -> dict[str, Any]:
        org = Counter(orgs[row] for row in rows if orgs[row]).most_common(1)
        name = Counter(names[row] for row in rows).most_common(1)[0][0]
        summary = {"name": name, "org": org[0][0] if org else None, "title": titles[rows[0]]}
        return {"profile": shown.placement[rows[0]], "papers": shown.papers_in(rows), **summary}

    def opened(question: Question) -> OpenQuestion:
        named = "\0".join([question.kind, *(ids[row] for row in question.smaller)])
        smaller = hashlib.sha256(named.encode()).hexdigest()[:12]
        known = (anchor for anchor in anchors.get(smaller, ()) if np.isin(row_of.get(anchor, -1), question.larger))
        key = f"{smaller}.{next(known, ids[question.larger[0]])}"
        sides = [side(rows) for rows in sides_of(question, shown)]
        summary = {"block": block.key, "name": block.papers.name, "key": key, "kind": question.kind, "sides": sides}
        operation = question.kind if sides[1]["profile"] else "assign"
        return OpenQuestion(key, operation, question, summary | {"chance": question.chance, "worth": question.worth})

    questions = questions_about(block.papers.evidence, numbered(block.placement), _collection_scores(registry, block))
    asked = [each for each in questions if not is_settled(each)]
    return [opened(question) for question in asked[: _PER_BLOCK + len(answered)]]


def _collection_scores(registry: Registry, block: Block) -> CollectionScores | None:
    """None where the block alone decided: a task listed its names, or cluster.collective was off."""
    with registry.reading() as database:
        mentions = read_mentions(database, ("number", "mention_id", "listed_as"), block=[block.key])
        near_misses = read_near_misses(database)
    if near_misses is None or mentions["listed_as"].count():
        return None
    row = {number: block.papers.row_of.get(mention) for number, mention, _ in mentions.iter_rows()}
    ends = pl.col("left", "right").replace_strict(row, default=None, return_dtype=pl.Int64)
    links = Links(*(column.to_numpy() for column in near_misses.with_columns(ends).drop_nulls()))
    return CollectionScores(links, block.places["confidence"].fill_null(1).to_numpy())


def _placed_by_corrections(registry: Registry, block: Block) -> Bools:
    """A merge leaves its mentions' basis as it was, but has answered whether they belong where they are."""
    with registry.reading() as database:
        merged = [mention for (mention,) in database.execute(_MERGED, (block.key,))]
    return ((block.places["basis"] == CORRECTION) | block.papers.records["mention_id"].is_in(merged)).to_numpy()


def _parted_profiles(registry: Registry, block: str) -> set[frozenset[str]]:
    with registry.reading() as database:
        rows = database.execute(_PARTED, (block,)).fetchall()
        rejected = database.execute(_REJECTED, (block,)).fetchall()
        parted = {frozenset((at, current_id(database, barred) or barred)) for at, barred in rejected}
    # The rows rise in count, so the last home given for those left behind is where most of them are.
    home = {(number, old): profile for number, old, moved, profile, _ in rows if not moved}
    parted |= {
        frozenset((at, home[number, old])) for number, old, moved, at, _ in rows if moved and (number, old) in home
    }
    kept_apart: dict[int, set[str]] = {}
    for number, old, _, _, action in rows:
        if action == "apart":
            kept_apart.setdefault(number, set()).add(home[number, old])
    return parted | {frozenset(pair) for homes in kept_apart.values() for pair in combinations(homes, 2)}
