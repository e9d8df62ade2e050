import shutil
from pathlib import Path

import polars as pl
import pytest

import and_pipeline
from and_pipeline.registry import Correction, open_registry
from and_pipeline.registry.answer import RegistryAnswer
from and_pipeline.registry.from_run import registry_from_run
from and_pipeline.registry.taking_out import restore
from and_pipeline.store.params.schema import Params
from tests.registry.library import ids, paper, table, three_namesakes, update, write_papers


def cited(*counts, **fields):
    return [paper(f"a{number}", author_id="A", citations=count, **fields) for number, count in enumerate(counts)]


def impact(folder, profile="A"):
    return pl.read_parquet(folder / "profiles.parquet").filter(profile_id=profile)["citations", "h_index"].row(0)


def assert_as_if_written_afresh(folder):
    patched = [table(folder, name) for name in ("mentions", "profiles")]
    (folder / ".exported.json").unlink()
    open_registry(folder)
    assert [rows.rows() for rows in patched] == [table(folder, name).rows() for name in ("mentions", "profiles")]


@pytest.fixture
def folder(tmp_path):
    update(tmp_path / "registry", [*cited(10, 3, 1), paper("b0", "Ugo Farrante", author_id="B")], author_ids=True)
    return tmp_path / "registry"


def test_a_newer_count_alone_is_taken_and_nothing_else_moves(folder):
    assert (impact(folder), impact(folder, "B")) == ((14, 2), (None, None))
    before, blocks = ids(folder), open_registry(folder).blocks()
    facts = update(folder, cited(12, 3, 4)).facts
    assert (facts["refreshed_papers"], facts["known_papers"], impact(folder)) == (0, 3, (19, 3))
    assert "2 known papers have a new citation count." in facts["told"]
    assert (ids(folder), open_registry(folder).blocks().rows(), len(table(folder, "edits"))) == (
        before,
        blocks.rows(),
        0,
    )
    assert_as_if_written_afresh(folder)
    assert RegistryAnswer(open_registry(folder), Params()).papers().collect()["citations"].to_list() == [12, 3, 4, None]


def test_an_older_file_undoes_nothing_unless_it_overwrites(folder):
    for counts in ((1, 0, 0), (None, None, None)):
        assert "citation" not in update(folder, cited(*counts)).facts["told"]
        assert impact(folder) == (14, 2)
    update(folder, cited(1, 0, None), overwrite=True)
    assert impact(folder) == (1, 1)


def test_a_changed_record_keeps_its_count_and_shows_in_every_mention(folder):
    update(folder, cited(None, year=2021, doi="10.1/melt"))
    assert impact(folder) == (14, 2)
    assert table(folder, "mentions").filter(paper_id="a0")["year", "doi"].rows() == [("2021", "10.1/melt")] * 2
    assert_as_if_written_afresh(folder)


def test_a_copy_under_another_id_brings_its_count(folder):
    update(folder, [[row | {"paper_id": "elsewhere"} for row in cited(50)[0]]])
    assert impact(folder) == (54, 2)


def test_removals_corrections_and_erasure_are_reflected(command, folder):
    assert command("remove", "a0", "--registry", folder)[0] == 0
    assert impact(folder) == (4, 1)
    restore(open_registry(folder), ["a0"], Params())
    open_registry(folder).correct(Correction("assign", ["a1-0"], ["B"]))
    open_registry(folder)
    assert (impact(folder), impact(folder, "B")) == ((11, 1), (3, 1))
    assert_as_if_written_afresh(folder)
    assert command("erase", ids(folder)["a0-1"], "--yes", "--registry", folder)[0] == 0
    assert impact(folder) == (11, 1)


def test_a_run_hands_its_counts_on(tmp_path):
    run = and_pipeline.run("snd", write_papers(tmp_path / "in.csv", cited(10, 3, 1)), out=tmp_path / "run")
    registry_from_run(tmp_path / "run", tmp_path / "registry", Params())
    assert run.profiles["citations"].count() > 0
    assert pl.read_parquet(tmp_path / "registry/profiles.parquet").equals(run.profiles)


@pytest.mark.parametrize("version", [1, 2])
def test_an_upgraded_registry_gets_its_counts_from_the_same_records(tmp_path, version):
    folder = shutil.copytree(Path(__file__).parents[1] / f"format-{version}", tmp_path / "old")
    before = ids(folder)
    facts = update(folder, [[row | {"citations": 2} for row in rows] for rows in three_namesakes()[:5]]).facts
    assert (facts["new_papers"], facts["refreshed_papers"], ids(folder), impact(folder)) == (0, 0, before, (10, 2))
