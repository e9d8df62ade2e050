"""Train a model on most of the labelled names, and score it and its rival on the rest."""

import math
import shutil
import zlib
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import polars as pl

from and_pipeline.engine.run import Listener, Run
from and_pipeline.engine.runner import run_stages
from and_pipeline.methods.default.resolvers import resolver_class
from and_pipeline.metrics.snd import overall, score_names
from and_pipeline.resolver.blocking.partitions import partition_of_blocks
from and_pipeline.resolver.evidence.text.rarity import count_terms
from and_pipeline.resolver.features.coauthors import Coauthors
from and_pipeline.resolver.models.bundle import TRAINED_NAMES, Model, name_mark
from and_pipeline.resolver.roster import Roster
from and_pipeline.resolver.stored import scan_records
from and_pipeline.stages.jobs import prepare_training
from and_pipeline.stages.plan import BLOCK, EVIDENCE, TRAIN
from and_pipeline.store.params.loading import changed
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.run import RECORDS, TARGETS
from and_pipeline.threads import map_in_threads
from and_pipeline.training.collections.labelled import grouped_records
from and_pipeline.training.collections.of_run import export_corpora, labelled_export

METRICS = {"pairwise_f1": "pairwise F1", "b3_f1": "B³ F1"}
_NAMES_TO_TRAIN = 2
_ALL = 2**31 - 1


@dataclass(frozen=True)
class Trial:
    """A name here is a family name and a first initial, so that no spelling of a test name is trained on."""

    run: Run
    records: pl.DataFrame
    """Every labelled record, with its `corpus`, its name in `fold_key`, and `is_test`."""
    warnings: list[str]
    exports: list[str]
    """The corpora that are resolved as whole collections."""

    @classmethod
    def prepare(cls, params: Params, work: Path, listener: Listener, rival: Model) -> "Trial":
        whole = changed(params, {"block.train_cases": False, "block.max_train_mentions": _ALL})
        run, outcomes = prepare_training(whole, work, listener, BLOCK.name)
        # Labels that only mark outliers do not say who is who.
        checked = pl.col("corpus").is_in(run.facts("ingest")["checked"])
        records = scan_records(run, train=True).filter(~checked).collect()
        tests = _test_names(records, set(rival.about[TRAINED_NAMES].split()), params)
        warnings = [warning for outcome in outcomes.values() for warning in outcome.warnings]
        run = Run(run.params.model_copy(update={"block": params.block}), work, predicts=False, listener=listener)
        return cls(run, records.with_columns(is_test=pl.col("fold_key").is_in(tests)), warnings, export_corpora(run))

    @property
    def tests(self) -> pl.DataFrame:
        return self.records.filter("is_test")

    def mentions_in_pairs(self) -> dict[str, int]:
        """How many of the tests have a partner of each kind under their name."""
        name = ["corpus", "block"]
        kinds = {
            "the same person's as another": pl.len().over(*name, "author_id") > 1,
            "another person's than a namesake's": pl.col("author_id").n_unique().over(name) > 1,
        }
        return {kind: len(self.tests.filter(is_such)) for kind, is_such in kinds.items()}

    def gather_evidence(self) -> None:
        """Run the stages before training again, now without the test names."""
        run = self.run
        for (corpus,), tests in self.tests.group_by("corpus"):
            file = run.corpus_folder(corpus) / "targets.parquet"
            targets = TARGETS.read(file).join(tests, on=["block", "paper_id"], how="anti", maintain_order="left")
            TARGETS.write(file, targets.join(tests, on=["paper_id", "position"], how="anti", maintain_order="left"))
        shutil.rmtree(run.out / BLOCK.name)
        run_stages(run, (BLOCK, *EVIDENCE))

    def train(self) -> Path:
        run_stages(self.run, [TRAIN])
        return self.run.model_folder

    def score(self, model: Model) -> dict[str, float]:
        answers = [self._answer(model, corpus, rows) for (corpus,), rows in self.tests.group_by("corpus")]
        scores = overall(score_names(pl.concat(answers)))
        return {metric: round(scores[metric], 4) for metric in METRICS}

    def _answer(self, model: Model, corpus: str, records: pl.DataFrame) -> pl.DataFrame:
        params = self.run.params
        if params.cluster.collective and corpus in self.exports:
            resolver_for = partial(resolver_class(model).as_trained, model, params=params)
            rows, counts = grouped_records(labelled_export(self.run, corpus), resolver_for, params)
            resolver = resolver_for(counts)
            roster = Roster.of(rows, resolver.name_words)
            together = resolver.together(roster, resolver.parts(roster, rows.__getitem__, Coauthors.of(roster, rows)))
            placed = rows.select("mention_id", profile_id=together.progress.labels.astype("int32"))
            rows = records.join(placed, on="mention_id")
            return rows.select("author_id", name_key=pl.format("{} {}", "corpus", "block"), profile_id="profile_id")
        counts = count_terms(RECORDS.read(self.run.part(BLOCK.name, f"{corpus}.sample")))
        resolver = resolver_class(model)(model, counts, params)

        def answer(rows: pl.DataFrame) -> pl.DataFrame:
            profile = resolver.resolve(rows.with_columns(author_id=pl.lit(None, pl.String)))["profile"]
            return rows.select(
                "author_id", name_key=pl.format("{} {}", "corpus", "block"), profile_id=profile.cast(pl.Int32)
            )

        dealt = records.join(partition_of_blocks(records["block"], params.block.partition_mentions), on="block")
        partitions = dealt.sort("block", "mention_id").partition_by("partition")
        return pl.concat(map_in_threads(answer, partitions, params.engine.workers))


def _test_names(records: pl.DataFrame, rival_knows: set[str], params: Params) -> list[str]:
    """Drawn by a hash, so that a name tends to stay a test name as labels grow."""
    sizes = dict(records["fold_key"].value_counts().iter_rows())
    unseen = sorted((zlib.crc32(name.encode()), name) for name in sizes if name_mark(name) not in rival_knows)
    share = math.ceil(len(sizes) * params.registry.test_share)
    return [name for _, name in unseen[: max(min(share, len(sizes) - _NAMES_TO_TRAIN), 0)]]
