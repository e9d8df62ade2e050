"""The Python API: what `and-pipeline run`, `train`, `find` and `export` do."""

import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any, Literal

import polars as pl

from and_pipeline.engine.frames import TABLE_FILE, as_parquet, is_frame
from and_pipeline.engine.run import Listener
from and_pipeline.errors import InputError
from and_pipeline.results.answer.in_memory import HeldRun
from and_pipeline.results.answer.interface import Answer
from and_pipeline.results.answer.of_run import RunAnswer
from and_pipeline.results.exports import MAX_AUTHORS
from and_pipeline.results.report.notebook import summary_html, summary_text
from and_pipeline.results.writing.id_fixes import fixes_file
from and_pipeline.stages.jobs import place_input, run_task, train_model
from and_pipeline.store.locations import DEFAULT_OUT, absolute, as_path
from and_pipeline.store.params.loading import load_params
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.profiles import FIXES
from and_pipeline.store.schemas.run import REJECTS

Location = str | Path
Texts = str | Iterable[str]
_DEFAULT_OUT = Path(DEFAULT_OUT)


@dataclass(frozen=True, repr=False)
class Result:
    mentions: pl.DataFrame
    profiles: pl.DataFrame
    metrics: dict[str, Any] | None
    """None without ground truth."""
    warnings: list[str]
    out: Path | None
    """None where no files were left."""
    suspects: pl.DataFrame | None = None
    """For ind: the mentions that seem not to belong in their profile, the most doubtful first."""
    rejects: pl.DataFrame = field(default_factory=REJECTS.empty)
    """The records that could not be used, and why."""
    id_fixes: pl.DataFrame | None = None
    """For ind: the ids to merge and to split, the likeliest first."""
    _run: HeldRun | str | None = field(default=None, compare=False)

    def export(
        self,
        what: Literal["records", "network", "vosviewer", "people"],
        to: Location,
        *,
        max_authors: int = MAX_AUTHORS,
        min_papers: int | None = None,
        fractional: bool = False,
    ) -> list[str]:
        """As `and-pipeline export` does. Returns its warnings."""
        from and_pipeline.results.exports.network.exporting import export_network, export_vosviewer
        from and_pipeline.results.exports.people.exporting import export_people
        from and_pipeline.results.exports.records.exporting import export_records

        if what not in ("records", "network", "vosviewer", "people"):
            raise InputError(f"there is no export {what!r}, only records, network, vosviewer and people")
        with self._answer() as answer:
            if what == "records":
                return export_records(answer, as_path(to)).warnings
            if what == "people":
                return export_people(answer, as_path(to), min_papers=min_papers).warnings
            limits = {"max_authors": max_authors, "min_papers": 1 if min_papers is None else min_papers}
            if what == "network":
                return export_network(answer, as_path(to), **limits).warnings
            return export_vosviewer(answer, as_path(to), fractional=fractional, **limits).warnings

    def find(
        self,
        name: str,
        *,
        papers: Texts = (),
        not_papers: Texts = (),
        orcid: str | None = None,
        affiliation: str | None = None,
        to: Location | None = None,
    ) -> pl.DataFrame:
        """As `and_pipeline.find` does."""
        with self._answer() as answer:
            return _find(answer, name, papers, not_papers, orcid, affiliation, to)

    @contextmanager
    def _answer(self) -> Iterator[RunAnswer]:
        if isinstance(self._run, HeldRun):
            with self._run.as_answer() as answer:
                try:
                    yield answer
                except InputError as error:
                    # That folder is about to go.
                    raise InputError(error.cause) if str(error.file) == str(answer.folder) else error from None
            return
        answer = RunAnswer(self._run or str(self.out), Params())
        if not _table(answer.folder, "mentions").equals(self.mentions):
            raise InputError("another run has replaced this result's files; run again", answer.folder)
        yield answer

    def __repr__(self) -> str:
        return summary_text(self.mentions, self.profiles, self.warnings)

    def _repr_html_(self) -> str:
        return summary_html(self.mentions, self.profiles, self.warnings)


def run(
    task: str = "snd",
    inputs: Any = (),
    *,
    out: Location | None = _DEFAULT_OUT,
    model: Location | None = None,
    method: str | None = None,
    params_file: Location | None = None,
    settings: Mapping[str, Any] | None = None,
) -> Result:
    """Run a task on a path, a list of paths, or a pandas, polars or Arrow table, and return its answer.

    With `out=None`, which is the default for a table, no files are left. `settings` is `--set` as a dict. Bad input
    raises `InputError`.
    """
    if not isinstance(task, str):
        raise InputError('the task comes first, as in run("snd", table)')
    table = as_parquet(inputs) if is_frame(inputs) else None

    def run_in(folder: Path) -> Result:
        locations = _texts(inputs) if table is None else [str(folder / TABLE_FILE)]
        chosen = {"data.task": task, "data.input": locations, "data.model": model and str(model), "data.method": method}
        params = load_params(
            params_file, {**(settings or {}), **{key: value for key, value in chosen.items() if value}}
        )
        if table is not None:
            place_input(params, folder, TABLE_FILE, table)
        return _result(params, folder)

    if out is not None and not (out is _DEFAULT_OUT and table is not None):
        return run_in(as_path(out))
    with tempfile.TemporaryDirectory() as scratch:
        try:
            result = run_in(Path(scratch))
        except InputError as error:
            raise InputError(*(_without(scratch, part) for part in (error.cause, error.file, error.place))) from None
        rejects = result.rejects.with_columns(pl.col("file").replace(str(Path(scratch, TABLE_FILE)), "the table"))
        warnings = [_without(scratch, warning) for warning in result.warnings]
        return replace(result, out=None, warnings=warnings, rejects=rejects, _run=HeldRun.of(Path(scratch)))


def train(
    inputs: Location | Sequence[Location],
    *,
    out: Location,
    params_file: Location | None = None,
    settings: Mapping[str, Any] | None = None,
) -> Path:
    """Fit a model on labelled input, and return its folder, which `run` takes as `model`."""
    train_model(load_params(params_file, {**(settings or {}), "data.input": _texts(inputs)}), as_path(out), Listener())
    return as_path(out)


def find(
    name: str,
    *,
    papers: Texts = (),
    not_papers: Texts = (),
    orcid: str | None = None,
    affiliation: str | None = None,
    out: Location | None = None,
    registry: Location | None = None,
    to: Location | None = None,
    params_file: Location | None = None,
    settings: Mapping[str, Any] | None = None,
) -> pl.DataFrame:
    """Every paper that could be this person's, the likeliest first, in the run in `out` or in a `registry`.

    `papers` and `not_papers` are ids or DOIs. `to` also writes them as a sheet.
    """
    from and_pipeline.registry.answer import open_answer

    answer = open_answer(str(out or ""), str(registry or ""), load_params(params_file, settings or {}))
    return _find(answer, name, papers, not_papers, orcid, affiliation, to)


def _find(
    answer: Answer,
    name: str,
    papers: Texts,
    not_papers: Texts,
    orcid: str | None,
    affiliation: str | None,
    to: Location | None,
) -> pl.DataFrame:
    from and_pipeline.results.people.finding import find_papers, write_found
    from and_pipeline.results.people.query import Query

    theirs, others = ([each] if isinstance(each, str) else list(map(str, each)) for each in (papers, not_papers))
    found = find_papers(answer, Query(name, theirs, others, orcid, affiliation))
    if to is not None:
        write_found(answer, found, as_path(to))
    return found.papers


def _result(params: Params, folder: Path) -> Result:
    outcomes = run_task(params, folder, Listener())
    return Result(
        _table(folder, "mentions"),
        _table(folder, "profiles"),
        outcomes["evaluate"].facts["metrics"],
        [warning for outcome in outcomes.values() for warning in outcome.warnings],
        folder,
        _table(folder, "suspects") if params.data.task == "ind" else None,
        _table(folder, "ingest/rejects"),
        FIXES.read(fixes_file(folder)) if params.data.task == "ind" else None,
        absolute(folder),
    )


def _table(folder: Path, name: str) -> pl.DataFrame:
    return pl.read_parquet((folder / f"{name}.parquet").read_bytes())


def _without(scratch: str, told: Any) -> Any:
    """A message must not send the user to a folder that is gone."""
    if told is None:
        return None
    text = str(told).replace(str(Path(scratch, TABLE_FILE)), "the table")
    text = text.replace(str(Path(scratch, "ingest", "rejects.csv")), "the result's rejects")
    return text.replace(scratch, "OUT") + " (give `out` to keep it)" * (scratch in text)


def _texts(inputs: Any) -> list[str]:
    is_several = isinstance(inputs, Iterable) and not (isinstance(inputs, str | Mapping) or is_frame(inputs))
    locations = list(inputs) if is_several else [inputs]
    if odd := [each for each in locations if not (isinstance(each, str | PathLike) or hasattr(each, "fs"))]:
        raise InputError(f"a {type(odd[0]).__name__} is no path; `run` also takes one pandas, polars or Arrow table")
    return list(map(str, locations))
