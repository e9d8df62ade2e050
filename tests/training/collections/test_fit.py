from functools import partial

import pytest

from and_pipeline.resolver.models.bundle import Model
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.resolver.rounds import Rounds
from and_pipeline.stages.ingesting.corpus import read_corpus
from and_pipeline.store.model_location import BUILTIN
from and_pipeline.store.params.ingest import IngestParams
from and_pipeline.store.params.schema import Params
from and_pipeline.training.collections.labelled import Labelled, grouped_records
from and_pipeline.training.collections.preparing import FOLDS, prepare_collection
from and_pipeline.training.examples import FoldBoosters
from and_pipeline.training.fit import Fitting, in_memory, outcome
from scripts.synthetic import write_table


@pytest.fixture(scope="module")
def collection(tmp_path_factory):
    folder = tmp_path_factory.mktemp("labelled")
    write_table(folder / "papers.parquet", 3000)
    corpus = read_corpus([str(folder / "papers.parquet")], IngestParams(), folder)
    return Labelled("generated", corpus.papers.collect(), corpus.mentions.collect())


def test_a_fit_from_nothing_joins_what_the_groups_leave_apart(collection):
    model = Model.load(BUILTIN)
    resolver_for, params = partial(Resolver, model, params=Params()), Params()
    rows, counts = grouped_records(collection, resolver_for, params)
    prepared = prepare_collection(rows, resolver_for(counts), model.name_words, noisy=False)
    fitting = Fitting(Rounds.of(params), params.train)
    folds = FoldBoosters.fit(fitting.examples(in_memory([prepared], 1)), FOLDS, fitting.fit)
    profile, examples = outcome(folds, fitting.rounds, prepared)
    assert prepared.scores(profile)["split"] < prepared.scores(prepared.roster.group)["split"] / 2
    assert folds.boosters[0].features == model.boosters["group"].features
    assert examples.examples.features == model.boosters["confidence"].features
