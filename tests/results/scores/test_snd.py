import polars as pl
import pytest

from and_pipeline import api
from and_pipeline.errors import InputError
from and_pipeline.store.schemas.evaluation import CONFIDENCE_BANDS, FACETS
from and_pipeline.store.schemas.run import EMBEDDED
from scripts.synthetic import SAMPLE_FOLDER

ORCID = "0000-0002-1825-0097"


def test_facets_and_bands_add_up_to_the_overall_score(tmp_path):
    result = api.run("snd", SAMPLE_FOLDER, out=tmp_path, model="builtin")
    facets = FACETS.read(tmp_path / "evaluate" / "facets.parquet").filter(pl.col("facet") != "missing")
    bands = CONFIDENCE_BANDS.read(tmp_path / "evaluate" / "confidence.parquet")

    def mean(rows, column):
        return (rows[column] * rows["mentions"]).sum() / len(result.mentions)

    assert set(facets["facet"]) == {"block_size", "profile_size", "year", "authors", "name_form"}
    for facet in facets.partition_by("facet"):
        assert mean(facet, "b3_f1") == pytest.approx(result.metrics["b3_f1"], abs=1e-5)
        assert mean(facet, "accuracy") == pytest.approx(mean(bands, "accuracy"), abs=1e-5)
    assert len(pl.read_csv(tmp_path / "evaluate" / "confidence.csv")) == len(bands)


def _papers(path, **columns):
    rows = {
        "paper_id": list("112233"),
        "name": ["Ana Torvel", "Bo Quist"] * 3,
        "title": ["On tides"] * 2 + ["Tidal mills"] * 2 + ["Ebb"] * 2,
    }
    pl.DataFrame(rows | columns).write_csv(path)
    return path


def test_without_ground_truth_the_tables_are_empty(tmp_path):
    api.run("snd", _papers(tmp_path / "papers.csv"), out=tmp_path / "out")
    assert FACETS.read(tmp_path / "out" / "evaluate" / "facets.parquet").is_empty()
    assert CONFIDENCE_BANDS.read(tmp_path / "out" / "evaluate" / "confidence.parquet").is_empty()


def test_warns_when_the_truth_was_also_evidence(tmp_path):
    papers = _papers(tmp_path / "papers.csv", orcid=[ORCID, None] * 3)
    result = api.run("snd", papers, out=tmp_path / "out", settings={"evaluate.truth": "orcid"})
    assert any("evidence.orcid=false" in warning for warning in result.warnings)


def test_a_hidden_attribute_is_as_good_as_absent(tmp_path):
    def embedded(name, settings, **columns):
        api.run("snd", _papers(tmp_path / f"{name}.csv", **columns), out=tmp_path / name, settings=settings)
        return EMBEDDED.read(tmp_path / name / "embed" / "predict-00000.parquet")

    rich = {"affiliation": ["Velm Institute"] * 6, "venue": ["Sea Letters"] * 6, "abstract": ["Water moves."] * 6}
    hidden = embedded("hidden", {"evidence.without": ["org", "venue", "abstract", "org"]}, **rich)
    assert hidden.equals(embedded("absent", {}))
    assert not hidden.equals(embedded("shown", {}, **rich))


def test_an_unknown_attribute_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"evidence\.without.*coauthors"):
        api.run("snd", SAMPLE_FOLDER, out=tmp_path, settings={"evidence.without": "colour"})
