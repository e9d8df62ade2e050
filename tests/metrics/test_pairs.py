import numpy as np
import polars as pl
import pytest
from sklearn import metrics

from and_pipeline.metrics.pairs import overall


def test_agrees_with_scikit_learn():
    rng = np.random.default_rng(0)
    same = rng.random(200) < 0.7
    score = (0.3 * same + rng.random(200)).round(1)
    joined = score > 0.6
    assert overall(pl.DataFrame({"same_author": same, "joined": joined, "score": score})) == pytest.approx(
        {
            "precision": metrics.precision_score(same, joined),
            "recall": metrics.recall_score(same, joined),
            "f1": metrics.f1_score(same, joined),
            "macro_f1": metrics.f1_score(same, joined, average="macro"),
            "auroc": metrics.roc_auc_score(same, score),
        }
    )


def test_one_class_has_no_auroc():
    scores = overall(pl.DataFrame({"same_author": [True, True], "joined": [True, True], "score": [0.9, 0.8]}))
    assert (scores["f1"], scores["auroc"]) == (1, None)
