import json
import random

import polars as pl
import pytest

from and_pipeline.metrics.snd import METRICS, overall, score_names


def name_rows(name_key, authors, profiles):
    return pl.DataFrame({"name_key": name_key, "author_id": list(authors), "profile_id": list(profiles)})


def test_worked_example():
    scores = score_names(name_rows("y_chen", "aaabb", "xxyyy")).row(0, named=True)
    assert (scores["mentions"], scores["authors"], scores["profiles"]) == (5, 2, 2)
    b3_f1 = (0.8 + 0.8 + 1 / 3 + 0.8 + 0.8) / 5
    assert [scores[metric] for metric in METRICS] == pytest.approx([0.5, 0.5, 0.5, 11 / 15, 11 / 15, b3_f1])


def test_pairwise_is_averaged_over_names_and_b_cubed_over_mentions():
    scores = overall(score_names(pl.concat([name_rows("right", "a" * 6, "x" * 6), name_rows("split", "aa", "xy")])))
    assert scores["pairwise_f1"] == 0.5
    assert scores["b3_recall"] == 7 / 8


def test_a_name_without_pairs_scores_zero_pairwise():
    scores = overall(score_names(name_rows("y_chen", "ab", "xy")))
    assert (scores["pairwise_f1"], scores["b3_f1"]) == (0, 1)


def test_a_large_block_does_not_overflow():
    scores = overall(score_names(name_rows("y_wang", "a" * 100_000, "xy" * 50_000)))
    assert scores["pairwise_recall"] == pytest.approx(49_999 / 99_999)


def test_no_rows_score_zero():
    assert overall(score_names(name_rows("y_chen", "a", "x").clear())) == dict.fromkeys(METRICS, 0)


@pytest.mark.parametrize("labelled_set", ["pubmed", "qian"])
def test_agrees_with_the_independent_scorer(shared, second_opinion, labelled_set):
    truth_file = shared / "data" / labelled_set / "sna_valid_ground_truth.json"
    rng, rows, submission = random.Random(0), [], {}
    for name, authors in json.loads(truth_file.read_text()).items():
        profile_of, profiles = {}, {}
        for author, papers in authors.items():
            for paper in papers:
                profile = profile_of.setdefault(paper, author if rng.random() < 0.7 else rng.choice(list(authors)))
                profiles.setdefault(profile, set()).add(paper)
                rows.append({"name_key": name, "author_id": author, "profile_id": profile})
        submission[name] = [sorted(papers) for papers in profiles.values()]
    assert overall(score_names(pl.DataFrame(rows))) == second_opinion("snd", submission, truth_file)
