import json
import random

import polars as pl
import pytest

from and_pipeline.metrics.rnd import overall


def frame(*rows):
    return pl.DataFrame(rows, schema=dict.fromkeys(["paper_id", "author_id", "assigned_id"], pl.String), orient="row")


def test_worked_example():
    rows = frame(
        ("1", "a", "a"), ("2", "a", None), ("3", "a", None), ("4", "b", "b"), ("5", None, "b"), ("6", None, None)
    )
    assert overall(rows) == pytest.approx(
        {
            "weighted_precision": 7 / 8,
            "weighted_recall": 0.5,
            "weighted_f1": 7 / 11,
            "nil_precision": 1 / 3,
            "nil_recall": 0.5,
        }
    )


def test_swapped_namesakes_on_one_paper_count_as_right():
    assert overall(frame(("1", "a", "b"), ("1", "b", "a")))["weighted_f1"] == 1


@pytest.mark.parametrize("rows", [frame(), frame(("1", "a", None)), frame(("1", None, "a"))])
def test_nothing_right_scores_zero(rows):
    assert set(overall(rows).values()) == {0}


def test_agrees_with_the_independent_scorer(shared, second_opinion):
    folder = shared / "data" / "arnetminer"
    truth_file = folder / "cna_valid_ground_truth.json"
    truth = json.loads(truth_file.read_text())
    true = [(paper, author) for authors in truth.values() for author, papers in authors.items() for paper in papers]
    new_papers = {mention.rpartition("-")[0] for mention in json.loads((folder / "cna_valid_unass.json").read_text())}
    true += [(paper, None) for paper in sorted(new_papers - {paper for paper, _ in true})]
    rng, profiles = random.Random(0), list(json.loads((folder / "whole_author_profiles.json").read_text()))
    rows = [(paper, author, rng.choice([author, author, None, rng.choice(profiles)])) for paper, author in true]
    submission = {profile: [paper for paper, _, assigned in rows if assigned == profile] for profile in profiles}
    weighted = {key: value for key, value in overall(frame(*rows)).items() if key.startswith("weighted")}
    assert weighted == second_opinion("rnd", submission, truth_file)
