"""Erase a person from review.sqlite."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path

from and_pipeline.errors import InputError
from and_pipeline.registry.storage.review_file import FILE, connected, is_begun


def erase_from_review(folder: Path, ids: set[str], blocks: Mapping[str, tuple[str, str] | None]) -> None:
    """`ids` are of their mentions and profiles. Each of their `blocks` has its key and name now, or is gone."""
    if not is_begun(folder):
        return
    with connected(folder) as review:
        review.execute("BEGIN IMMEDIATE")
        # Both are worked out again from the registry.
        review.execute("DELETE FROM questions")
        review.execute("DELETE FROM read_blocks")
        for number, question, content in review.execute("SELECT number, question, content FROM actions").fetchall():
            kept = json.loads(content)
            # A count keeps the causes of what was refused. Those in words may quote any name or id.
            if causes := kept.get("refused"):
                kept["refused"] = [each for each in causes if not isinstance(each, str)]
                review.execute("UPDATE actions SET content = ? WHERE number = ?", (json.dumps(kept), number))
            elif not ids.isdisjoint([(question or "").partition(".")[2], *_texts(kept)]):
                review.execute("DELETE FROM actions WHERE number = ?", (number,))
        for block, now in blocks.items():
            if now:
                review.execute("UPDATE OR REPLACE names SET block = ?, name = ? WHERE block = ?", (*now, block))
                review.execute("UPDATE actions SET block = ? WHERE block = ?", (now[0], block))
            else:
                review.execute("DELETE FROM names WHERE block = ?", (block,))
                review.execute("DELETE FROM actions WHERE block = ?", (block,))
        review.execute("COMMIT")
        review.execute("VACUUM")
        if review.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]:
            raise InputError("another program is reading this; close it, and erase again", folder / FILE)


def _texts(content: object) -> Iterator[object]:
    if isinstance(content, dict):
        content = [*content, *content.values()]
    if isinstance(content, list):
        for item in content:
            yield from _texts(item)
    else:
        yield content
