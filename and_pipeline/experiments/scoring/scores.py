"""What scoring gives, and how it is saved."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import polars as pl

from and_pipeline.store.answer import write_both
from and_pipeline.store.atomic import write_json
from and_pipeline.store.table import Table


@dataclass
class Scores:
    metrics: dict[str, Any]
    tables: dict[str, tuple[Table, pl.DataFrame]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def save(self, folder: Path) -> None:
        for name, (table, rows) in self.tables.items():
            write_both(folder, name, table, rows)
        write_json(folder / "metrics.json", self.metrics)
