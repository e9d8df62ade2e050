import json
import random
from statistics import fmean

import polars as pl
import pytest
from sklearn.metrics import average_precision_score, roc_auc_score

from and_pipeline.metrics.ind import overall


def profile(author_id, right, wrong):
    belongs = [True] * len(right) + [False] * len(wrong)
    return pl.DataFrame({"author_id": author_id, "score": right + wrong, "belongs": belongs})


WITH_A_TIE = profile("a", right=[0.9, 0.5], wrong=[0.5, 0.1])


def test_worked_example():
    rows = pl.concat([WITH_A_TIE, profile("b", right=[0.2], wrong=[0.8])])
    assert overall(rows) == pytest.approx({"weighted_auc": (2 * 7 / 8 + 0) / 3, "map": (2 * 5 / 6 + 1 / 2) / 3})


def test_a_profile_without_outliers_is_left_out():
    clean = profile("b", right=[0.3, 0.4], wrong=[])
    assert overall(pl.concat([WITH_A_TIE, clean])) == overall(WITH_A_TIE)
    assert overall(clean) == overall(clean.clear()) == {"weighted_auc": 0, "map": 0}


def test_a_profile_without_right_papers_is_left_out():
    assert overall(pl.concat([WITH_A_TIE, profile("b", right=[], wrong=[0.3])])) == overall(WITH_A_TIE)


def test_they_are_scikit_learns_measures_of_the_right_papers_weighted_by_the_wrong_ones():
    rng = random.Random(0)
    sizes = [(rng.randint(1, 30), rng.randint(1, 9)) for _ in range(20)]
    profiles = [
        profile(str(n), [rng.randint(2, 9) / 10 for _ in range(right)], [rng.randint(0, 6) / 10 for _ in range(wrong)])
        for n, (right, wrong) in enumerate(sizes)
    ]
    expected = {
        name: fmean([measure(rows["belongs"], rows["score"]) for rows in profiles], [wrong for _, wrong in sizes])
        for name, measure in {"weighted_auc": roc_auc_score, "map": average_precision_score}.items()
    }
    assert overall(pl.concat(profiles)) == pytest.approx(expected)


def test_the_auc_agrees_with_the_independent_scorer(shared, second_opinion):
    truth_file = shared / "data" / "arnetminer" / "ind_valid_ground_truth.json"
    rng, profiles, submission = random.Random(0), [], {}
    for author, truth in json.loads(truth_file.read_text()).items():
        right = {paper: rng.randint(2, 9) / 10 for paper in truth["normal_data"]}
        wrong = {paper: rng.randint(0, 6) / 10 for paper in truth["outliers"]}
        submission[author] = right | wrong
        profiles.append(profile(author, list(right.values()), list(wrong.values())))
    theirs = second_opinion("ind", submission, truth_file).expected
    assert overall(pl.concat(profiles))["weighted_auc"] == pytest.approx(theirs["weighted_auc"], abs=6e-5)
