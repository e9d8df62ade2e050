"""Work through a benchmark's entries. Each finished row is a file, so a benchmark resumes where it stopped."""

import platform
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from and_pipeline.engine.inputs import truth_table
from and_pipeline.evaluation.benchmark.entries import BASELINES, Entry
from and_pipeline.evaluation.benchmark.leaderboard import FORMAT, Row, read_row, write_leaderboard
from and_pipeline.evaluation.benchmark.measuring import measure
from and_pipeline.store.atomic import write_json
from and_pipeline.store.destinations import OutputFolder
from and_pipeline.store.fingerprints import code_fingerprint, digest, fingerprint
from and_pipeline.store.folder_kinds import BENCHMARK, LEADERBOARD_FILES
from and_pipeline.store.locations import remove
from and_pipeline.store.lock import output_folder
from and_pipeline.store.model_location import find_model
from and_pipeline.store.params.schema import Params
from and_pipeline.threads import core_count

_ROW = "row.json"
# A row shows these in columns of their own.
_IDENTIFYING = ("data.input", "data.task", "data.method", "data.model", "evidence.without")

# Is told each row, and whether it was kept from before.
OnRow = Callable[[Row, bool], None]


def run_benchmark(entries: Sequence[Entry], out: Path, on_row: OnRow) -> list[str]:
    """Measure what `out` lacks, keep its leaderboard current, and return warnings."""
    output = OutputFolder(out, BENCHMARK)
    inputs = [location for entry in entries for location in (*entry.params.data.input, *entry.params.data.labels)]
    output.check([*LEADERBOARD_FILES, *{f"rows/{entry.folder_name}" for entry in entries}], inputs)
    with output_folder(out):
        return _work_through(entries, output, on_row)


def _work_through(entries: Sequence[Entry], output: OutputFolder, on_row: OnRow) -> list[str]:
    out = output.path
    rows = {file.parent.name: read_row(file) for file in sorted(out.glob(f"rows/*/{_ROW}"))}
    fingerprint_once = cache(fingerprint)
    for entry in entries:
        name, key = entry.folder_name, _key(entry, fingerprint_once)
        kept = name in rows and rows[name]["key"] == key and rows[name]["status"] == "done"
        if not kept:
            with output.writing([f"rows/{name}"]):
                rows[name] = _measured_row(entry, key, out / "rows" / name)
        with output.writing(LEADERBOARD_FILES):
            write_leaderboard(out, list(rows.values()))
        on_row(rows[name], kept)
    # Hours of rows are not thrown away for an edit, but nor do they pass for new.
    older = sum(row["code"] != code_fingerprint() for row in rows.values() if row["method"] not in BASELINES)
    stale = f"{older} rows were measured with other code; delete their folders in {out / 'rows'} to measure them again"
    return [stale] if older else []


def _key(entry: Entry, fingerprint_of: Callable[[str], str | None]) -> str:
    jobs = [params for params in (entry.params, entry.training) if params]
    data = [fingerprint_of(location) for params in jobs for location in (*params.data.input, *params.data.labels)]
    if table := truth_table(entry.params):
        data.append(fingerprint_of(table))
    uses_model = entry.method not in BASELINES and not entry.training
    model = fingerprint_of(str(find_model(entry.params.data.model))) if uses_model else None
    return digest(_settings(entry.params), data, model)


def _measured_row(entry: Entry, key: str, folder: Path) -> Row:
    if folder.exists():
        remove(folder)
    folder.mkdir(parents=True)
    row = {
        "format": FORMAT,
        **entry.identity,
        **measure(entry, folder),
        "settings": {} if entry.method in BASELINES else _settings(entry.params),
        "trained_on": entry.training.data.input if entry.training else None,
        "machine": _machine(),
        "folder": f"rows/{folder.name}",
        "code": code_fingerprint(),
        "key": key,
    }
    write_json(folder / _ROW, row)
    return row


def _machine() -> str:
    return f"{platform.system()} {platform.machine()}, {core_count()} cores, Python {platform.python_version()}"


def _settings(params: Params) -> dict[str, Any]:
    """The params that differ from their defaults."""
    defaults = Params().model_dump(mode="json")
    return {
        f"{section}.{name}": value
        for section, values in params.model_dump(mode="json").items()
        for name, value in values.items()
        if value != defaults[section][name] and f"{section}.{name}" not in _IDENTIFYING
    }
