"""What scoring gives, and how it is saved."""

from dataclasses import dataclass, field
from typing import Any

import polars as pl

from and_pipeline.store.answer import write_both
from and_pipeline.store.atomic import write_json
from and_pipeline.store.destinations import OutputFolder
from and_pipeline.store.folder_kinds import METRICS, SCORE_FILES
from and_pipeline.store.table import Table


@dataclass
class Scores:
    metrics: dict[str, Any]
    tables: dict[str, tuple[Table, pl.DataFrame]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def save(self, output: OutputFolder) -> None:
        with output.replacing(SCORE_FILES):
            for name, (table, rows) in self.tables.items():
                write_both(output.path, name, table, rows)
            write_json(output.path / METRICS, self.metrics)
