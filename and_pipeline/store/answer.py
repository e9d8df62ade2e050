"""The answer files at the top of a run folder or a registry."""

from pathlib import Path

import polars as pl

from and_pipeline.store.csv_files import write_csv
from and_pipeline.store.table import Table

# What put a mention in its profile.
MODEL, SOURCE, STAFF, CORRECTION, EXCLUDED = "model", "source", "staff", "correction", "excluded"


def write_both(folder: Path, name: str, table: Table, rows: pl.DataFrame | pl.LazyFrame) -> list[str]:
    """Write NAME.parquet with the exact values and NAME.csv for spreadsheets, and return the two file names."""
    table.write(folder / f"{name}.parquet", rows)
    write_csv(folder / f"{name}.csv", table.conform(rows))
    return [f"{name}.csv", f"{name}.parquet"]
