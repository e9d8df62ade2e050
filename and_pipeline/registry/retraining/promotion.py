"""`retrain`: promote a new model only if it is better than the one in use, and write down why."""

import math
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from and_pipeline.engine.run import Listener
from and_pipeline.errors import InputError
from and_pipeline.registry import Registry
from and_pipeline.registry.importing.inputs import for_scratch_run
from and_pipeline.registry.retraining.trial import METRICS, Trial
from and_pipeline.registry.storage import models
from and_pipeline.registry.storage.models import PROMOTED, REFUSED, SKIPPED, Decision
from and_pipeline.registry.storage.stamps import login_name
from and_pipeline.resolver.models.bundle import Model
from and_pipeline.store.fingerprints import code_fingerprint, digest, fingerprint
from and_pipeline.store.locations import as_path
from and_pipeline.store.model_location import find_model
from and_pipeline.store.params.schema import Params

# Of registry.min_test_mentions.
_EACH_KIND_ONE_IN = 10


def retrain(registry: Registry, labels: Sequence[str], params: Params, listener: Listener | None = None) -> Decision:
    """The registry stays open to other writers until the decision is written. No mention changes its profile."""
    if params.data.method != "default" or params.data.model != "auto":
        raise InputError("retrain works on the registry's own model; leave data.model and data.method unset")
    with registry.reading() as database:
        current, earlier = models.model_in_use(database), models.decisions(database)
    with tempfile.TemporaryDirectory() as scratch:
        work, sources = (
            Path(scratch),
            [each for each in dict.fromkeys([*labels, *params.data.labels]) if not _is_empty_folder(each)],
        )
        if registry.export_labels(work / "corrections.parquet"):
            sources.append(str(work / "corrections.parquet"))
        settings = params.model_dump(mode="json", exclude={"data": True, "engine": True, "registry": {"wait"}})
        inputs = digest(code_fingerprint(), settings, [fingerprint(source) for source in sources])
        trained = None
        if not sources:
            decision = Decision(SKIPPED, current, "there are no labels and no corrections to learn from.", {})
        elif earlier and inputs == _last_inputs(earlier):
            decision = Decision(SKIPPED, current, "labels, corrections and params are as they were last time.", {})
        else:
            rival = Model.load(find_model(models.model_location(registry.folder, current)))
            chosen = for_scratch_run(params, {"data.input": sources})
            decision, trained = _compare(
                Trial.prepare(chosen, work / "run", listener or Listener(), rival), rival, current
            )
            decision.details["inputs"] = inputs

        # Training took long, so it is worth waiting for an update to finish rather than lose the result.
        with replace(registry, wait=-1).writing("a retraining") as database:
            if models.model_in_use(database) != current:
                raise InputError("its model was changed while this one trained; run retrain again", registry.folder)
            if trained:
                decision = replace(decision, model=models.keep_model(database, registry.folder, trained))
            models.record(database, decision)
    registry.export()
    return decision


def roll_back(registry: Registry) -> Decision:
    with registry.writing("a rollback") as database:
        decision = models.roll_back(database, login_name())
    registry.export()
    return decision


def _is_empty_folder(location: str) -> bool:
    path = as_path(location)
    return bool(location) and path.is_dir() and all(child.name.startswith(".") for child in path.iterdir())


def _last_inputs(earlier: list[Decision]) -> str | None:
    """A rollback leaves them standing, so the next retraining does not promote again what was rolled back."""
    return next((decision.details["inputs"] for decision in reversed(earlier) if "inputs" in decision.details), None)


def _compare(trial: Trial, rival: Model, current: str) -> tuple[Decision, Path | None]:
    """The decision, and the new model's folder if it is to be promoted."""
    tests, needed = trial.tests, trial.run.params.registry.min_test_mentions
    details: dict[str, Any] = {
        "test_names": tests["fold_key"].n_unique(),
        "test_mentions": len(tests),
        "train_mentions": len(trial.records) - len(tests),
        "warnings": trial.warnings,
    }
    if len(tests) < needed:
        why = f"only {len(tests):,} labelled mentions are left to compare on; registry.min_test_mentions is {needed:,}."
        return Decision(SKIPPED, current, why, details), None
    # Pairs of one kind alone are won by a model that joins everything, or nothing.
    least = math.ceil(needed / _EACH_KIND_ONE_IN)
    for kind, count in trial.mentions_in_pairs().items():
        if count < least:
            why = f"only {count:,} of the {len(tests):,} mentions to compare on are known to be {kind}"
            return Decision(SKIPPED, current, f"{why}; it takes {least:,}.", details), None
    trial.gather_evidence()
    try:
        folder = trial.train()
    except InputError as error:
        # The labels were read without fault, so this says that there are too few of them.
        return Decision(SKIPPED, current, f"{error.cause}.", details), None

    new = details["new"] = trial.score(Model.load(folder))
    try:
        old = details["current"] = trial.score(rival)
    except InputError as error:
        # After an upgrade, retraining is the way out, so it must not depend on the old model.
        return Decision(PROMOTED, current, f"{current} can no longer be used ({error.cause}).", details), folder
    scores = " and ".join(f"{label} {new[key]:.4f} against {old[key]:.4f}" for key, label in METRICS.items())
    is_worse = any(new[metric] < old[metric] for metric in METRICS)
    is_better = not is_worse and new != old
    why = (
        f"the new model is {'worse' if is_worse else 'better' if is_better else 'no better'} than {current}: {scores}, "
        f"on {details['test_names']:,} held-out names with {len(tests):,} mentions."
    )
    return Decision(PROMOTED if is_better else REFUSED, current, why, details), folder if is_better else None
