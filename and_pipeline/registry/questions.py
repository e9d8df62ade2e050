"""The questions about a registry's blocks that no correction has settled."""

from itertools import combinations

import numpy as np
import polars as pl

from and_pipeline.registry.storage.caches.near_misses import NEAR_MISSES, read_near_misses
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.mentions import read_mentions
from and_pipeline.registry.storage.profile_ids import current_id
from and_pipeline.registry.storage.review_file import placement_of
from and_pipeline.resolver.evidence.pairs import Links
from and_pipeline.resolver.inspection.block_evidence import BlockEvidence
from and_pipeline.results.questions.question import Question
from and_pipeline.results.questions.ranking import CollectionScores, numbered, questions_about
from and_pipeline.store.answer import CORRECTION, EXCLUDED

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


def unsettled_questions(database: Database, evidence: BlockEvidence, places: pl.DataFrame) -> list[Question]:
    """`places` has `profile_id`, `confidence` and `basis`, row for row. The most worthwhile comes first."""
    blocks, profile_ids = evidence.records["block"].to_list(), places["profile_id"].to_list()
    parted = {block: _parted_profiles(database, block) for block in set(blocks)}
    # A merge leaves its mentions' basis as it was, but has answered whether they belong where they are.
    merged = [mention for block in parted for (mention,) in database.execute(_MERGED, (block,))]
    corrected = ((places["basis"] == CORRECTION) | evidence.records["mention_id"].is_in(merged)).to_numpy()

    def is_settled(question: Question) -> bool:
        if question.kind == "merge":
            pair = frozenset(profile_ids[rows[0]] for rows in (question.larger, question.smaller))
            return pair in parted[blocks[question.larger[0]]]
        return bool(corrected[question.smaller].any() or corrected[question.larger].all())

    seen = _collection_scores(database, evidence.records, places["confidence"])
    return [each for each in questions_about(evidence, numbered(placement_of(places)), seen) if not is_settled(each)]


def _collection_scores(database: Database, records: pl.DataFrame, confidence: pl.Series) -> CollectionScores:
    """A block alone decided if a task listed its names, or cluster.collective was off."""
    key, near_misses = ["block", "mention_id"], read_near_misses(database)
    mentions = read_mentions(database, ("number", *key, "listed_as"), block=records["block"])
    mentions = mentions.filter(pl.col("listed_as").count().over("block") == 0, near_misses is not None)
    rows = mentions.join(records.select(key).with_row_index("row").unique(key, keep="last"), on=key)
    ends = pl.col("left", "right").replace_strict(rows["number"], rows["row"], default=None, return_dtype=pl.Int64)
    links = (NEAR_MISSES.empty() if near_misses is None else near_misses).with_columns(ends).drop_nulls()
    is_seen = records["block"].is_in(rows["block"].implode()).to_numpy()
    sure = np.where(is_seen, confidence.fill_null(1).to_numpy(), 0)
    return CollectionScores(Links(*(column.to_numpy() for column in links)), sure)


def _parted_profiles(database: Database, block: str) -> set[frozenset[str]]:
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
