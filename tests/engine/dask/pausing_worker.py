"""Preloaded by Dask workers, so that a test can stop a run at a known point.

While the run folder has a file `pause`, no partition of the features stage after the third is written.
"""

import time

from and_pipeline.store.table import Table

_write = Table.write


def _write_unless_paused(table, path, rows):
    if path.parent.name == "features" and path.name > "predict-00002.parquet":
        while (path.parent.parent / "pause").exists():
            (path.parent.parent / "paused").touch()
            time.sleep(0.05)
    _write(table, path, rows)


def dask_setup(worker):
    Table.write = _write_unless_paused
