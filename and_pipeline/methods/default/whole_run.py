"""The collective step over a run: in memory if it fits, and else part by part through files, on any worker."""

import uuid
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import polars as pl

from and_pipeline.blocking.partition_files import loads_to_predict, rows_of_load
from and_pipeline.collective import roster as roster_module
from and_pipeline.collective.circles import Network
from and_pipeline.collective.parts import NO_PART, Cut
from and_pipeline.collective.roster import Roster
from and_pipeline.collective.rounds import Part, Progress, Round
from and_pipeline.collective.together import Together
from and_pipeline.engine.loading import once
from and_pipeline.engine.memory import load_gigabytes, load_size
from and_pipeline.engine.partitions import for_each_partition
from and_pipeline.engine.shuffle import Shuffle, number_of
from and_pipeline.evidence.arrays import Ints
from and_pipeline.evidence.pairs import Links
from and_pipeline.models.bundle import Model
from and_pipeline.resolving.collection import part_mentions, resolve_together, scorer_of, traits_of
from and_pipeline.resolving.resolver import Resolver
from and_pipeline.runs.run import PREDICT, Run
from and_pipeline.store.collective_tables import (
    CANDIDATES,
    DEALING,
    DEALT_TRAITS,
    LABELS,
    LINKS,
    PROGRESS,
    ROSTER,
    TRAITS,
)
from and_pipeline.store.records import without
from and_pipeline.store.table import Table
from and_pipeline.store.tables import RECORDS, TERM_COUNTS


def is_collection(run: Run) -> bool:
    """A WhoIsWho task asks about one author of each paper, so nobody's co-authors are resolved."""
    return (
        run.params.cluster.collective and not run.facts("ingest")["task_folder"] and bool(run.partitions(train=False))
    )


def light_records(run: Run, partition: str, *further: str) -> pl.DataFrame:
    """What the roster needs of a partition's records, with `block` and `mention_id`."""
    own = [name for name in roster_module.COLUMNS if name in RECORDS.columns]
    return _columns(run, partition, ["block", "mention_id", *own, *further])


def in_roster_order(parts: list[pl.DataFrame]) -> pl.DataFrame:
    """By mention, so that no tie is broken by how the partitions fell. `stored_row` is the place among those."""
    return pl.concat(parts).with_row_index("stored_row").sort("mention_id")


def resolve_run(run: Run, model: Model, stage: str, rows: pl.DataFrame, threshold: float) -> Together:
    """`rows` make the roster, and are `in_roster_order`."""
    roster, size = Roster.of(rows, model.collective.name_words), load_size(run.params.engine)
    if len(rows) <= size and not run.spread:
        records = pl.concat([_columns(run, name, list(TRAITS)) for name in run.partitions(train=False)])
        resolver = _resolver(run, model)
        return resolve_together(roster, lambda some: records[rows["stored_row"].gather(some)], resolver, threshold)
    cut = Cut.of(roster, part_mentions(roster))
    parts = _PartsInFiles(run, stage, f".collective-{size}", len(cut), uuid.uuid4().hex)
    parts.deal(rows, cut)
    return Together.resolve(roster, parts, threshold)


def _columns(run: Run, partition: str, columns: list[str]) -> pl.DataFrame:
    return without(RECORDS.read(run.part("block", partition), columns), *run.params.evidence.without).select(columns)


def _resolver(run: Run, model: Model) -> Resolver:
    return Resolver(model, TERM_COUNTS.read(run.part("embed", f"{PREDICT}.counts")), run.params)


@dataclass(frozen=True)
class _PartsInFiles:
    """Every worker holds the roster, and the texts of one part at a time."""

    run: Run
    stage: str
    folder: str
    count: int
    version: str
    """Tells a worker that what it has loaded is still this run's."""

    def __hash__(self) -> int:
        return hash(self.version)

    def deal(self, rows: pl.DataFrame, cut: Cut) -> None:
        if not self.count:
            return
        ROSTER.write(self._file("roster"), roster_module.with_defaults(rows).with_columns(part=cut.part))
        dealt = rows.select("stored_row", bucket=cut.part).with_row_index("row").sort("stored_row")
        DEALING.write(self._file("dealing"), dealt)
        CANDIDATES.write(self._file("candidates"), pl.DataFrame({"left": cut.left, "right": cut.right}))
        gigabytes = load_gigabytes(load_size(self.run.params.engine))
        for_each_partition(self.run, self.stage, self._shuffle.source_names(), self._deal_load, gigabytes=gigabytes)

    def join(self, labels: Ints, now: Round) -> list[tuple[Ints, Progress]]:
        found = self._on_each_part(f"round-{now.number}", labels, now, PROGRESS)
        columns = [{column.name: column.to_numpy() for column in table} for table in found]
        return [(each.pop("row"), Progress(**each)) for each in columns]

    def links(self, labels: Ints) -> list[Links]:
        return [
            Links(*(column.to_numpy() for column in table)) for table in self._on_each_part("end", labels, None, LINKS)
        ]

    def _on_each_part(self, step: str, labels: Ints, now: Round | None, table: Table) -> list[pl.DataFrame]:
        LABELS.write(self._file(step), pl.DataFrame({"label": labels}))
        names = [f"{self.folder}/{step}/part-{number}" for number in range(self.count)]
        gigabytes = load_gigabytes(load_size(self.run.params.engine))
        for_each_partition(self.run, self.stage, names, partial(self._work, step, now), gigabytes=gigabytes)
        return [table.read(self.run.part(self.stage, name)) for name in names]

    def _work(self, step: str, now: Round | None, run: Run, name: str) -> None:
        resolver, roster, cut = once(_PartsInFiles._shared, self, version=None)
        network = once(_PartsInFiles._network, self, step, version=None)
        records = self._shuffle.gather(run, number_of(name)).sort("row")
        part = Part(roster, *cut.take(number_of(name)), traits_of(records, resolver))
        scorer, file = scorer_of(resolver.model.collective.pairs), run.part(self.stage, name)
        if now:
            PROGRESS.write(file, pl.DataFrame({"row": part.rows, **vars(part.join(network, scorer, now))}))
        else:
            LINKS.write(file, pl.DataFrame(vars(part.links(network, scorer))))

    def _shared(self) -> tuple[Resolver, Roster, Cut]:
        model, rows = Model.load(self.run.model_folder), ROSTER.read(self._file("roster"))
        left, right = (column.to_numpy() for column in CANDIDATES.read(self._file("candidates")))
        cut = Cut(rows["part"].to_numpy(), left, right)
        return _resolver(self.run, model), Roster.of(rows, model.collective.name_words), cut

    def _network(self, step: str) -> Network:
        roster = once(_PartsInFiles._shared, self, version=None)[1]
        return Network(roster, LABELS.read(self._file(step))["label"].to_numpy())

    def _deal_load(self, run: Run, source: str) -> None:
        number = number_of(source)
        load = loads_to_predict(run)[number]
        records = pl.concat([_columns(run, name, list(TRAITS)) for name in load])
        dealt = DEALING.read(self._file("dealing"), rows=rows_of_load(run, load))
        self._shuffle.scatter(run, number, records.hstack(dealt).filter(pl.col("bucket") != NO_PART))

    @property
    def _shuffle(self) -> Shuffle:
        return Shuffle(self.stage, f"{self.folder}/traits", DEALT_TRAITS, len(loads_to_predict(self.run)), self.count)

    def _file(self, name: str) -> Path:
        return self.run.part(self.stage, f"{self.folder}/{name}")
