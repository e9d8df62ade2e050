"""Keep the votes and the finished names in review.sqlite true where mentions get other ids."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from and_pipeline.registry.removing.review_traces import erase_from_review
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.review_file import connected, fingerprints, is_begun

_IN_CONTENT = "UPDATE actions SET content = replace(content, ?1, ?2) WHERE instr(content, ?1)"
# A question's key ends in the id of a mention.
_IN_QUESTION = """UPDATE actions SET question = substr(question, 1, instr(question, '.')) || ?2
    WHERE substr(question, instr(question, '.') + 1) = ?1"""


@contextmanager
def renaming_in_review(
    database: Database, folder: Path, renamed: Mapping[str, str], blocks: list[str]
) -> Iterator[None]:
    """Around the renaming of these mentions, which are in these `blocks`, in the registry."""
    before = fingerprints(database, blocks)
    yield
    if not is_begun(folder):
        return
    with connected(folder) as review:
        review.execute("BEGIN IMMEDIATE")
        review.executemany(_IN_CONTENT, (tuple(map(json.dumps, pair)) for pair in renamed.items()))
        review.executemany(_IN_QUESTION, renamed.items())
        now = ((after, block, before[block]) for block, after in fingerprints(database, blocks).items())
        review.executemany("UPDATE names SET fingerprint = ? WHERE block = ? AND fingerprint = ?", now)
        review.execute("COMMIT")
    erase_from_review(folder, set(renamed), {})
