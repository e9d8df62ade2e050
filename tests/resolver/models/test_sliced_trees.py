import re

import lightgbm
import numpy as np
import pytest

from and_pipeline.resolver.models.boosters import load_booster
from and_pipeline.resolver.models.sliced_trees import SlicedTrees
from and_pipeline.store.model_location import BUILTIN

# A tree of one leaf, then one that splits the second feature at 0.5.
TREES = (
    "tree\nobjective=cross_entropy\n"
    "\nnum_leaves=1\nsplit_feature=\nthreshold=\ndecision_type=\nleft_child=\nright_child=\nleaf_value=1\n"
    "\nnum_leaves=2\nsplit_feature=1\nthreshold=0.5\ndecision_type=8\nleft_child=-1\nright_child=-2\nleaf_value=-1 2\n"
)


@pytest.mark.parametrize(("name", "rows"), [("pair", 9_001), ("group", 1_003)])
def test_the_scores_are_lightgbms_at_and_around_every_threshold(name, rows):
    booster, random = load_booster(BUILTIN / f"{name}.json.gz"), np.random.default_rng(0)
    text = booster.trees["lightgbm"]
    feature, threshold = (
        np.array(" ".join(re.findall(f"\n{key}=(.*)", text)).split(), float) for key in ("split_feature", "threshold")
    )
    columns = []
    for index in range(len(booster.features)):
        at = threshold[(feature == index) & (abs(threshold) > 1e-30) & (abs(threshold) < 1e30)].astype(np.float32)
        around = [np.nextafter(at, np.float32(side)) for side in (-np.inf, np.inf)]
        columns.append(random.choice(np.concatenate([at, *around, [0, np.nan, np.nan, np.inf, -np.inf]]), rows))
    expected = lightgbm.Booster(model_str=text).predict(np.array(columns, np.float32).T)
    assert SlicedTrees.parse(text).predict(columns) == pytest.approx(expected, rel=1e-12)


def test_a_tree_of_one_leaf_counts_for_every_row():
    scores = SlicedTrees.parse(TREES).predict([np.zeros(3), np.array([0.5, 0.6, np.nan])])
    assert np.log(scores / (1 - scores)) == pytest.approx([0, 3, 3])


@pytest.mark.parametrize("change", [("type=8", "type=1"), ("type=8", "type=4"), ("cross_entropy", "regression")])
def test_other_kinds_of_tree_are_left_to_the_library(change):
    assert SlicedTrees.parse(TREES.replace(*change)) is None
