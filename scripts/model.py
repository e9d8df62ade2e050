"""Fit the built-in model's boosters: `python -m scripts.model SHARED_DIR`."""

import sys
import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from and_pipeline.engine.run import Listener
from and_pipeline.methods.default.training import train_batches
from and_pipeline.resolver.models.bundle import COLLECTIVE, TRAINED_NAMES, Model, builtin_model, name_mark
from and_pipeline.resolver.rounds import Rounds
from and_pipeline.stages.jobs import prepare_training
from and_pipeline.store.model_location import BUILTIN
from and_pipeline.store.params.loading import params_with
from and_pipeline.store.params.schema import Params
from and_pipeline.store.params.train import TrainParams
from and_pipeline.threads import map_in_threads
from and_pipeline.training.collections.preparing import FOLDS
from and_pipeline.training.examples import FoldBoosters, gather
from and_pipeline.training.fit import Fitting, fit_confidence, fit_groups, outcome
from and_pipeline.training.pair_booster import PairBoosters
from and_pipeline.training.prepared import Prepared
from scripts.cases import CaseFiles, Source, in_processes, write_blocks, write_collection
from scripts.lexicon import name_words
from scripts.real_blocks import NAME_SETS, folders_of_names
from scripts.sources import read_ambiguous_names, read_collection, read_own_ids

# The pair booster also learns from some names of these.
_SOUND = ("acl-anthology", "wos-archaeology", "wos-machine-translation", "wos-liver-aging", "openreview-ml", "dblp-ai")
_TRAIN = TrainParams(leaves=24, min_leaf_examples=150, group_trees=650, learning_rate=0.05, max_examples=2_000_000)
# By the kind of case. Crowded small files give pairs by the million, and would drown the whole collections.
_WEIGHTS = {
    "blocks": 11,
    "whole": 14,
    "part": 3,
    "varied": 1.5,
    "small": 0.6,
    "name": 1.2,
    "person": 1.5,
    "initial": 0.15,
}
# A list's papers with all their authors mostly repeat what its blocks teach.
_LIST_AS_EXPORT = 0.25
_SOURCE_WEIGHTS = {"dblp-ai": 0.5}  # only the names that several people bear are labelled there
_NOISY_WEIGHT = 3
# What a wrong join weighs against a missed one. Where namesakes are many, it is the error that nobody notices.
_IN_A_SEARCH, _AMONG_NAMESAKES, _ELSEWHERE, _UNDER_NOISY_IDS = 2.3, 2.0, 0.7, 0.5


def weigh(source: str, kind: str, case: Prepared) -> Prepared:
    """Chosen on train names that were held out."""
    kind = kind.split("-")[0]
    factor = _LIST_AS_EXPORT if source in NAME_SETS and kind != "blocks" else _WEIGHTS[kind]
    factor *= _NOISY_WEIGHT if case.noisy else _SOURCE_WEIGHTS.get(source, 1)
    if kind == "blocks" or source in NAME_SETS or not case.is_snd:
        strangers = 1.0
    elif case.noisy:
        strangers = _UNDER_NOISY_IDS
    elif kind in ("name", "person", "initial"):
        strangers = _IN_A_SEARCH
    else:
        strangers = _AMONG_NAMESAKES if source.startswith(("openreview", "dblp-ai")) else _ELSEWHERE
    return replace(case, weight=case.weight * factor, strangers_weigh=strangers)


def write_cases(shared: Path, work: Path) -> Model:
    """Gives the model so far, with its pair booster and its words of names."""
    folders, cases = sorted((shared / "collections" / "train").iterdir()), work / "cases"
    exports = {folder: read_collection(folder, noisy=folder.name.startswith("scopus")) for folder in folders}
    lists = [read_ambiguous_names(shared / "data" / name) for name in NAME_SETS if name != "medline-pairs"]
    words = name_words([*exports.values(), *lists])
    model = replace(builtin_model(), name_words=words[None], is_old=False)

    inputs = [shared / "data" / name for name in NAME_SETS] + folders_of_names(shared, _SOUND, work)
    params = params_with({}, {"data.input": list(map(str, inputs)), "train.folds": len(FOLDS)})
    run, _ = prepare_training(params, work / "run", Listener(), "features")
    batches = train_batches(run)
    for batch in batches:
        batch.resolver.model = model
    pairs = PairBoosters.fit(batches, params.train, None)
    cases.mkdir()
    names = {corpus: facts["source"] for corpus, facts in run.facts("ingest")["corpora"].items()}
    write_blocks(batches, names, pairs.folds, cases)
    marks = sorted({name_mark(name) for batch in batches for name in batch.rows["fold_key"].unique()})
    used = params.model_dump(mode="json", include={"embed", "graph_walk"}) | {"train": _TRAIN.model_dump(mode="json")}
    about = {"encoder": "word2vec", "params": used, TRAINED_NAMES: " ".join(marks)}
    model = replace(model, boosters={"pair": pairs.whole}, about=about)

    sources = [Source(each, words[each.name], own_ids=read_own_ids(folder)) for folder, each in exports.items()]
    sources += [Source(each, words[each.name], is_list=True) for each in lists]
    sources.sort(
        key=lambda source: -source.collection.mentions["source_author_id"].count() * (not source.collection.noisy)
    )
    in_processes(partial(write_collection, model, cases), sources)
    return model


def _scored(boosters: FoldBoosters, rounds: Rounds, case: Prepared) -> dict[str, Any]:
    scores = case.scores(case.resolve(case.held_out(boosters), rounds).progress.labels)
    told = {key: round(scores[key], 4) for key in ("split", "merged", "top_split")}
    return {"labelled": int(np.sum(case.person >= 0)), "noisy": case.noisy} | told


def fit(model: Model, cases: CaseFiles) -> Model:
    fitting = Fitting(Rounds.of(Params()), _TRAIN)
    data = fitting.examples(cases)
    assert data is not None
    quick = partial(fit_groups, train=_TRAIN.model_copy(update={"group_trees": 360, "learning_rate": 0.1}))
    fits: list[Callable[[], Any]] = [partial(fitting.fit, data.examples), partial(FoldBoosters.fit, data, FOLDS, quick)]
    scorer, folds = map_in_threads(lambda each: each(), fits, 0)

    # Noisy labels would make a right answer look doubtful.
    sound = replace(
        cases, only=lambda source, kind: not source.startswith("scopus") and kind[-4:] not in ("-rnd", "-ind")
    )
    # Boosters that saw half the names err more than the model will on new ones, and the model errs less on its own.
    outcomes = [found for boosters in (folds, scorer) for found in sound(partial(outcome, boosters, fitting.rounds))]
    examples = gather([found[1] for found in outcomes if found], _TRAIN.max_examples, 0).examples
    whole = replace(cases, only=lambda _, kind: kind == "whole")
    scores = zip(whole.files, whole(partial(_scored, folds, fitting.rounds)), strict=True)
    learned_from = sorted(({"source": file.name.split(".")[0]} | found for file, found in scores), key=str)
    boosters = model.boosters | {"group": scorer, "confidence": fit_confidence(examples, _TRAIN)}
    return replace(model, boosters=boosters, about=model.about | {COLLECTIVE: learned_from})


def main(shared: Path) -> None:
    with tempfile.TemporaryDirectory() as work:
        model = fit(write_cases(shared, Path(work)), CaseFiles(Path(work, "cases"), weigh))
    model.save(BUILTIN)
    print(*model.about[COLLECTIVE], sep="\n")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    main(Path(sys.argv[1]))
