"""What a registry's tables and report draw on, beside its stored rows."""

import polars as pl

from and_pipeline.registry.correcting.names import given_names
from and_pipeline.registry.reporting import near_misses_now, parted_profiles, report_of_registry
from and_pipeline.registry.storage.answer_files import Sources
from and_pipeline.registry.storage.database import Database


def _open_near_misses(database: Database) -> pl.DataFrame | None:
    """Those that no correction has parted."""
    misses = near_misses_now(database)
    return None if misses is None else misses.join(parted_profiles(database), on=["left_id", "right_id"], how="anti")


SOURCES = Sources(report_of_registry, given_names, _open_near_misses)
