import numpy as np
import polars as pl
import pytest

import and_pipeline
from and_pipeline.resolver.evidence.packing import unpack_matrix
from and_pipeline.resolver.models.boosters import Examples
from and_pipeline.training.cases import make_cases
from and_pipeline.training.examples import FoldBoosters, FoldedExamples, gather
from scripts.synthetic import write_table
from tests.made_up import LAB, SAMPLE, paper, records_of

QUICK = {"train.pair_trees": 20, "train.group_trees": 40, "train.learning_rate": 0.25, "block.train_cases": False}
LEARNED = 0.7


@pytest.mark.parametrize(
    "settings",
    [
        {"train.booster": "xgboost", "cluster.algorithm": "hdbscan", "cluster.min_samples": 2},
        {"train.booster": "both", "cluster.algorithm": "linkage"},
        {"embed.fit_lexicon": True},
    ],
)
def test_each_choice_learns_the_sample(tmp_path, settings):
    assert and_pipeline.run("snd", SAMPLE, out=tmp_path, settings=QUICK | settings).metrics["b3_f1"] > LEARNED


def test_sentence_transformers_can_be_the_encoder(tmp_path):
    pytest.importorskip("sentence_transformers", reason="needs the neural extra")
    result = and_pipeline.run("snd", SAMPLE, out=tmp_path, settings=QUICK | {"embed.encoder": "sentence-transformers"})
    assert result.metrics["b3_f1"] > LEARNED
    assert unpack_matrix(pl.read_parquet(tmp_path / "embed/predict-00000.parquet")["topic"]).shape[1] == 384


def test_a_table_with_author_ids_trains_the_same_model_on_any_thread_count(tmp_path):
    write_table(tmp_path / "labels.csv", 3000, 1)
    for workers in (1, 3):
        and_pipeline.train(
            tmp_path / "labels.csv", out=tmp_path / f"m{workers}", settings=QUICK | {"engine.workers": workers}
        )
    for file in (tmp_path / "m1").iterdir():
        assert file.read_bytes() == (tmp_path / "m3" / file.name).read_bytes(), file.name
    write_table(tmp_path / "unseen.csv", 3000, 2)
    settings = {"evaluate.truth": "source_author_id"}
    unseen = and_pipeline.run(
        "snd", tmp_path / "unseen.csv", out=tmp_path / "out", model=tmp_path / "m1", settings=settings
    )
    assert unseen.metrics["b3_f1"] > LEARNED


@pytest.mark.parametrize(
    ("rows", "told"),
    [
        ("a,Ana Roe,,Tides\n", "no author has an id"),
        ("a,Ana Roe,1,Tides\nb,Ben Moor,2,Moss\n", "nothing to learn from"),
        ("a,Ana Roe,1,Tides\nb,Ana Roe,2,Moss\n", "at least two names"),
        ("a,Ana Roe,1,Tides\nb,Ana Roe,1,Moss\nc,Ben Moor,2,Peat\nd,Ben Moor,2,Fen\n", "both kinds of pair"),
    ],
)
def test_too_few_labels_are_named_as_the_cause(tmp_path, rows, told):
    (tmp_path / "labels.csv").write_text("paper_id,name,author_id,title\n" + rows)
    with pytest.raises(and_pipeline.InputError, match=told):
        and_pipeline.train(tmp_path / "labels.csv", out=tmp_path / "model", settings={"train.start_from": "scratch"})


def test_cases_add_single_authors_and_thinned_blocks_in_their_names_fold():
    cases = make_cases(records_of([paper("Wei Li", LAB, person=f"id{n % 3}", year=2000 + n % 20) for n in range(90)]))
    people = cases.group_by("case", "block").agg(pl.col("author_id").n_unique(), pl.len())
    assert people.filter(case="whole")["len"].to_list() == [90]
    assert set(people.filter(case="single")["author_id"]) == {1}
    assert people.filter(case="thinned")["len"].max() <= 25
    assert set(cases["fold_key"]) == {"li_w"}


def folded(weight):
    count = len(weight)
    return FoldedExamples(Examples(("row",), np.arange(count)[:, None], np.zeros(count), weight), np.arange(count) % 3)


def test_sampling_keeps_heavy_examples_and_the_total_weight():
    weight = np.r_[np.full(10, 500.0), np.ones(20_000)]
    kept = gather([folded(weight)], limit=2000, seed=0).examples
    assert len(kept.label) < 2100
    assert set(range(10)) <= set(kept.matrix[:, 0])
    assert kept.weight.sum() == pytest.approx(weight.sum(), rel=0.05)


def test_no_fold_is_scored_by_a_booster_that_saw_it():
    seen = FoldBoosters.fit(folded(np.ones(30)), [0, 1, 2], lambda examples: set(examples.matrix[:, 0] % 3))
    assert seen.boosters == {0: {1, 2}, 1: {0, 2}, 2: {0, 1}}
