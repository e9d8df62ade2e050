"""Puts a new answer in the place of the earlier one, at the top of the run folder."""

from collections.abc import Callable, Mapping

import polars as pl

from and_pipeline.engine.run import Run
from and_pipeline.store.answer import write_both
from and_pipeline.store.atomic import write_json
from and_pipeline.store.csv_files import write_csv
from and_pipeline.store.folder_kinds import OF_AN_ANSWER, SUBMISSION
from and_pipeline.store.table import Table

_Rows = pl.DataFrame | pl.LazyFrame


def publish(
    run: Run, submission: Callable[[], object], sheets: Mapping[str, _Rows] = {}, **tables: tuple[Table, _Rows]
) -> list[str]:
    """Gives the files' names. The `sheets` are CSV alone.

    Only a WhoIsWho folder gets a submission, which is made once the tables are written.
    """
    with run.output.replacing(OF_AN_ANSWER):
        published = [file for name, (table, rows) in tables.items() for file in write_both(run.out, name, table, rows)]
        for name, rows in sheets.items():
            write_csv(run.out / name, rows)
            published.append(name)
        if run.facts("ingest")["task_folder"]:
            write_json(run.out / SUBMISSION, submission(), indent=None)
            published.append(SUBMISSION)
    return published
