"""A seeded Optuna search, cross-validated by name on the train labels."""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from and_pipeline.engine.inputs import input_locations
from and_pipeline.engine.run import Listener
from and_pipeline.errors import InputError, install_advice
from and_pipeline.evaluation.tuning.held_out import HeldOut
from and_pipeline.evaluation.tuning.labelled_exports import Export
from and_pipeline.evaluation.tuning.objective import best_trial, corpus_means, gain_on_other_names, objective
from and_pipeline.evaluation.tuning.space import current_values, suggest
from and_pipeline.methods.default.training import train_batches, training_params
from and_pipeline.stages.jobs import prepare_training
from and_pipeline.store.atomic import write_bytes
from and_pipeline.store.destinations import check_files
from and_pipeline.store.locations import as_path, file_sizes
from and_pipeline.store.params.loading import changed
from and_pipeline.store.params.rendering import render_params
from and_pipeline.store.params.schema import Params
from and_pipeline.training.collections.of_run import export_corpora
from and_pipeline.training.warm_start import starts_from_builtin

_THRESHOLD = "cluster.threshold"


@dataclass(frozen=True)
class Tuned:
    changes: dict[str, Any]
    before: dict[str, float]
    after: dict[str, float]
    gain: float
    gain_on_other_names: float


def tune(
    params: Params,
    inputs: Sequence[str],
    out: Path,
    trials: int,
    listener: Listener,
    *,
    boosters: bool,
    on_trial: Callable[[int, float], None] = lambda *_: None,
) -> Tuned:
    """Write `params` to `out` with the best values found. The first trial is `params` as they are."""
    study = _new_study(params.train.seed)
    if params.data.method != "default":
        raise InputError("only the default method can be tuned", "--set", "data.method")
    labelled = changed(params, {"data.input": list(inputs) or params.data.input, "data.task": "snd"})
    check_files([out], _files_of([*labelled.data.input, *labelled.data.labels]))
    out.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as work:
        run, _ = prepare_training(labelled, Path(work), listener, "features")
        if not run.trains:
            cause = "nothing to learn from: no two labelled mentions share a name"
            raise InputError(cause, ", ".join(input_locations(run)))
        corpora = export_corpora(run) if starts_from_builtin(params) and not boosters else []
        batches, exports = train_batches(run, without=corpora), [Export.of(run, corpus) for corpus in corpora]

    current = current_values(params, boosters=boosters)
    if exports:
        current = {_THRESHOLD: current[_THRESHOLD]}
    study.enqueue_trial(current)
    tried, scores, held_out = [], [], None
    for number in range(trials):
        trial = study.ask()
        tried.append(suggest(trial, current))
        if any(export.collection.noisy for export in exports):
            # A higher threshold would only copy the labels' own false splits.
            tried[-1][_THRESHOLD] = min(tried[-1][_THRESHOLD], current[_THRESHOLD])
        candidate = changed(params, tried[-1])
        if batches and (held_out is None or boosters):
            held_out = HeldOut.fit(batches, training_params(candidate))
        tables = [*([held_out.score(candidate)] if held_out else []), *(export.score(candidate) for export in exports)]
        scores.append(pl.concat(tables))
        study.tell(trial, objective(scores[-1]))
        on_trial(number + 1, objective(scores[-1]))
        # After every trial, so that an interrupted search leaves its best so far.
        best = 0 if exports and gain_on_other_names(scores) <= 0 else best_trial(scores)
        write_bytes(out, render_params(changed(params, tried[best])).encode())
    return Tuned(
        changes={key: value for key, value in tried[best].items() if value != current[key]},
        before=corpus_means(scores[0]),
        after=corpus_means(scores[best]),
        gain=objective(scores[best]) - objective(scores[0]),
        gain_on_other_names=gain_on_other_names(scores),
    )


def _files_of(locations: list[str]) -> Iterator[Path]:
    """Of a folder, all but the params that an earlier search may have left in it."""
    for path in map(as_path, locations):
        yield path
        if path.is_dir():
            yield from (path / name for name in file_sizes(path) if not name.endswith((".yaml", ".yml")))


def _new_study(seed: int) -> Any:
    try:
        import optuna
    except ImportError:
        raise InputError(f"tuning needs Optuna: {install_advice('tune')}") from None
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    return optuna.create_study(direction="maximize", sampler=optuna.samplers.TPESampler(seed=seed))
