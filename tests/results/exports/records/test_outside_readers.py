"""litstudy, metaknowledge and pybibx go by the name string. On our exports they count the people that we count."""

import json
import subprocess
from collections import Counter
from pathlib import Path

import polars as pl
import pytest

import and_pipeline
from tests.paths import ROOT

PYTHON = ROOT / ".venv-readers/bin/python"
pytestmark = pytest.mark.skipif(not PYTHON.exists(), reason="`make test` installs the outside readers")

# Those that the reader takes whole.
REAL = {
    "scopus-2015.csv": ["litstudy:load_scopus_csv", "pybibx:scopus"],
    "scopus-fullnames.csv": ["litstudy:load_scopus_csv", "pybibx:scopus"],
    "scopus-semicolons.csv": ["pybibx:scopus"],
    "psycinfo.ris": ["litstudy:load_ris_file"],
    "bibtex-scopus.bib": ["pybibx:scopus"],
    "bibtex-wos.bib": ["litstudy:load_bibtex", "pybibx:wos"],
    "wos-plain.txt": ["metaknowledge:AF", "metaknowledge:AU"],
    "medline-pubmed.nbib": ["metaknowledge:FAU", "metaknowledge:AU", "pybibx:pubmed"],
}


def counted(cases):
    """For each reader and file: how many papers each name has, the most first."""
    command = [PYTHON, Path(__file__).with_name("outside.py"), *(part for case in cases for part in case)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return [sorted(Counter(name for paper in papers for name in paper).values()) for papers in json.loads(done.stdout)]


def test_on_the_sample_where_they_are_wrong_before(tmp_path):
    sample = ROOT / "data/scopus.csv"
    result = and_pipeline.run("snd", sample, out=None)
    result.export("records", tmp_path)
    readers = ("litstudy:load_scopus_csv", "pybibx:scopus")
    found = counted([(reader, file) for file in (sample, tmp_path / sample.name) for reader in readers])
    ours = sorted(result.profiles["papers"])
    assert [each == ours for each in found] == [False, False, True, True]


def test_on_real_exports(tmp_path, shared):
    settings = {"ingest.merge_duplicates": False}
    result = and_pipeline.run(
        "snd", [next(shared.glob(f"exports*/{name}")) for name in REAL], out=tmp_path, settings=settings
    )
    result.export("records", tmp_path / "new")
    mentions = result.mentions.join(pl.read_parquet(tmp_path / "ingest/papers.parquet"), on="paper_id")
    cases = [(reader, name) for name, readers in REAL.items() for reader in readers]
    found = counted([(reader, tmp_path / "new" / name) for reader, name in cases])
    for (reader, name), theirs in zip(cases, found, strict=True):
        own = mentions.filter(pl.col("source_file").str.ends_with(name))
        assert theirs == sorted(own["profile_id"].value_counts()["count"]), (reader, name)
