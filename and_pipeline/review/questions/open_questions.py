"""A block's questions as reviewers get them: named and summed up."""

import hashlib
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np

from and_pipeline.registry import Registry
from and_pipeline.registry.correcting.names import given_names
from and_pipeline.registry.questions import unsettled_questions
from and_pipeline.results.questions.question import Question
from and_pipeline.review.blocks.whole_profiles import ShownBlock

_PER_BLOCK = 300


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
    with registry.reading() as database:
        asked = unsettled_questions(database, block.papers.evidence, block.places)
        given = dict(given_names(database).iter_rows())
    ids, row_of = block.papers.ids, block.papers.row_of
    names, orgs, titles = (shown.papers.records[column].to_list() for column in ("name", "org", "title"))
    anchors: dict[str, list[str]] = {}
    for key in answered:
        smaller, _, anchor = key.partition(".")
        anchors.setdefault(smaller, []).append(anchor)

    def side(rows: list[int], is_part: bool) -> dict[str, Any]:
        org = Counter(orgs[row] for row in rows if orgs[row]).most_common(1)
        written = Counter(names[row] for row in rows).most_common(1)[0][0]
        name = written if is_part else given.get(shown.placement[rows[0]], written)
        summary = {"name": name, "org": org[0][0] if org else None, "title": titles[rows[0]]}
        return {"profile": shown.placement[rows[0]], "papers": shown.papers_in(rows), **summary}

    def opened(question: Question) -> OpenQuestion:
        named = "\0".join([question.kind, *(ids[row] for row in question.smaller)])
        smaller = hashlib.sha256(named.encode()).hexdigest()[:12]
        known = (anchor for anchor in anchors.get(smaller, ()) if np.isin(row_of.get(anchor, -1), question.larger))
        key = f"{smaller}.{next(known, ids[question.larger[0]])}"
        larger, rest = sides_of(question, shown)
        sides = [side(larger, False), side(rest, question.kind == "separate")]
        summary = {"block": block.key, "name": block.papers.name, "key": key, "kind": question.kind, "sides": sides}
        operation = question.kind if sides[1]["profile"] else "assign"
        return OpenQuestion(key, operation, question, summary | {"chance": question.chance, "worth": question.worth})

    return [opened(question) for question in asked[: _PER_BLOCK + len(answered)]]
