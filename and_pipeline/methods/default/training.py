"""The default method's model for a run: fitted on its labelled partitions, or the one that was named."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import polars as pl

from and_pipeline.engine.run import PREDICT, Run, corpus_of
from and_pipeline.errors import InputError
from and_pipeline.resolver.evidence.text.lexicon import Lexicon
from and_pipeline.resolver.models.boosters import Booster
from and_pipeline.resolver.models.bundle import COLLECTIVE, TRAINED_NAMES, Model, builtin_model, name_mark
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.resolver.rounds import Rounds
from and_pipeline.resolver.steps import Boosters
from and_pipeline.resolver.stored import scan_records, stored_evidence, stored_language, stored_records
from and_pipeline.store.model_location import copy_model, find_model
from and_pipeline.store.params.cluster import ClusterParams
from and_pipeline.store.params.loading import changed
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.profiles import OUTLIER
from and_pipeline.store.schemas.run import HELD_OUT, TERM_COUNTS
from and_pipeline.store.stage_folder import Outcome
from and_pipeline.training.batches import Batch, make_batches
from and_pipeline.training.blocks import fit_on_blocks, prepare_checked
from and_pipeline.training.collections.fine_tuning import MEASURES, adapt, prepare
from and_pipeline.training.collections.of_run import export_corpora, labelled_export
from and_pipeline.training.fit import Fitting, fit_groups, in_memory
from and_pipeline.training.held_out import summarise_held_out
from and_pipeline.training.warm_start import starting_boosters, starts_from_builtin

_MIN_OUTLIERS = 150
_TRAINED_ON = "{source} ({mentions:,} mentions, cross-validated B³ F1 {b3_f1:.3f})"


def fit_model(run: Run) -> Outcome:
    params = training_params(run.params)
    exports = export_corpora(run) if starts_from_builtin(params) else []
    batches, checked = train_batches(run, without=exports), train_batches(run, checked=True)
    if batches:
        start = builtin_model().boosters if exports else starting_boosters(batches, params)
        model = _fit_on_labels(run, batches, params, start)
        corpora = "; ".join(_TRAINED_ON.format(**corpus) for corpus in model.about["held_out"])
        told = [f"Trained on {corpora}{', adding to the built-in model' if start else ''}."]
    else:
        model = builtin_model()
        told = [] if exports else ["The labels mark outliers only, so the rest of the model is the built-in one."]
        HELD_OUT.write(run.out / "train" / "held_out.parquet", HELD_OUT.empty())
    if exports:
        model, said = _adapted_to_exports(run, exports, model, params)
        told.append(said)
    warnings = []
    if checked:
        scorer, papers = _learned_from_checked(checked, model, params), sum(len(batch.rows) for batch in checked)
        if scorer:
            about = model.about | {"checked_papers": papers}
            model = replace(model, boosters=model.boosters | {"audit": scorer}, about=about)
            told.append(f"Learned to audit from {papers:,} papers in checked profiles.")
        else:
            warnings.append(f"the {papers:,} papers in checked profiles hold too few outliers to learn from")
    replace(model, lexicon=Lexicon.load(run.lexicon_folder)).save(run.model_folder)
    return Outcome({"trained": True, "told": " ".join(told)}, warnings)


def _fit_on_labels(run: Run, batches: list[Batch], params: Params, start: Boosters) -> Model:
    boosters, held_out = fit_on_blocks(batches, params, start)
    HELD_OUT.write(run.out / "train" / "held_out.parquet", held_out)
    corpora = run.facts("ingest")["corpora"]
    inherited = builtin_model().about[TRAINED_NAMES].split() if start else []
    about: dict[str, Any] = {
        "encoder": run.facts("embed")["encoder"],
        "params": run.params.model_dump(mode="json", include={"embed", "graph_walk", "train"}),
        "held_out": [
            {"source": corpora[corpus]["source"], **summarise_held_out(rows)}
            for (corpus,), rows in sorted(held_out.partition_by("corpus", as_dict=True).items())
        ],
        TRAINED_NAMES: " ".join(sorted({*inherited, *map(name_mark, held_out["fold_key"].unique())})),
    }
    return Model(Lexicon.load(run.lexicon_folder), boosters, about, builtin_model().name_words)


def _learned_from_checked(batches: list[Batch], model: Model, params: Params) -> Booster | None:
    """Real mistakes are harder than simulated ones. They add trees to a copy of the scorer, for IND alone."""
    outliers = sum(int((batch.rows["author_id"] == OUTLIER).sum()) for batch in batches)
    if outliers < _MIN_OUTLIERS:
        return None
    cases = [prepare_checked(batch, model.boosters, params) for batch in batches]
    scorer, rounds = model.boosters["group"], Rounds.of(params)
    examples = Fitting(rounds, params.train, scorer).examples(in_memory(cases, params.engine.workers))
    start = scorer if scorer.trees.keys() == {"lightgbm"} == {params.train.booster} else None
    return fit_groups(examples.examples, params.train, start) if examples else None


def _adapted_to_exports(run: Run, corpora: list[str], model: Model, params: Params) -> tuple[Model, str]:
    labelled = [labelled_export(run, corpus) for corpus in corpora]
    resolver_for = partial(Resolver.as_trained, model, params=params)
    found = adapt([prepare(each, resolver_for, params)[1] for each in labelled], model.boosters["group"], params)
    sources = ", ".join(each.name for each in labelled)
    if found.after is None:
        return model, f"The labels of {sources} are too few to improve on the built-in model, so it is kept."
    scores = ", ".join(f"{key} {found.before[key]:g} to {found.after[key]:g}" for key in MEASURES)
    if found.scorer is None:
        return (
            model,
            f"Learning from {sources} was no gain on held-out names ({scores}), so the built-in model is kept.",
        )
    names = scan_records(run, train=True).filter(pl.col("corpus").is_in(corpora)).select("fold_key").unique().collect()
    marks = {*model.about[TRAINED_NAMES].split(), *map(name_mark, names["fold_key"])}
    learned_from = [*builtin_model().about[COLLECTIVE], {"source": sources, **found.after}]
    about = model.about | {COLLECTIVE: learned_from, TRAINED_NAMES: " ".join(sorted(marks))}
    adapted = replace(model, about=about, boosters=model.boosters | {"group": found.scorer})
    return adapted, f"Adapted the built-in model to {sources}. On held-out names: {scores}."


def training_params(params: Params) -> Params:
    """A model does not depend on where the user then draws the line between precision and recall."""
    defaults = ClusterParams()
    return changed(params, {"cluster.threshold": defaults.threshold, "cluster.rounds": defaults.rounds})


def train_batches(run: Run, *, checked: bool = False, without: Sequence[str] = ()) -> list[Batch]:
    """Of the corpora that say who wrote what; or with `checked`, of those that only mark each profile's outliers."""
    parts, of_outliers = [], run.facts("ingest")["checked"]
    model, resolvers = replace(builtin_model(), lexicon=Lexicon.load(run.lexicon_folder)), {}
    for partition in run.partitions(train=True):
        if (corpus_of(partition) in of_outliers) != checked or corpus_of(partition) in without:
            continue
        corpus = corpus_of(partition)
        if corpus not in resolvers:
            resolvers[corpus] = Resolver(model, TERM_COUNTS.read(run.part("embed", f"{corpus}.counts")), run.params)
        rows = stored_records(run, partition).drop("abstract").with_columns(corpus=pl.lit(corpus))
        parts.append((rows, stored_evidence(run, partition), resolvers[corpus]))
    return make_batches(parts, run.params.train.folds, run.params.train.seed) if parts else []


def take_named_model(run: Run) -> Outcome:
    if not run.predicts:
        raise InputError(
            "nothing to learn from: no two labelled mentions share a name", ", ".join(run.params.data.input)
        )
    folder = find_model(run.params.data.model)
    lexicon = stored_language(run, PREDICT)[0] if run.partitions(train=False) else None
    trained_with, given = (
        Model.load(folder, lexicon).about["encoder"],
        run.facts("embed")["encoder"],
    )
    copy_model(folder, run.model_folder)
    mismatch = f"the model learned from {trained_with} vectors and gets {given} vectors; train one to use them well"
    return Outcome({"trained": False}, [mismatch] if trained_with != given else [])
