import json
import random

import polars as pl
import pytest

from and_pipeline.metrics.ind import overall


def profile(author_id, right, wrong):
    belongs = [True] * len(right) + [False] * len(wrong)
    return pl.DataFrame({"author_id": author_id, "score": right + wrong, "belongs": belongs})


WITH_A_TIE = profile("a", right=[0.9, 0.5], wrong=[0.5, 0.1])


def test_worked_example():
    rows = pl.concat([WITH_A_TIE, profile("b", right=[0.2], wrong=[0.8])])
    assert overall(rows) == pytest.approx({"weighted_auc": (2 * 7 / 8 + 0) / 3, "map": (5 / 6 + 1 / 2) / 2})


def test_a_profile_without_outliers_is_left_out():
    clean = profile("b", right=[0.3, 0.4], wrong=[])
    assert overall(pl.concat([WITH_A_TIE, clean])) == overall(WITH_A_TIE)
    assert overall(clean) == overall(clean.clear()) == {"weighted_auc": 0, "map": 0}


def test_a_profile_without_right_papers_has_no_auc():
    assert overall(pl.concat([WITH_A_TIE, profile("b", right=[], wrong=[0.3])]))["weighted_auc"] == 7 / 8


def test_agrees_with_the_independent_scorer(shared, second_opinion):
    truth_file = shared / "data" / "arnetminer" / "ind_valid_ground_truth.json"
    rng, profiles, submission = random.Random(0), [], {}
    for author, truth in json.loads(truth_file.read_text()).items():
        right = {paper: rng.randint(2, 9) / 10 for paper in truth["normal_data"]}
        wrong = {paper: rng.randint(0, 6) / 10 for paper in truth["outliers"]}
        submission[author] = right | wrong
        profiles.append(profile(author, list(right.values()), list(wrong.values())))
    assert overall(pl.concat(profiles)) == second_opinion("ind", submission, truth_file)
