"""The pieces whose mistakes a passable score would hide."""

import numpy as np
import polars as pl
import pytest

from and_pipeline.methods import SndMethod
from and_pipeline.methods.published import batches
from and_pipeline.methods.published.egnn.graphs import pruned
from and_pipeline.methods.published.lagos.doc2vec import fit_doc2vec, infer_vectors
from and_pipeline.methods.published.shared import vector_cache
from and_pipeline.methods.published.shared.agglomeration import cut, dendrogram, possible_pairs, with_confidence
from and_pipeline.methods.published.shared.comparers import cosine, jaccard
from and_pipeline.methods.published.shared.language import Language
from and_pipeline.methods.published.shared.terms import letter_grams, word_grams, words
from and_pipeline.methods.published.shared.tuning import best_setting
from and_pipeline.methods.published.whois.samples import Inputs, name_vectors
from and_pipeline.store.params.loading import params_with
from and_pipeline.store.params.schema import Params

FIRST_WITH_OTHERS = np.array([0, 0, 0]), np.array([1, 2, 3])


class ByVenue(SndMethod):
    largest = 0

    def cluster(self, records):
        self.largest = max(self.largest, len(records))
        return records.select(profile="venue", confidence=0.5)


def test_a_large_block_goes_in_bounded_batches_and_is_joined_up(records, monkeypatch):
    monkeypatch.setattr(batches, "MAX_BATCH", 60)
    block, method = records(venue=list("abc") * 100, org=[f"{n:03}" for n in range(300)]), ByVenue(Params())
    found = batches.cluster_partition(method, block).hstack(block)
    assert method.largest <= 60
    assert found["profile"].n_unique() == found.n_unique(["profile", "venue"]) == 3


def test_profiles_end_at_their_block_and_a_block_of_one_is_certain(records):
    rows = records(block=list("aabbbc"), venue=["x", "x", "x", None, None, "x"])
    found = batches.cluster_partition(ByVenue(Params()), rows)
    assert found["profile"].rle_id().to_list() == [0, 0, 1, 2, 3, 4]
    assert found["confidence"].to_list() == [0.5] * 5 + [1]


def test_linkage_never_joins_two_authors_of_a_paper_and_doubts_them(records):
    possible, scores = possible_pairs(records(paper_id=["p", "p", "q", "r"])), np.ones((4, 4))
    scores[3] = scores[:, 3] = 0
    profile = cut(dendrogram(scores, possible), 0.9)
    assert profile[0] != profile[1]
    confidence = with_confidence(profile, scores, possible)["confidence"]
    assert confidence[2] < confidence[3] == 1


def test_tuning_prefers_a_plateau_to_a_lucky_spike():
    scores = [0.5, 0.5, 0.82, 0.5, 0.5, 0.8, 0.8, 0.8, 0.8, 0.8, 0.5]
    assert best_setting(np.arange(len(scores)), scores.__getitem__) == 7


def test_grams_stay_within_their_text():
    letters = jaccard(letter_grams(pl.Series(["abc", "Abd", "王a", None]), 2, 3))
    np.testing.assert_allclose(letters(*FIRST_WITH_OTHERS), [1 / 5, 0, np.nan])
    runs = jaccard(word_grams(words(pl.Series(["red sea", "sea red", "red sea", ""])), 3))
    np.testing.assert_allclose(runs(*FIRST_WITH_OTHERS), [2 / 4, 1, np.nan])


def test_pruning_drops_what_is_weak_for_both_ends():
    graph = np.array([[0, 9, 1], [9, 0, 6], [1, 6, 0]], np.float32)
    np.testing.assert_allclose(pruned(graph), [[0, 1, 0], [0.6, 0, 0.4], [0, 1, 0]])


def test_doc2vec_infers_the_topic_of_unseen_documents():
    random = np.random.default_rng(0)
    documents = pl.Series([[f"{topic}{n}" for n in random.integers(200, size=30)] for topic in "abc" * 100])
    unseen = pl.Series([["a1", "a2", "a3"], ["a4", "a5"], ["b1", "b2"], ["unknown"]])
    same, other, unknown = cosine(infer_vectors(unseen, *fit_doc2vec(documents, 0)))(*FIRST_WITH_OTHERS)
    assert same > other + 0.3
    assert np.isnan(unknown)


def test_whois_votes_over_every_pair_of_authors(records):
    inputs = Inputs(records(coauthors=[[], ["orr cy", "marsh bo"]]), np.zeros((2, 4), np.float32))
    pairs = inputs.all_pairs(np.array([0, 1]))
    assert list(zip(pairs.first, pairs.second, strict=True)) == [(0, 0), (1, 1), (1, 2), (1, 3), (2, 2), (2, 3), (3, 3)]
    name, misspelt, other = name_vectors(pl.Series(["deriche rachid", "deriche rashid", "marsh bo"]))
    assert name @ misspelt > 0.6 > 0.3 > name @ other


def test_a_cached_text_is_encoded_once_per_model(tmp_path, monkeypatch):
    encoded = []

    def encode(texts, model):
        encoded.extend(texts)
        return np.array([[len(text), len(model)] for text in texts], np.float32)

    monkeypatch.setattr(vector_cache, "encode_sentences", encode)
    vector_cache.VectorCache(tmp_path, "m").encode(pl.Series(["one", "one"]))
    assert vector_cache.VectorCache(tmp_path, "m").encode(pl.Series(["three", "one"])).tolist() == [[5, 1], [3, 1]]
    assert vector_cache.VectorCache(tmp_path, "mm").encode(pl.Series(["one"])).tolist() == [[3, 2]]
    assert encoded == ["one", "three", "one"]


def test_the_default_encoder_knows_a_paraphrase(records, tmp_path):
    pytest.importorskip("sentence_transformers")
    language = Language.builtin(params_with({}, {"methods.vector_cache": str(tmp_path)}))
    titles = ["Cardiac arrest in infants", "Heart failure among babies", "Compiling regular expressions", None]
    same, other, missing = cosine(language.paper_vectors(records(title=titles)))(*FIRST_WITH_OTHERS)
    assert same > other + 0.3
    assert np.isnan(missing)
