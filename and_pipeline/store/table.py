"""A Parquet table with a declared schema. Its name and version go into the file, and are checked on reading."""

import io
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.store.atomic import atomic_file
from and_pipeline.store.locations import is_url
from and_pipeline.store.versions import check_version

_NAME, _VERSION = "and_pipeline.table", "and_pipeline.version"


@dataclass(frozen=True)
class Table:
    name: str
    version: int
    columns: Mapping[str, Any]
    features: bool = False
    """Whether any further column is a feature, stored as Float32."""

    def conform(self, rows: pl.DataFrame | pl.LazyFrame) -> pl.LazyFrame:
        further = [pl.exclude(self.columns).cast(pl.Float32)] if self.features else []
        return rows.lazy().select(*(pl.col(name).cast(kind) for name, kind in self.columns.items()), *further)

    def empty(self) -> pl.DataFrame:
        return pl.DataFrame(schema=self.columns)

    def write(self, path: Path, rows: pl.DataFrame | pl.LazyFrame) -> None:
        metadata = {_NAME: self.name, _VERSION: str(self.version)}
        with atomic_file(path) as file:
            self.conform(rows).sink_parquet(file, compression="lz4" if self.features else "zstd", metadata=metadata)

    def scan(self, path: Path) -> pl.LazyFrame:
        try:
            source = io.BytesIO(path.read_bytes()) if is_url(path) else path
            metadata = pl.read_parquet_metadata(source)
        except FileNotFoundError:
            raise InputError("no such file; run the stage that writes it", path) from None
        except pl.exceptions.PolarsError as error:
            raise InputError(f"damaged, so delete its folder and run again ({error})", path) from None
        if metadata.get(_NAME) != self.name:
            raise InputError(f"not a {self.name} table of and-pipeline", path)
        check_version(int(metadata[_VERSION]), self.version, path)
        return pl.scan_parquet(source, glob=False)

    def read(self, path: Path) -> pl.DataFrame:
        return self.scan(path).collect()
