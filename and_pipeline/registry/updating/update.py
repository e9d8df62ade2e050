"""`update`: add papers to a registry, in one transaction."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import polars as pl

from and_pipeline.engine.loading import once
from and_pipeline.errors import InputError
from and_pipeline.models.bundle import Model
from and_pipeline.models.location import find_model
from and_pipeline.params.schema import Params
from and_pipeline.readers.papers.sources import told_of
from and_pipeline.registry.handle import open_or_create, open_registry
from and_pipeline.registry.storage.answer_files import write_intake_files
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.mentions import count_mentions
from and_pipeline.registry.storage.models import model_in_use, model_location
from and_pipeline.registry.storage.term_counts import current_counts
from and_pipeline.registry.updating import adding
from and_pipeline.registry.updating.intake import Intake, read_input
from and_pipeline.registry.updating.known_papers import reconcile
from and_pipeline.registry.updating.recluster import recluster as recluster_all
from and_pipeline.resolving.resolver import Resolver
from and_pipeline.runs.run import Listener
from and_pipeline.store.fingerprints import fingerprint
from and_pipeline.store.locations import is_url
from and_pipeline.store.stage_folder import Outcome

_ADDED = (
    "{new_papers:,} new papers, {refreshed_papers:,} refreshed, {known_papers:,} unchanged; "
    "{new_mentions:,} new mentions in {blocks:,} blocks."
)
_RECLUSTERED = "Reclustered: {moved:,} mentions changed id, {new_ids:,} ids are new, {redirects:,} became redirects."


def update_registry(
    folder: str | Path,
    params: Params,
    listener: Listener | None = None,
    *,
    add: bool = True,
    recluster: bool = False,
    author_ids: bool = False,
) -> Outcome:
    """With `add`, take in `params.data.input`, making the registry if need be. With `recluster`, resolve all afresh."""
    listener = listener or Listener()
    if params.data.method != "default":
        raise InputError(f"a registry works with the default method only, not {params.data.method}")
    named = None if params.data.model == "auto" else _model(params.data.model)
    intake = _read(Path(folder), params, listener, author_ids) if add else None
    wait = params.registry.wait
    registry = open_or_create(folder, wait) if intake else open_registry(folder, wait, repair=False)
    outcome = Outcome({"told": ""}, published=["mentions.csv", "profiles.csv"])
    with registry.writing("an update") as database:
        model = named or _model(model_location(registry.folder, model_in_use(database)))
        if model.about["encoder"] != params.embed.encoder:
            outcome.warnings.append(
                f"the model learned from {model.about['encoder']} vectors and gets {params.embed.encoder} vectors"
            )
        if intake:
            with _step("store", listener):
                sources = _store(database, intake, params, author_ids, outcome)
        with _step("cluster", listener):
            if recluster and count_mentions(database):
                outcome.facts |= vars(recluster_all(database, model, params, listener))
                outcome.facts["told"] = f"{outcome.facts['told']} {_RECLUSTERED.format(**outcome.facts)}".strip()
                outcome.published += ["changes.csv", "redirects.csv"]
            elif len(new := adding.unplaced(database)):
                resolver = Resolver(model, current_counts(database, recount=False), params)
                people = adding.place_new(database, new, resolver, listener)
                outcome.facts["told"] += f" {people:,} new profiles."
    with _step("export", listener):
        registry.export()
        if intake:
            write_intake_files(registry.folder, sources, intake.rejects)
            outcome.published.append("sources.csv")
    return outcome


def _model(name: str) -> Model:
    folder = find_model(name)
    return once(Model.load, folder, version=fingerprint(folder))


def _read(folder: Path, params: Params, listener: Listener, author_ids: bool) -> Intake:
    for location in params.data.input:
        if not is_url(location) and folder.resolve().is_relative_to(Path(location).resolve()):
            raise InputError(f"the registry would be read as part of the input {location}; keep them apart", folder)
    intake = read_input(params, folder, listener)
    if author_ids and intake.authors["source_author_id"].is_null().all():
        raise InputError("no author has an id to start from; add a column author_id", ", ".join(params.data.input))
    return intake


def _store(database: Database, intake: Intake, params: Params, author_ids: bool, outcome: Outcome) -> pl.DataFrame:
    """Gives what became of each record."""
    sent = reconcile(database, intake, params.ingest.merge_duplicates)
    stored = adding.store(database, sent, params)
    outcome.warnings += [*intake.warnings, *sent.warnings, *stored.warnings]
    if author_ids:
        outcome.warnings += adding.take_author_ids(database, sent.authors)
    outcome.facts |= {
        "new_papers": len(sent.new),
        "refreshed_papers": len(sent.refreshed),
        "known_papers": len(intake.papers) - len(sent.new) - len(sent.refreshed),
        "new_mentions": stored.mentions,
        "blocks": stored.blocks,
    }
    outcome.facts["told"] = " ".join(filter(None, (told_of(sent.sources), _ADDED.format(**outcome.facts))))
    return sent.sources


@contextmanager
def _step(name: str, listener: Listener) -> Iterator[None]:
    start = time.perf_counter()
    listener.started(name)
    yield
    listener.finished(name, time.perf_counter() - start, skipped=False)
