"""The questions of all names, the most worthwhile first. Names are read a few at a time, and remembered on disk."""

import json
import time
from typing import Any

from and_pipeline.registry import Registry
from and_pipeline.registry.storage.database import AMONG, Database, listed
from and_pipeline.registry.storage.mentions import count_mentions
from and_pipeline.registry.storage.views import block_revisions
from and_pipeline.review.blocks.cache import Block, BlockCache
from and_pipeline.review.blocks.whole_profiles import with_whole_profiles
from and_pipeline.review.database import CORRECTION, FINISH, ReviewDatabase
from and_pipeline.review.questions.open_questions import OpenQuestion, open_questions
from and_pipeline.review.voting.progress import finished_blocks
from and_pipeline.review.voting.steps import ADD, CLEAN, DONE, MERGE, OPEN, VERIFY, VOTED, first_step
from and_pipeline.store.fingerprints import code_fingerprint

# The operations whose questions each step can act on. Verifying answers a separation by excluding.
ASKED_AT = {
    OPEN: ("merge", "assign", "separate"),
    CLEAN: ("separate",),
    VERIFY: ("separate",),
    ADD: ("assign",),
    MERGE: ("merge",),
    DONE: (),
}
_SHOWN = 50
_SECONDS_PER_CALL = 0.7
# Of a registry with more names, the most doubtful are read, and further ones as the queue runs low.
_NAMES_READ = 200
_KEPT_IN_MEMORY = 200
_DOUBTFUL = (
    "SELECT block, sum(1 - confidence), count(*) FROM mentions WHERE absent IS NULL GROUP BY 1 HAVING count(*) > 1"
)
_UNDONE = "SELECT number FROM corrections WHERE undone_at IS NOT NULL"
_ASK_AGAIN = f"""
UPDATE actions SET question = NULL WHERE block = ? AND kind = '{CORRECTION}'
AND json_extract(content, '$.number') {AMONG}
"""
# An answer keeps its question away for good when one reviews alone, and for the one step in a team.
_OPEN = f"""
WITH standing AS (
    SELECT value AS block, coalesce(round + (step = '{DONE}'), 1) AS round,
        iif(:first = '{OPEN}' OR step IS NULL OR step IN ('{OPEN}', '{DONE}'), :first, step) AS step
    FROM json_each(:blocks) LEFT JOIN names ON block = value
)
SELECT summary FROM standing JOIN questions USING (block)
WHERE step || ' ' || operation IN (SELECT value FROM json_each(:asked)) AND NOT EXISTS (
    SELECT 1 FROM actions WHERE actions.block = questions.block AND (question = key OR kind = '{FINISH}') AND iif(
        standing.step = '{OPEN}', question = key,
        (actions.round, actions.step) = (standing.round, standing.step)
        AND (reviewer = :reviewer OR actions.step = '{CLEAN}')
    )
)
ORDER BY worth DESC, block, key LIMIT :limit
"""


class Queue:
    def __init__(self, registry: Registry, database: ReviewDatabase, blocks: BlockCache, team: tuple[str, ...]) -> None:
        self._registry, self._database, self._blocks, self._team = registry, database, blocks, team
        self._model = f"{registry.model()} {code_fingerprint()}"
        self._asked: dict[str, tuple[int, list[OpenQuestion]]] = {}
        self._doubtful: tuple[int, list[str]] = -1, []

    def questions_of(self, block: Block) -> list[OpenQuestion]:
        revision, questions = self._asked.get(block.key, (None, []))
        if revision == block.revision:
            return questions
        with self._registry.reading() as database:
            undone = [number for (number,) in database.execute(_UNDONE)]
        with self._database.transaction(write=True) as database:
            database.execute(_ASK_AGAIN, (block.key, listed(undone)))
            keys = database.execute("SELECT question FROM actions WHERE block = ? AND question NOTNULL", (block.key,))
            answered = [key for (key,) in keys]
        questions = open_questions(self._registry, with_whole_profiles(self._registry, block), answered)
        rows = [
            (block.key, each.key, each.operation, each.question.worth, json.dumps(each.summary)) for each in questions
        ]
        with self._database.transaction(write=True) as database:
            database.execute("DELETE FROM questions WHERE block = ?", (block.key,))
            database.executemany("REPLACE INTO questions VALUES (?, ?, ?, ?, ?)", rows)
            database.execute("REPLACE INTO read_blocks VALUES (?, ?, ?)", (block.key, block.revision, self._model))
        self._asked = dict([*self._asked.items()][-_KEPT_IN_MEMORY:]) | {block.key: (block.revision, questions)}
        return questions

    def page(self, reviewer: str, *, read_more: bool = True, limit: int = _SHOWN) -> dict[str, Any]:
        """`questions`, the names `waiting` for this reviewer's vote, and how many names are still `unread`.

        Without `read_more`, only names that have changed since they were read are read again.
        """
        deadline = time.monotonic() + _SECONDS_PER_CALL
        with self._database.transaction() as database:
            finished = set(finished_blocks(database, self._registry))
            read = dict(database.execute("SELECT block, revision FROM read_blocks WHERE model = ?", (self._model,)))
            waiting = self._waiting_for(database, reviewer)
        with self._registry.reading() as database:
            # A block that an update has joined to another is still listed, with no mention in it.
            live = {
                block for block in read if database.execute("SELECT 1 FROM names WHERE block = ?", (block,)).fetchone()
            }
            revisions = block_revisions(database, list(live - finished))
        current = [block for block, revision in revisions.items() if read[block] == revision]
        changed = sorted(revisions.keys() - set(current), key=lambda block: -revisions[block])
        ranked = [block for block in self._most_doubtful() if block not in finished]

        def best() -> list[dict[str, Any]]:
            asked = listed(f"{step} {operation}" for step, operations in ASKED_AT.items() for operation in operations)
            values = {"blocks": listed(current), "first": first_step(self._team), "asked": asked}
            with self._database.transaction() as database:
                found = database.execute(_OPEN, values | {"reviewer": reviewer, "limit": limit})
                return [json.loads(summary) for (summary,) in found]

        fresh = [block for block in ranked[:_NAMES_READ] if block not in read]
        if read_more and not fresh and not changed and len(best()) < min(limit, _SHOWN):
            fresh = [block for block in ranked if block not in read][:_SHOWN]
        unread = changed + (fresh if read_more else [])
        while unread:
            current.append(unread.pop(0))
            self.questions_of(self._blocks.get(current[-1]))
            if time.monotonic() > deadline:
                break
        return {"questions": best(), "waiting": waiting, "unread": len(unread)}

    def _most_doubtful(self) -> list[str]:
        with self._registry.reading() as database:
            mentions = count_mentions(database)
            if mentions != self._doubtful[0]:
                # Doubt counts by its share of the name, but a name of two papers has little to put right.
                ranked = sorted(database.execute(_DOUBTFUL), key=lambda row: -row[1] / (row[2] + 20))
                self._doubtful = mentions, [block for block, _, _ in ranked]
        return self._doubtful[1]

    def _waiting_for(self, database: Database, reviewer: str) -> list[dict[str, str]]:
        query = f"""
        SELECT block, name, step FROM names WHERE step IN {VOTED} AND NOT EXISTS (
            SELECT 1 FROM actions WHERE (block, round, step) = (names.block, names.round, names.step)
            AND kind = '{FINISH}' AND reviewer = ?
        ) ORDER BY name
        """
        rows = database.execute(query, (reviewer,)) if self._team else ()
        return [{"block": block, "name": name, "step": step} for block, name, step in rows]
