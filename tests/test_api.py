import pickle
import tempfile
from pathlib import Path

import pandas as pd
import polars as pl
import pytest

import and_pipeline
from and_pipeline import InputError

PAPERS = Path(__file__).parent / "stored/papers.csv"


@pytest.fixture
def left_behind(tmp_path, monkeypatch):
    """What lies in the current and the temporary folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return lambda: sorted(path.name for path in tmp_path.iterdir())


@pytest.fixture(scope="module")
def of_file():
    return and_pipeline.run("snd", PAPERS, out=None)


@pytest.mark.parametrize(
    "load",
    [pd.read_csv, pl.read_csv, pl.scan_csv, lambda path: pl.read_csv(path).to_arrow().to_reader()],
    ids=["pandas", "polars", "lazy", "arrow"],
)
def test_a_table_gives_the_answer_of_its_file_and_leaves_nothing(load, of_file, left_behind):
    result = and_pipeline.run("snd", load(PAPERS))
    assert result.mentions.equals(of_file.mentions)
    assert result.profiles.equals(of_file.profiles)
    assert (result.out, left_behind()) == (None, [])


def test_a_path_still_goes_to_artifacts(left_behind):
    assert and_pipeline.run("snd", PAPERS).out == Path("artifacts")
    assert left_behind() == ["artifacts"]


def test_pandas_with_an_index_mixed_types_and_a_bad_row(left_behind):
    table = pd.DataFrame(
        {
            "title": ["Peat", "Moss", None, "Fen"],
            "authors": [["Ada Quill", "Ben Roe"], "Ada Quill; Ida Fenn", float("nan"), ("Ben Roe",)],
            "year": [2019, "in press", 2020, 2021.0],
            7: [object()] * 4,
        },
        index=pd.Index(["a", "b", "c", "d"], name="id"),
    )
    result = and_pipeline.run("snd", table)
    assert result.mentions.select("mention_id", "name", "year").rows() == [
        *[("a-0", "Ada Quill", 2019), ("a-1", "Ben Roe", 2019), ("b-0", "Ada Quill", None)],
        *[("b-1", "Ida Fenn", None), ("d-0", "Ben Roe", 2021)],
    ]
    assert result.rejects.select("file", "line").rows() == [("the table", 3)]
    assert "1 bad records were left out; see the result's rejects" in result.warnings


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("snd", pl.DataFrame({"title": ["Peat"]})), "^the table: no column of authors"),
        (("snd", pd.DataFrame([[1, 2]], columns=["name", "name"])), "two columns called 'name'"),
        (("snd", [{"title": "Peat"}]), "a dict is no path"),
        (("snd", pl.Series(["a.csv"])), "is no table of papers"),
        ((pl.DataFrame({"title": ["Peat"]}),), "the task comes first"),
    ],
)
def test_refusals(arguments, cause, left_behind):
    with pytest.raises(InputError, match=cause):
        and_pipeline.run(*arguments)
    assert left_behind() == []


@pytest.mark.parametrize("out", [None, "kept"])
def test_a_result_exports(out, left_behind):
    result = pickle.loads(pickle.dumps(and_pipeline.run("snd", pl.read_csv(PAPERS), out=out)))
    for what, to in (("records", "clean"), ("network", "a.csv"), ("vosviewer", "a.json")):
        assert result.export(what, to) == []
    exported = [".clean.and-pipeline-records.json", "a.csv", "a.json", "a.nodes.csv", "clean"]
    assert left_behind() == [*exported, *filter(None, [out])]
    again = and_pipeline.run("snd", "clean/table.parquet", out=None)
    assert again.mentions["name"].n_unique() == len(pl.read_csv("a.nodes.csv")) == len(result.profiles)


def test_a_result_never_exports_a_later_runs_answer(tmp_path):
    first = and_pipeline.run("snd", pl.read_csv(PAPERS), out=tmp_path)
    and_pipeline.run("snd", pl.read_csv(PAPERS).head(3), out=tmp_path)
    with pytest.raises(InputError, match="another run has replaced"):
        first.export("network", tmp_path / "a.gexf")


def test_the_summary_is_short_and_shows_text_as_text(of_file):
    top = of_file.profiles["name"][0]
    assert [top in text and len(text) < 1500 for text in (repr(of_file), of_file._repr_html_())] == [True, True]
    shown = and_pipeline.run("snd", pl.DataFrame({"title": ["Peat"], "name": ["<img src=x onerror=go> Quill"]}))
    assert "&lt;img" in shown._repr_html_()
    assert "<img" not in shown._repr_html_()
