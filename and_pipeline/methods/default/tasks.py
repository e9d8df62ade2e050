"""SND, RND and IND as questions."""

import polars as pl

from and_pipeline.methods.default.question import Answers, Asked, Question
from and_pipeline.resolver.profiles.naming import NAME_COLUMNS, number_across_blocks
from and_pipeline.resolver.tasks.assignment import assign, to_assign
from and_pipeline.resolver.tasks.audit import audit, to_audit
from and_pipeline.resolver.tasks.merging import with_merges
from and_pipeline.store.schemas.profiles import AUDITS
from and_pipeline.store.schemas.resolver import ATTRIBUTES, NEAR_MISSES
from and_pipeline.store.schemas.shards import ANSWERED, ASSIGNED


def _as_they_are(rows: pl.DataFrame) -> pl.DataFrame:
    return rows


def _clustered(asked: Asked) -> Answers:
    together = asked.resolver.together(asked.roster, asked.parts)
    placed = asked.rows.select("block", "mention_id", "row", *NAME_COLUMNS)
    placed = placed.with_columns(profile=together.progress.labels, confidence=asked.resolver.confidence(together))
    placed = number_across_blocks(placed)
    misses, ids = together.near_misses(), placed["profile_id"]
    misses = misses.with_columns(left_id=ids.gather(misses["left"]), right_id=ids.gather(misses["right"]))
    return Answers(ANSWERED.conform(placed.sort("row")), NEAR_MISSES.conform(misses))


def _assigned(asked: Asked) -> Answers:
    threshold = asked.resolver.params.profiles.assign_threshold
    together = asked.resolver.together(asked.roster, asked.parts, settled_from=threshold)
    decided, row = assign(asked.rows, together, asked.read, threshold), asked.rows["row"]
    decided = decided.with_columns(row=row.gather(decided["place"]), newcomer=row.gather(decided["newcomer"]))
    return Answers(ASSIGNED.conform(decided.sort("row")))


def _under_their_ids(rows: pl.DataFrame) -> pl.DataFrame:
    if "claims" not in rows.columns:
        rows = rows.with_columns(claims=pl.concat_list("author_id").list.drop_nulls())
    return to_audit(rows)


def _audited(asked: Asked) -> Answers:
    resolver, roster = asked.resolver, asked.roster
    together, workers = resolver.together(roster, asked.parts), resolver.workers(roster)
    audited = audit(together, resolver.scorer(roster, "audit"), resolver.params.profiles.suspect_threshold, workers)
    audited = with_merges(audited, together, resolver.scorer(roster), resolver.rounds, asked.read, workers)
    audited = audited.with_columns(row=asked.rows["row"].gather(audited["place"]))
    return Answers(AUDITS.conform(audited.sort("row", "profile_id")))


QUESTIONS = {
    "cluster": Question("cluster", ANSWERED, _as_they_are, _clustered),
    "assign": Question("assign", ASSIGNED, to_assign, _assigned, (*ATTRIBUTES, "coauthors"), has_known_profiles=True),
    "audit": Question("audit", AUDITS, _under_their_ids, _audited, (*ATTRIBUTES, "coauthors")),
}
