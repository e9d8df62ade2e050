import polars as pl
import pytest

from and_pipeline.registry import Correction, open_registry
from and_pipeline.registry.answer import RegistryAnswer
from and_pipeline.resolver.profiles.summary import summarise_profiles
from and_pipeline.results.exports.network.graph import network_of
from and_pipeline.results.lookup.people import look_up
from and_pipeline.results.lookup.text import as_text
from and_pipeline.store.params.schema import Params
from tests.registry.library import update


@pytest.mark.parametrize(
    ("uses", "fullest"),
    [
        ({"Telvane, Mara": 9, "Telvanea, Mara": 1}, "Telvane, Mara"),
        ({"Telvane, Mara": 1, "Telvan, Mara": 1}, "Telvane, Mara"),
        ({"Jan Müller": 9, "Jan Mueller": 1}, "Jan Müller"),
        ({"Mara Telvane": 40, "Mara Telvaneand": 1}, "Mara Telvane"),
        ({"M. Telvane": 40, "Mara Telvane": 1}, "Mara Telvane"),
        ({"Wang, Y": 9, "Wang, Yi": 1}, "Wang, Yi"),
        ({"Mara Telvane": 9, "Mara I Telvane": 1}, "Mara I Telvane"),
        ({"Chris Roe": 9, "Christopher Roe": 1}, "Christopher Roe"),
        ({"王伟": 9, "王伟明": 1}, "王伟明"),
    ],
)
def test_a_profile_has_its_fullest_name_but_not_a_rare_slip(uses, fullest):
    names = pl.DataFrame({"name": [name for name, count in uses.items() for _ in range(count)]})
    mentions = names.with_columns(
        profile_id=pl.lit("a"), paper_id="name", org="name", orcid="name", year=2020, confidence=1.0
    )
    assert summarise_profiles(mentions)["name"].item() == fullest


def test_a_paper_counts_once_after_two_of_its_authors_were_merged(tmp_path):
    papers = "1,Peat,Ada Quill;Ada Fenn;Ben Roe,q;f;r,5\n2,Moss,Ada Fenn;Ben Roe,f;r,1\n3,Fen,Cy Marsh,m,0\n"
    (tmp_path / "a.csv").write_text(f"id,title,authors,author_id,citations\n{papers}")
    update(tmp_path / "library", tmp_path / "a.csv", author_ids=True)
    registry = open_registry(tmp_path / "library")
    registry.correct(Correction("merge", profiles=["q", "f"]))
    answer = RegistryAnswer(registry, Params())
    patched = answer.profiles().collect()
    (tmp_path / "library/profiles.csv").unlink()
    assert answer.profiles().collect().equals(patched)
    assert patched["papers", "citations", "h_index"].rows() == [(2, 6, 1), (2, 6, 1), (1, 0, 0)]

    shown = look_up(answer, "q")
    listed = {paper["mention_id"]: paper["also"] for paper in shown["people"][0]["papers"]}
    assert listed == {"1-0": [{"mention_id": "1-1", "name": "Ada Fenn"}], "2-0": []}
    assert "2 papers, 6 citations, h-index 1" in as_text(shown)
    assert "[also 1-1, as Ada Fenn]" in as_text(shown)

    network = network_of(answer, max_authors=100, min_papers=1)
    assert network.people["papers"].to_list() == [2, 2, 1]
    assert network.links["target", "weight", "fractional_weight"].rows() == [("r", 2, 2.0)]
