"""Each published method learns on the sample, and copes with the least that a file can hold."""

import json
import shutil
from functools import cache

import polars as pl
import pytest

from and_pipeline import api
from and_pipeline.engine.inputs import PACKAGED_SAMPLE
from and_pipeline.errors import InputError
from and_pipeline.methods.published.s2and.method import S2and
from and_pipeline.methods.published.shared.files import load_booster
from and_pipeline.metrics.snd import overall, score_names
from and_pipeline.resolver.models.bundle import read_description
from and_pipeline.store.params.schema import Params

SND = ["snd-all", "s2and", "egnn", *(f"lagos {content}" for content in ("jaccard", "tfidf", "doc2vec", "neural"))]
RND = ["rnd-all", "whois"]
NEURAL = {"egnn", "lagos neural", *RND}


def arguments(variant):
    if variant in NEURAL:
        pytest.importorskip("torch")
    method, _, content = variant.partition(" ")
    return {"method": method, "task": "rnd" if method in RND else "snd", "lagos_content": content or "tfidf"}


@pytest.fixture(scope="module")
def on_sample(run_method):
    return cache(lambda variant: run_method(**arguments(variant)))


@pytest.mark.parametrize("variant", SND)
def test_an_snd_method_beats_one_person_and_all_different(on_sample, sample_truth, variant):
    rows = [(name, author, paper) for name, of in sample_truth.items() for author in of for paper in of[author]]
    truth = pl.DataFrame(rows, ["name_key", "author_id", "paper_id"], orient="row")
    trivial = [overall(score_names(truth.with_columns(profile_id=column))) for column in ("name_key", "paper_id")]
    for metric in ("pairwise_f1", "b3_f1"):
        assert on_sample(variant).metrics[metric] > max(scores[metric] for scores in trivial) + 0.1


@pytest.mark.parametrize("variant", RND)
def test_an_rnd_method_beats_always_choosing_one_profile(on_sample, variant):
    names = json.loads((PACKAGED_SAMPLE / "cna_valid_ground_truth.json").read_text())
    sizes = [[len(papers) for papers in authors.values()] for authors in names.values()]
    best_fixed_choice = sum(max(each, default=0) for each in sizes) / sum(map(sum, sizes))
    assert on_sample(variant).metrics["weighted_recall"] > best_fixed_choice + 0.2


def test_rnd_all_knows_a_newcomer_from_118_features(on_sample):
    result = on_sample("rnd-all")
    features = load_booster(result.out / "train" / "model", "ensemble").features
    assert [sum(name.startswith(kind) for name in features) for kind in ("semantic", "ego", "")] == [41, 41, 118]
    assert result.metrics["nil_recall"] > 0.3


@pytest.mark.parametrize("variant", SND + RND)
def test_a_stored_model_copes_with_bare_records(on_sample, run_method, bare_table, variant):
    result = run_method(**arguments(variant), inputs=bare_table, model=on_sample(variant).out)
    assert result.mentions["mention_id"].n_unique() == len(result.mentions) == 9
    assert result.mentions["confidence"].is_between(0, 1).sum() == 9


@pytest.mark.parametrize("variant", SND + RND)
def test_bare_records_can_be_learned_from(bare_table, tmp_path, variant):
    given = arguments(variant)
    settings = {"data.method": given["method"], "methods.lagos_content": given["lagos_content"]}
    model = api.train(bare_table, out=tmp_path / "model", settings=settings | {"methods.encoder": "word2vec"})
    result = api.run(given["task"], bare_table, out=tmp_path / "run", method=given["method"], model=model)
    assert result.mentions["confidence"].is_between(0, 1).sum() == 9
    assert {file.suffix for file in model.iterdir()} <= {".json", ".gz", ".npz", ".parquet"}


@pytest.mark.parametrize("variant", ["s2and", "egnn"])
def test_training_apart_gives_the_same_answer(on_sample, tmp_path, variant):
    settings = {"data.method": variant, "methods.encoder": "word2vec", "engine.workers": 1}
    expected = on_sample(variant).mentions
    model = api.train(PACKAGED_SAMPLE, out=tmp_path / "model", settings=settings)
    assert api.run("snd", PACKAGED_SAMPLE, out=tmp_path / "run", model=model, settings=settings).mentions.equals(
        expected
    )


def test_snd_all_needs_no_labels(run_method):
    assert run_method("snd-all", model="builtin").metrics["pairwise_f1"] > 0.6


def test_s2and_keeps_incompatible_names_apart(on_sample, records):
    folder = on_sample("s2and").out / "train" / "model"
    method = S2and(Params())
    method.load(folder, read_description(folder, "s2and"))
    method.distance = 1
    profile = method.cluster(records(form=["lee,ann", "lee,ann", "lee,a", "lee,amy"]))["profile"]
    assert profile[0] == profile[1] != profile[3]


def test_a_damaged_model_is_named(on_sample, run_method, tmp_path):
    model = shutil.copytree(on_sample("snd-all").out / "train" / "model", tmp_path / "model")
    (model / "semantics.npz").write_bytes(b"PK\x03\x04")
    with pytest.raises(InputError, match=r"semantics\.npz: missing or damaged"):
        run_method("snd-all", model=model)
