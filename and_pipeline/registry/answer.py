"""A registry's profiles as a finished answer."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.readers.origins import InputFile
from and_pipeline.readers.papers.unmerged import Unmerged
from and_pipeline.registry import Registry, open_registry
from and_pipeline.registry.correcting.claims import bars, corrected_mentions
from and_pipeline.registry.correcting.log import read_entry
from and_pipeline.registry.importing.recognising import recognise
from and_pipeline.registry.people.staff_cells import read_cells
from and_pipeline.registry.storage import views
from and_pipeline.registry.storage.database import AMONG, listed
from and_pipeline.registry.storage.logs.inputs import read_inputs
from and_pipeline.registry.storage.mentions import has_listed, read_mentions, read_paper_columns, read_rows
from and_pipeline.registry.storage.papers import read_bylines
from and_pipeline.results.answer.interface import AUTHOR, PAPER_FACTS, STAFF, Answer
from and_pipeline.results.answer.of_run import RunAnswer
from and_pipeline.store.answer import CORRECTION, SOURCE
from and_pipeline.store.folder_kinds import REGISTRY
from and_pipeline.store.locations import DEFAULT_OUT, as_path
from and_pipeline.store.params.ingest import IngestParams
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.run import ANSWER_MENTIONS, ANSWER_PROFILES

if TYPE_CHECKING:
    from and_pipeline.resolver.resolver import Resolver

_NAMED = f"""
SELECT correction, max(moved) FROM mentions
JOIN corrected ON mention = mentions.number JOIN corrections ON corrections.number = correction
WHERE mention_id {AMONG} AND undone_at IS NULL AND (action = 'apart' OR block = ? AND (moved OR ?)) GROUP BY 1
"""


@dataclass(frozen=True)
class RegistryAnswer(Answer):
    registry: Registry
    params: Params
    follows_updates = True

    @cached_property
    def resolver(self) -> "Resolver":
        from and_pipeline.registry.people.weighing import stored_resolver

        with self.registry.reading() as database:
            return stored_resolver(database, self.folder, self.params)

    @property
    def folder(self) -> Path:
        return self.registry.folder

    def version(self) -> int:
        return self.registry.revision()

    def input_files(self) -> list[InputFile]:
        with self.registry.reading() as database:
            return read_inputs(database)

    def papers_of(self, read: Unmerged, params: IngestParams) -> pl.Series:
        with self.registry.reading() as database:
            return recognise(database, read, params)

    def authors(self) -> pl.DataFrame:
        with self.registry.reading() as database:
            authors = [read_bylines(database, former=gone).with_columns(is_former=gone) for gone in (False, True)]
            places = read_rows(database, ("paper_id", "position", "profile_id"))
        slot = ["paper_id", "position"]
        rows = pl.concat(authors).join(places.unique(slot, keep="first"), on=slot, how="left", maintain_order="left")
        return rows.select(*AUTHOR, "is_former")

    def placements(self) -> pl.LazyFrame:
        self.registry.export()
        return ANSWER_MENTIONS.scan(self.registry.folder / "mentions.parquet").drop_nulls("profile_id")

    def profiles(self) -> pl.LazyFrame:
        self.registry.export()
        return ANSWER_PROFILES.scan(self.registry.folder / "profiles.parquet")

    def papers(self) -> pl.LazyFrame:
        with self.registry.reading() as database:
            return read_paper_columns(database, PAPER_FACTS).lazy()

    def blocks_with(self, column: str, wanted: str) -> list[str]:
        return self.registry.placements(**{column: [wanted]})["block"].unique().sort().to_list()

    def block(self, name: str) -> pl.DataFrame:
        return self.registry.block(name).records

    def is_collection(self, blocks: list[str]) -> bool:
        with self.registry.reading() as database:
            return self.params.cluster.collective and not has_listed(database, blocks)

    def mentions(self, columns: Sequence[str], column: str, values: pl.Series) -> pl.DataFrame:
        with self.registry.reading() as database:
            return read_mentions(database, columns, **{column: values})

    def name_counts(self) -> pl.DataFrame:
        from and_pipeline.registry.storage.caches.term_counts import last_name_counts

        with self.registry.reading() as database:
            return last_name_counts(database)

    def spellings(self, keys: Collection[str], words: Sequence[str]) -> pl.DataFrame:
        with self.registry.reading() as database:
            return views.read_spellings(database, keys, words)

    def appearances(self, column: str, values: Sequence[str]) -> pl.DataFrame:
        with self.registry.reading() as database:
            return views.read_appearances(database, column, values)

    def authors_of(self, paper_ids: pl.Series) -> pl.DataFrame:
        with self.registry.reading() as database:
            return read_bylines(database, paper_ids)

    def decisions(self, profile_ids: Sequence[str]) -> pl.DataFrame:
        with self.registry.reading() as database:
            columns = ("profile_id", "mention_id")
            theirs = read_mentions(database, columns, profile_id=profile_ids, basis=[CORRECTION, SOURCE])
            barred = bars(corrected_mentions(database))
            barred = barred.filter(pl.col("profile_id").is_in(pl.Series(profile_ids, dtype=pl.String).implode()))
            barred = barred.join(
                read_mentions(database, ("number", "mention_id"), number=barred["number"]), on="number"
            )
        rows = [theirs.with_columns(is_theirs=True), barred.select(*columns, is_theirs=False)]
        return pl.concat(rows).sort(columns)

    def staff(self) -> pl.DataFrame:
        with self.registry.reading() as database:
            return read_cells(database).select(STAFF.names())

    def leads_to(self, profile_id: str) -> str:
        return self.registry.current_id(profile_id) or profile_id

    def why_gone(self, wanted: str) -> str | None:
        with self.registry.reading() as database:
            return views.why_paper_gone(database, wanted) or self.registry.why_gone(wanted)

    def current_id(self, wanted: str) -> str:
        current = self.registry.current_id(wanted)
        if current and self.registry.placements(profile_id=[current]).is_empty():
            raise InputError(f"{current} is on the staff list, and has no papers yet", self.registry.folder)
        if not current and (why := self.registry.why_gone(wanted)):
            raise InputError(why, self.registry.folder)
        return current or wanted

    def corrections(self, block: str, *sides: list[str]) -> list[str]:
        with self.registry.reading() as database:
            found = [dict(database.execute(_NAMED, (listed(side), block, len(sides) == 1))) for side in sides]
            # One that moved nothing of theirs speaks of these mentions only if it holds some on each side.
            numbers = {n for side in found for n, moved in side.items() if moved or all(n in each for each in found)}
            entries = [read_entry(database, number) for number in sorted(numbers)]
        return [f"{entry}: {entry.note}" if entry.note else str(entry) for entry in entries]


def open_answer(out: str | None, registry: str | None, params: Params) -> Answer:
    """The one that --out or --registry names. --out may name a registry too."""
    if out and registry:
        raise InputError("give --out or --registry, not both")
    folder = registry or out or DEFAULT_OUT
    if registry or REGISTRY.is_at(as_path(folder)):
        return RegistryAnswer(open_registry(folder, repair=False), params)
    return RunAnswer(folder, params)
