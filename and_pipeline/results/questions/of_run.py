"""The questions that a registry made from a run would begin with."""

from functools import partial

import polars as pl

from and_pipeline.engine.run import Run
from and_pipeline.errors import InputError
from and_pipeline.graphs import components
from and_pipeline.methods.default.resolvers import resolver_of
from and_pipeline.resolver.evidence.pairs import Links
from and_pipeline.resolver.inspection.block_evidence import BlockEvidence
from and_pipeline.resolver.stored import scan_records
from and_pipeline.resolver.together import WORTH_A_QUESTION
from and_pipeline.results.answer.of_run import RunAnswer
from and_pipeline.results.questions.first_checks import first_checks, is_quick
from and_pipeline.results.questions.question import Question
from and_pipeline.results.questions.ranking import CollectionScores, numbered, questions_about
from and_pipeline.store.schemas.records import without
from and_pipeline.store.schemas.resolver import NEAR_MISSES


def checks_of_run(run: Run, mentions: pl.LazyFrame, profile_ids: pl.Series) -> pl.DataFrame:
    file = run.part("cluster", NEAR_MISSES.name)
    misses = NEAR_MISSES.scan(file) if file.is_file() else NEAR_MISSES.empty().lazy()
    joined = _joined_blocks(mentions, misses, profile_ids)
    places = _among(mentions.select("block", "mention_id", "profile_id", "confidence"), "block", joined["block"])
    places = places.join(joined, on="block").rename({"block": "written", "joined": "block"})
    places = places if file.is_file() else places.with_columns(confidence=0.0)
    return first_checks(profile_ids, places, partial(_questions, run, misses, places))


def _joined_blocks(mentions: pl.LazyFrame, misses: pl.LazyFrame, profile_ids: pl.Series) -> pl.DataFrame:
    """Each `block` of these profiles and of those that nearly joined them, and the one that it is `joined` into."""
    likely = misses.filter(pl.col("score") >= WORTH_A_QUESTION).select("left_id", "right_id")
    near = pl.concat(_among(likely, end, profile_ids) for end in likely.collect_schema())
    people = pl.concat([profile_ids, near["left_id"], near["right_id"]]).unique().sort()
    held = _among(mentions.select("profile_id", "block"), "profile_id", people).unique()
    spans = held.select(left_id="profile_id", right_id=pl.col("profile_id").min().over("block"))
    ends = (people.search_sorted(end).to_numpy() for end in pl.concat([near, spans]))
    component = pl.Series(components(len(people), *ends)).gather(people.search_sorted(held["profile_id"]))
    return held.with_columns(component=component).select("block", joined=pl.min("block").over("component")).unique()


def _questions(
    run: Run, misses: pl.LazyFrame, places: pl.DataFrame, blocks: pl.Series
) -> tuple[pl.DataFrame, list[Question]] | None:
    is_default = run.params.data.method == "default"
    try:
        resolver = resolver_of(run) if is_default else RunAnswer(str(run.out), run.params).resolver
    except InputError:
        # The rest of the report needs no model, so its folders may have been deleted or not pulled.
        return None
    if not is_quick(resolver):
        return None
    places = places.filter(pl.col("block").is_in(blocks.implode()))
    records = _among(scan_records(run, train=False).drop("corpus"), "block", places["written"].unique())
    rows = without(records, *run.params.evidence.without).rename({"block": "written"})
    rows = rows.join(places, on=["written", "mention_id"]).sort("block", "mention_id", "written")
    firsts = rows.with_row_index("row").unique("profile_id", keep="first")
    row = pl.col("left_id", "right_id").replace_strict(
        firsts["profile_id"], firsts["row"], default=None, return_dtype=pl.Int64
    )
    links = _among(misses, "left_id", firsts["profile_id"]).select(row, "score").drop_nulls()
    seen = CollectionScores(Links(*(column.to_numpy() for column in links)), rows["confidence"].fill_null(1).to_numpy())
    evidence = BlockEvidence(rows.select(records.columns), resolver)
    return rows, questions_about(evidence, numbered(rows["profile_id"].to_list()), seen)


def _among(rows: pl.LazyFrame, column: str, values: pl.Series) -> pl.DataFrame:
    return rows.filter(pl.col(column).is_in(values.implode())).collect(engine="streaming")
