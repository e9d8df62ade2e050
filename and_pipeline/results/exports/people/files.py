"""The three forms that the export takes. None replaces a sheet in which somebody has answered."""

from abc import ABC, abstractmethod
from codecs import BOM_UTF8
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from and_pipeline.results.answer.interface import Answer
from and_pipeline.results.exports.people.totals import TABLES
from and_pipeline.results.people.safe_names import file_names, tab_names
from and_pipeline.results.people.sheets import CHOICES, check_unanswered
from and_pipeline.results.people.workbook import write_workbook
from and_pipeline.store.csv_files import write_csv
from and_pipeline.store.destinations import OutputFolder, check_files, check_side_file
from and_pipeline.store.folder_kinds import PEOPLE
from and_pipeline.wording import counted

Sheets = list[tuple[str, pl.DataFrame]]


@dataclass(frozen=True)
class Output(ABC):
    to: Path
    answer: Answer

    @abstractmethod
    def names_of_sheets(self, people: pl.DataFrame) -> list[str]: ...

    @abstractmethod
    def check(self, sheets: list[str]) -> None:
        """Before the work, so that a refusal comes at once."""

    @abstractmethod
    def write(self, totals: dict[str, pl.DataFrame], sheets: Sheets) -> list[str]:
        """Gives the files to tell of."""


class Workbook(Output):
    """The totals, and then a tab per person."""

    def names_of_sheets(self, people: pl.DataFrame) -> list[str]:
        return tab_names([*TABLES, *people["person"]])[len(TABLES) :]

    def check(self, sheets: list[str]) -> None:
        check_files([self.to], self.answer.inputs(), self.answer.folder)
        check_unanswered(self.to)

    def write(self, totals: dict[str, pl.DataFrame], sheets: Sheets) -> list[str]:
        write_workbook(self.to, [*totals.items(), *sheets], CHOICES)
        return []


class OneTable(Output):
    """All the sheets in one CSV file, and the totals beside it."""

    def names_of_sheets(self, people: pl.DataFrame) -> list[str]:
        return [self.to.name] * len(people)

    def check(self, sheets: list[str]) -> None:
        check_files([self.to, *map(self._beside, TABLES)], self.answer.inputs(), self.answer.folder)
        check_unanswered(self.to)
        for name, start in TABLES.items():
            check_side_file(self._beside(name), BOM_UTF8 + start.encode())

    def write(self, totals: dict[str, pl.DataFrame], sheets: Sheets) -> list[str]:
        for name in TABLES:
            self._beside(name).unlink(missing_ok=True)
        write_csv(self.to, pl.concat(sheet for _, sheet in sheets))
        for name, table in totals.items():
            write_csv(self._beside(name), table)
        return [file.name for file in (self.to, *map(self._beside, totals))]

    def _beside(self, name: str) -> Path:
        return self.to.with_name(f"{self.to.stem}.{name}.csv")


class Folder(Output):
    """A CSV file for each table of totals, and in sheets/ for each person. Those of an earlier export go."""

    def names_of_sheets(self, people: pl.DataFrame) -> list[str]:
        # With the id, a namesake's file keeps its name from one export to the next.
        names = file_names(f"{person} {profile_id}" for person, profile_id in people["person", "profile_id"].rows())
        return [f"sheets/{name}.csv" for name in names]

    def check(self, sheets: list[str]) -> None:
        folder = OutputFolder(self.to, PEOPLE)
        names = {*sheets, *(f"{name}.csv" for name in TABLES), *folder.names()}
        folder.check(names, self.answer.inputs())
        # Of what a killed export wrote, nothing tells whether it has changed.
        for name in folder.names() - folder.sizes().keys():
            check_unanswered(self.to / name)

    def write(self, totals: dict[str, pl.DataFrame], sheets: Sheets) -> list[str]:
        folder, tables = OutputFolder(self.to, PEOPLE), {f"{name}.csv": table for name, table in totals.items()}
        with folder.replacing({*tables, *dict(sheets), *folder.names()}):
            for name, table in (*tables.items(), *sheets):
                write_csv(self.to / name, table)
        return [*tables, f"{counted(len(sheets), 'file')} in sheets/"]
