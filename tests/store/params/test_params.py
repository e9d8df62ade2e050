import pytest
import yaml

from and_pipeline.errors import InputError
from and_pipeline.stages.dvc_project import render_dvc
from and_pipeline.store.params.loading import load_params, params_with, parse_settings
from and_pipeline.store.params.rendering import render_params
from and_pipeline.store.params.schema import Params
from tests.paths import ROOT


def test_the_committed_files_are_what_init_writes():
    assert (ROOT / "params.yaml").read_text() == render_params(Params())
    assert (ROOT / "dvc.yaml").read_text() == render_dvc(Params(), ["rnd", "ind"])


def test_every_param_has_a_comment():
    for section in Params.model_fields:
        for name, field in type(getattr(Params(), section)).model_fields.items():
            assert field.description, f"{section}.{name}"


@pytest.mark.parametrize("path", ["2024", "no", "a: b.csv", "#1, [x].bib", "ünï.ris"])
def test_a_path_stays_text_through_params_yaml(path):
    params = params_with({}, {"data.input": [path]})
    assert Params.model_validate(yaml.safe_load(render_params(params))) == params


def test_set_overrides_the_file(tmp_path):
    (tmp_path / "p.yaml").write_text("cluster:\n  threshold: 0.7\n  rounds: 2\n")
    params = load_params(tmp_path / "p.yaml", parse_settings(["cluster.threshold=0.6", "data.input=[a, b]"]))
    assert (params.cluster.threshold, params.cluster.rounds, params.data.input) == (0.6, 2, ["a", "b"])


@pytest.mark.parametrize(
    ("setting", "told"),
    [
        ("cluster.treshold=0.6", "--set: cluster.treshold: unknown param; did you mean cluster.threshold?"),
        ("clustr.eps=0.1", "did you mean cluster.eps?"),
        ("eps=0.1", "did you mean cluster.eps?"),
        ("cluster.threshold=high", "cluster.threshold: Input should be a valid number"),
        ("cluster.threshold=nan", "cluster.threshold"),
        ("train.booster=catboost", "'lightgbm', 'xgboost' or 'both'"),
        ("cluster.threshold", "expected KEY=VALUE"),
    ],
)
def test_a_bad_setting_is_named(setting, told):
    with pytest.raises(InputError) as error:
        params_with({}, parse_settings([setting]))
    assert told in str(error.value)


@pytest.mark.parametrize(
    ("text", "told"),
    [("cluster:\n  epss: 1\n", "cluster.epss: unknown param"), ("a: [1\nb: 2\n", "line 2"), ("- 1\n", "sections")],
)
def test_a_bad_file_is_named(tmp_path, text, told):
    (tmp_path / "p.yaml").write_text(text)
    with pytest.raises(InputError, match=rf"p\.yaml.*{told}"):
        load_params(tmp_path / "p.yaml")
