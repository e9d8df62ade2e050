"""A third party's method, and what a user is told when a method cannot run."""

import json
import sys

import pytest

from and_pipeline import api
from and_pipeline.engine.inputs import PACKAGED_SAMPLE
from and_pipeline.errors import InputError
from and_pipeline.methods.catalog import known_methods
from and_pipeline.store.model_location import BUILTIN

PLUGIN = """
import polars as pl
from and_pipeline.methods import RndMethod, SndMethod

class Lumper(SndMethod):
    def fit(self, training, folder):
        assert training.unlabelled.collect()["author_id"].is_null().all()
        (folder / "note.txt").write_text("0.25")
        return {"mentions": len(training.labelled)}

    def load(self, folder, about):
        self.confidence = float((folder / "note.txt").read_text())

    def cluster(self, records):
        return records.select(profile=pl.repeat("all", pl.len()), confidence=self.confidence)

class Overconfident(SndMethod):
    needs_labels = False
    def cluster(self, records):
        return records.select(profile="venue", confidence=1.5)

class Curt(Overconfident):
    def cluster(self, records):
        return records.head(1).select(profile="venue", confidence=1)

class Inventor(RndMethod):
    def assign(self, known, new):
        return new.select(author_id="paper_id", confidence=1)
"""


@pytest.fixture
def plugin(tmp_path, monkeypatch):
    """An installed package with an entry point."""
    (tmp_path / "their_methods.py").write_text(PLUGIN)
    installed = tmp_path / "their_methods-1.0.dist-info"
    installed.mkdir()
    (installed / "METADATA").write_text("Metadata-Version: 2.1\nName: their-methods\nVersion: 1.0\n")
    points = "[and_pipeline.methods]\nlumper = their_methods:Lumper\ns2and = their_methods:Lumper\n"
    (installed / "entry_points.txt").write_text(points)
    monkeypatch.syspath_prepend(tmp_path)
    yield
    sys.modules.pop("their_methods", None)


@pytest.mark.parametrize("name", ["lumper", "their_methods:Lumper"])
def test_a_third_party_method_is_trained_run_and_scored(plugin, run_method, sample_truth, name):
    result = run_method(name)
    assert len(result.profiles) == len(sample_truth)
    assert result.metrics["pairwise_recall"] == 1
    assert set(result.mentions["confidence"]) == {0.25}


def test_a_plugin_cannot_replace_a_published_method(plugin):
    assert known_methods()["s2and"].startswith("and_pipeline.")


def test_a_method_learns_from_whole_blocks_of_every_set(plugin, tmp_path, bare_table):
    def mentions_learned(*inputs):
        folder = api.train(inputs, out=tmp_path / "model", settings={"data.method": "lumper"})
        return json.loads((folder / "model.json").read_text())["mentions"]

    names = json.loads((PACKAGED_SAMPLE / "train_author.json").read_text())
    listed = sum(len(papers) for authors in names.values() for papers in authors.values())
    assert mentions_learned(PACKAGED_SAMPLE) == listed
    assert mentions_learned(PACKAGED_SAMPLE, bare_table) == listed + 4


@pytest.mark.parametrize(
    ("method", "task", "model", "told"),
    [
        ("s2an", "snd", None, "choose one of default, snd-all, s2and"),
        ("no_such_module:Thing", "snd", None, "PYTHONPATH"),
        ("their_methods:Nothing", "snd", None, "cannot load"),
        ("not a: name", "snd", None, "cannot load"),
        ("json:loads", "snd", None, "must extend"),
        ("and_pipeline.methods:SndMethod", "snd", None, "must extend"),
        ("whois", "snd", None, "run rnd"),
        ("s2and", "ind", None, "run snd"),
        ("s2and", "snd", "builtin", "no built-in model"),
        ("s2and", "snd", str(BUILTIN), "model of the method default"),
        ("their_methods:Overconfident", "snd", None, "between 0 and 1"),
        ("their_methods:Curt", "snd", None, "a row per record"),
        ("their_methods:Inventor", "rnd", None, "no known record has"),
    ],
)
def test_a_method_that_cannot_run_says_why(plugin, run_method, method, task, model, told):
    with pytest.raises(InputError, match=told):
        run_method(method, task, model=model)


def test_a_supervised_method_asks_for_labels(run_method, bare_table):
    with pytest.raises(InputError, match=r"data\.labels"):
        run_method("lagos", inputs=bare_table)


@pytest.mark.parametrize(
    ("method", "task", "params"),
    [
        ("egnn", "snd", {}),
        ("rnd-all", "rnd", {}),
        ("whois", "rnd", {}),
        ("lagos", "snd", {"lagos_content": "neural"}),
        ("s2and", "snd", {"encoder": "sentence-transformers"}),
    ],
)
def test_without_torch_a_neural_method_says_what_to_install(run_method, monkeypatch, method, task, params):
    monkeypatch.setattr("and_pipeline.methods.published.requirements.find_spec", lambda module: None)
    with pytest.raises(InputError, match=r'pip install "\.\[neural\]"'):
        run_method(method, task, **params)
