import numpy as np

from and_pipeline.engine.run import Run
from and_pipeline.resolver.evidence.pairs import Pairs
from and_pipeline.resolver.steps import compare_pairs
from and_pipeline.resolver.stored import stored_evidence
from and_pipeline.store.params.schema import Params
from tests.paths import TESTS


def test_the_first_releases_table_gives_the_features_that_it_stored():
    stored = stored_evidence(Run(Params(), TESTS / "stored/run-1"), "predict-00000")
    again = compare_pairs(stored.mentions, Pairs(stored.pairs.left, stored.pairs.right, {}))
    assert np.nansum(again.features["coauthor_exclusive"]) > 0
    for name, values in again.features.items():
        np.testing.assert_allclose(values, stored.pairs.features[name], atol=1e-4, err_msg=name)
