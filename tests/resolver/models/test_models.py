import json
import shutil

import lightgbm
import numpy as np
import pytest
from scipy.special import expit

from and_pipeline.errors import InputError
from and_pipeline.resolver.models.boosters import Booster, Examples, fit_booster
from and_pipeline.resolver.models.bundle import Model
from and_pipeline.store.model_location import BUILTIN
from and_pipeline.store.params.train import TrainParams

MATRIX = np.random.default_rng(0).random((2000, 2), np.float32)
EXAMPLES = Examples(("signal", "noise"), MATRIX, (MATRIX[:, 0] > 0.5).astype(np.float32), np.ones(2000))
FEATURES = {"noise": MATRIX[:, 1], "signal": MATRIX[:, 0]}


@pytest.mark.parametrize("library", ["lightgbm", "xgboost", "both"])
def test_a_booster_learns_and_survives_storage(library):
    booster = fit_booster(EXAMPLES, TrainParams(booster=library), trees=30, rate=0.3)
    scores = booster.predict(FEATURES)
    assert len(booster.trees) == (2 if library == "both" else 1)
    assert ((scores > 0.5) == EXAMPLES.label).mean() > 0.97
    assert (Booster.from_bytes(booster.to_bytes()).predict(FEATURES) == scores).all()


def test_the_c_api_gives_what_the_python_package_does():
    booster = fit_booster(EXAMPLES, TrainParams(), trees=10, rate=0.3)
    expected = lightgbm.Booster(model_str=booster.trees["lightgbm"]).predict(MATRIX)
    assert booster.predict(FEATURES) == pytest.approx(expected, abs=1e-6)
    assert expit(booster.contributions(FEATURES).sum(axis=1)) == pytest.approx(expected, abs=1e-5)


def test_the_builtin_model_is_small_and_holds_no_pickle_and_no_record():
    files = list(BUILTIN.iterdir())
    assert sum(file.stat().st_size for file in files) < 15_000_000
    assert all(file.name.endswith((".json", ".json.gz", ".parquet")) for file in files)
    counts = Model.load(BUILTIN).lexicon.counts
    assert counts["count"].min() >= 3
    assert not counts["term"].str.contains("@").any()


def test_a_newer_or_damaged_model_is_refused(tmp_path):
    folder = shutil.copytree(BUILTIN, tmp_path / "model")
    (folder / "pair.json.gz").write_bytes(b"junk")
    with pytest.raises(InputError, match=r"pair\.json\.gz: missing or damaged"):
        Model.load(folder)
    (folder / "model.json").write_text(json.dumps({"format": 99}))
    with pytest.raises(InputError, match="version 99 is newer"):
        Model.load(folder)
