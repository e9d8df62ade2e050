"""Labelled blocks as cases of SND, RND and IND, and a model fitted on them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.metrics.collection import judge_mentions
from and_pipeline.resolver.evidence.arrays import Ints
from and_pipeline.resolver.evidence.constraints import Constraints
from and_pipeline.resolver.evidence.pairs import Links
from and_pipeline.resolver.groups import around_settled, tight_groups
from and_pipeline.resolver.models.boosters import Booster
from and_pipeline.resolver.rounds import Rounds
from and_pipeline.resolver.steps import Boosters, gather_evidence
from and_pipeline.resolver.tasks.audit import to_audit
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.profiles import OUTLIER
from and_pipeline.threads import map_in_threads
from and_pipeline.training.batches import Batch, folds_of
from and_pipeline.training.examples import FoldBoosters, FoldedExamples, gather
from and_pipeline.training.fit import Fitting, fit_confidence, in_memory, outcome
from and_pipeline.training.pair_booster import PairBoosters
from and_pipeline.training.prepared import Prepared
from and_pipeline.training.simulated_tasks import ProfileTask, late_papers, under_rare_names, wrong_papers

# The scores average over names, so the mentions of a large block count for less.
_BLOCK_DAMPING = 0.25
# Each corpus is simulated until about so many mentions have been through RND and IND: a small one often.
_RND_MENTIONS, _IND_MENTIONS, _MAX_DRAWS = 30_000, 15_000, 3
_MIN_JOINS = 20


def prepare_blocks(batch: Batch, rows: Ints, records: pl.DataFrame, weight: float = 1) -> Prepared:
    """`records` are those of these `rows` of the batch, with their GROUPS and what the task gives."""
    roster, parts = batch.resolver.in_blocks(records)
    assert roster.block is not None
    damped = weight * batch.weight[rows] * np.bincount(roster.block)[roster.block] ** -_BLOCK_DAMPING
    return Prepared(roster, parts, batch.person[rows], batch.fold[rows], damped)


def with_groups(records: pl.DataFrame, links: Links, constraints: Constraints, params: Params) -> pl.DataFrame:
    return records.hstack(tight_groups(links, constraints, params.cluster))


def snd_records(batch: Batch, pairs: FoldBoosters, params: Params) -> pl.DataFrame:
    return with_groups(batch.rows, pairs.links(batch.evidence, batch.fold), batch.nodes.constraints, params)


def simulated(
    batches: list[Batch], pairs: FoldBoosters, params: Params
) -> Iterator[tuple[Batch, Ints, pl.DataFrame, float]]:
    """Cases of RND and IND, as `prepare_blocks` takes them."""
    sizes = dict(pl.concat([batch.rows["corpus"] for batch in batches]).value_counts().iter_rows())
    for simulate, mentions in ((late_papers, _RND_MENTIONS), (wrong_papers, _IND_MENTIONS)):
        for index, batch in enumerate(batches):
            rate, blocks = min(mentions / sizes[batch.rows["corpus"][0]], _MAX_DRAWS), np.unique(batch.nodes.block)
            lottery = np.random.default_rng([params.train.seed, index]).random(len(blocks))
            for number in range(int(np.ceil(rate))):
                random = np.random.default_rng([params.train.seed, index, number + 1])
                task = simulate(batch, blocks[lottery < rate - number], random)
                if len(task.members.ids):
                    records, task = under_rare_names(batch.rows[task.rows], task, random)
                    records = _task_records(
                        records, batch.fold[task.rows], task, pairs, params, is_audit=simulate is wrong_papers
                    )
                    yield batch, task.rows, records, 1 / rate


def _task_records(
    records: pl.DataFrame, fold: Ints, task: ProfileTask, pairs: FoldBoosters, params: Params, is_audit: bool
) -> pl.DataFrame:
    # The pairs are found and scored anew. With the batch's own, the neighbours that a mention has lost would betray it.
    links = pairs.links(gather_evidence(task.nodes, params), fold)
    records = with_groups(records, links, task.nodes.constraints, params)
    held = pl.DataFrame({"node": task.members.mention, "claims": task.members.profile.astype(str)})
    records = records.with_columns(block=pl.Series(task.nodes.block).cast(pl.String))
    records = records.join(held.group_by("node").agg("claims"), on="node", how="left", maintain_order="left")
    if is_audit:
        return to_audit(records)
    return around_settled(records.with_columns(settled=pl.col("claims").list.first()).drop("claims"))


def prepare_checked(batch: Batch, boosters: Boosters, params: Params) -> Prepared:
    """Each block is one profile, and only the papers that do not belong in it are labelled, as OUTLIER."""
    records = with_groups(batch.rows, batch.evidence.links(boosters), batch.nodes.constraints, params)
    rows, is_outlier = np.arange(len(records)), (records["author_id"] == OUTLIER).to_numpy()
    case = prepare_blocks(batch, rows, records.with_columns(claims=pl.concat_list("block")))
    return replace(case, person=np.where(is_outlier, batch.person.max() + 1 + rows, batch.person))


@dataclass(frozen=True)
class CrossValidation:
    pairs: PairBoosters
    cases: list[Prepared]
    """The batches as cases of SND."""
    fitting: Fitting
    examples: FoldedExamples
    groups: FoldBoosters

    @classmethod
    def of(cls, batches: list[Batch], params: Params, start: Boosters) -> "CrossValidation":
        pairs, workers = PairBoosters.fit(batches, params.train, start.get("pair")), params.engine.workers
        records = map_in_threads(lambda batch: snd_records(batch, pairs.folds, params), batches, workers)
        # Labels so easy that the cores leave nothing to join would teach the scorer never to join.
        if sum(rows["group"].n_unique() - rows.n_unique(["block", "author_id"]) for rows in records) < _MIN_JOINS:
            records = [rows.with_columns(group="node") for rows in records]
        asked: list[tuple[Batch, Ints, pl.DataFrame, float]]
        asked = [(batch, np.arange(len(rows)), rows, 1.0) for batch, rows in zip(batches, records, strict=True)]
        asked += simulated(batches, pairs.folds, params)
        cases = map_in_threads(lambda each: prepare_blocks(*each), asked, workers)
        fitting = Fitting(Rounds.of(params), params.train, start.get("group"))
        if (examples := fitting.examples(in_memory(cases, workers))) is None:
            raise InputError("nothing to learn from: no two labelled mentions may be one person")
        groups = FoldBoosters.fit(examples, folds_of(batches), fitting.fit)
        return cls(pairs, cases[: len(batches)], fitting, examples, groups)


def fit_on_blocks(batches: list[Batch], params: Params, start: Boosters) -> tuple[dict[str, Booster], pl.DataFrame]:
    """Also gives each mention with the `profile`, `confidence` and `right` that it got while its name was held out."""
    folded = CrossValidation.of(batches, params, start)
    outcomes = in_memory(folded.cases, params.engine.workers)(partial(outcome, folded.groups, folded.fitting.rounds))
    profiles, parts = zip(*filter(None, outcomes), strict=True)
    data = gather(list(parts), params.train.max_examples, params.train.seed)
    fit = partial(fit_confidence, train=params.train, start=start.get("confidence"))
    sure = FoldBoosters.fit(data, folds_of(batches), fit)
    held_out = [
        batch.rows.select("corpus", "case", "fold_key", "block", "mention_id", "author_id").with_columns(
            profile=profile,
            right=judge_mentions(pl.DataFrame({"author_id": batch.person, "profile_id": profile}))["right"],
            confidence=sure.predict(dict(zip(part.examples.features, part.examples.matrix.T, strict=True)), part.fold),
        )
        for batch, profile, part in zip(batches, profiles, parts, strict=True)
    ]
    group = folded.fitting.fit(folded.examples.examples)
    return {"pair": folded.pairs.whole, "group": group, "confidence": fit(data.examples)}, pl.concat(held_out)
