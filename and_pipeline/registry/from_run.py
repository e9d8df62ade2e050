"""`update --from-run`: a new registry with a run's papers, profile ids and model."""

import tempfile
from contextlib import suppress
from pathlib import Path

import polars as pl

from and_pipeline.answers.inputs_of_run import input_files
from and_pipeline.answers.submission import REPORT
from and_pipeline.errors import InputError
from and_pipeline.models.collective import builtin_collective
from and_pipeline.models.location import BUILTIN, DESCRIPTION
from and_pipeline.params.loading import changed
from and_pipeline.params.schema import Params
from and_pipeline.registry.handle import Registry, is_run, open_or_create
from and_pipeline.registry.receiving.citations import write_citations
from and_pipeline.registry.receiving.intake import RECORDS, Intake, ingested, read_input
from and_pipeline.registry.receiving.known_papers import reconcile
from and_pipeline.registry.receiving.versions import write_versions
from and_pipeline.registry.storage import models
from and_pipeline.registry.storage.caches.near_misses import write_near_misses
from and_pipeline.registry.storage.database import Database, insert, overwrite
from and_pipeline.registry.storage.logs.inputs import remember_inputs
from and_pipeline.registry.storage.mentions import read_mentions
from and_pipeline.registry.updating.near_blocks import join_near_blocks
from and_pipeline.registry.updating.storing import store
from and_pipeline.runs.run import Listener, Run
from and_pipeline.stages.plan import INGEST
from and_pipeline.store.answer import MODEL
from and_pipeline.store.collective_tables import NEAR_MISSES
from and_pipeline.store.fingerprints import fingerprint
from and_pipeline.store.locations import as_path, is_url
from and_pipeline.store.stage_folder import MANIFEST, Outcome, StageFolder
from and_pipeline.store.tables import ANSWER_MENTIONS, PLACEMENT


def registry_from_run(out: str | Path, folder: str | Path, params: Params) -> Outcome:
    run = Run(params, as_path(out))
    answer = _answer(run)
    intake = ingested(run.out, is_task=bool(run.facts("ingest")["task_folder"]))
    registry = open_or_create(folder, params.registry.wait)
    with registry.writing("an update") as database:
        if database.execute("SELECT 1 FROM papers UNION ALL SELECT 1 FROM profiles").fetchone():
            raise InputError("a run's ids can only start a new registry, and this one has ids of its own", folder)
        store(database, reconcile(database, intake, builtin_collective().name_words, by_content=False), params)
        write_citations(database, intake.papers.rename({"paper_id": "stored_id"}))
        write_versions(database, _merged_records(run, intake))
        remember_inputs(database, input_files(run))
        placed = _place(database, run, answer)
        _take_near_misses(database, run, placed)
        has_model = _take_model(database, registry, run)
    registry.export()
    kept = f"the {placed['profile_id'].n_unique():,} profile ids" + " and the model" * has_model
    told = f"A registry of {len(intake.papers):,} papers, with {kept} of {out}."
    return Outcome({"told": told}, published=["mentions.csv", "profiles.csv", REPORT])


def _answer(run: Run) -> pl.DataFrame:
    if not is_run(run.out):
        raise InputError("no finished run here; name the folder that `and-pipeline run snd` wrote", run.out)
    if (task := run.facts("ingest").get("task", "snd")) != "snd":
        advice = "give its input to `update --author-ids`, which keeps the profiles that it names"
        raise InputError(f"this is a run of {task}, and a registry starts from one of snd; {advice}", run.out)
    for stage in ("block", "cluster"):
        StageFolder(run.out / stage).key_if_fresh()
    return ANSWER_MENTIONS.read(run.out / "mentions.parquet", list(PLACEMENT))


def _merged_records(run: Run, intake: Intake) -> pl.DataFrame:
    """A run keeps only what its duplicates became, so they are read again from the files that have not changed."""
    fates = intake.sources.drop_nulls("paper_id").filter(pl.col("paper_id").is_duplicated())
    found, manifest = [RECORDS.to_frame().rename({"seen_as": "stored_id"})], run.out / INGEST.name / MANIFEST
    for file in fates["file"].unique(maintain_order=True):
        if is_url(run.out) or not Path(file).is_file() or Path(file).stat().st_mtime > manifest.stat().st_mtime:
            continue
        with tempfile.TemporaryDirectory() as scratch, suppress(InputError):
            records = read_input(changed(run.params, {"data.input": [file]}), Path(scratch), Listener()).intake.records
            rows = intake.sources.filter(file=file)
            if records["own_id"].equals(rows["source_id"]):
                found.append(records.rename({"seen_as": "stored_id"}).with_columns(stored_id=rows["paper_id"]))
    return pl.concat(found).drop_nulls("stored_id")


def _place(database: Database, run: Run, answer: pl.DataFrame) -> pl.DataFrame:
    stored = read_mentions(database, ("number", "mention_id", "listed_as"))
    # A task may list one mention under two names.
    key = [pl.col("mention_id"), pl.col("listed_as").fill_null("")]
    answer = answer.with_columns(listed_as=pl.col("block") if stored["listed_as"].count() else pl.lit(None, pl.String))
    placed = stored.with_columns(key).join(answer.with_columns(key), on=["mention_id", "listed_as"]).sort("number")
    if not len(placed) == len(stored) == len(answer):
        raise InputError("its answer is not that of its papers as this release reads them; run it again", run.out)
    insert(database, "profiles", placed.select(pl.col("profile_id").unique().sort()))
    overwrite(database, "mentions", placed.select("number", "profile_id", "confidence", basis=pl.lit(MODEL)))
    return placed


def _take_near_misses(database: Database, run: Run, placed: pl.DataFrame) -> None:
    file = run.part("cluster", NEAR_MISSES.name)
    if file.is_file():
        firsts = placed.group_by("profile_id").agg(pl.col("number").min())
        number = pl.col("left_id", "right_id").replace_strict(firsts["profile_id"], firsts["number"], default=None)
        misses = (
            NEAR_MISSES.read(file).with_columns(number).rename({"left_id": "left", "right_id": "right"}).drop_nulls()
        )
        write_near_misses(database, misses, keep_earlier=False)
        join_near_blocks(database, placed, misses)


def _take_model(database: Database, registry: Registry, run: Run) -> bool:
    """Unless it is the built-in one, or a published method's."""
    own = run.model_folder
    if not (own / "pair.json.gz").is_file() or fingerprint(own / DESCRIPTION) == fingerprint(BUILTIN / DESCRIPTION):
        return False
    kept = models.keep_model(database, registry.folder, own)
    models.record(
        database, models.Decision(models.PROMOTED, kept, "it made the run that the registry started from.", {})
    )
    return True
