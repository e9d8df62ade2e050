"""The ids that IND says to merge and to split."""

import polars as pl
import pytest

import and_pipeline
from and_pipeline.results.writing.id_fixes import fixes_file
from and_pipeline.store.schemas.profiles import FIXES
from tests.paths import TESTS
from tests.resolver.profiles.careers import by_id, ids, papers_of, write_folder, write_table

ORCID, OTHER_ORCID = "0000-0002-1825-0097", "0000-0001-5109-3700"
REEF, GRAPH = papers_of("reef", range(8), "007"), papers_of("graph", range(8), "G")
SPREAD = papers_of("reef", [8, 9], "=R2") + papers_of("reef", [10], "R3", name="W. Li")
MIXED = papers_of("heart", range(3), "G")


@pytest.fixture
def audit(tmp_path):
    def likely_fixes(papers, **options):
        and_pipeline.run("ind", write_table(tmp_path / "papers.csv", papers), out=tmp_path / "out", **options)
        return FIXES.read(fixes_file(tmp_path / "out")).filter(pl.col("probability") >= 0.5)

    return likely_fixes


@pytest.mark.parametrize("settings", [{}, {"cluster.collective": False}, {"block.partition_mentions": 1}])
def test_a_person_with_three_ids_and_an_id_with_two_people(audit, tmp_path, settings):
    fixes = audit(REEF + GRAPH + SPREAD + MIXED, settings=settings)
    assert sorted(fixes["action", "author_ids", "mentions", "names"].rows()) == [
        ("merge", ["007", "=R2", "R3"], [], ["Wei Li", "Wei Li", "W. Li"]),
        ("split", ["G"], ["heart0-0", "heart1-0", "heart2-0"], ["Wei Li"]),
    ]
    reasons = dict(fixes["action", "reasons"].rows())
    assert reasons["merge"][0] == "shared co-authors: Orsolya Brankovar, Tobiah Quennell"
    assert "R3 has 1 paper, 2014, at Marine Ecology Station, Port Ellery" in reasons["merge"]
    assert reasons["split"][-2:] == [
        "take out 3 papers, 2010 to 2012, at Cardiology Clinic, Saint Odile Hospital",
        "the owner has 8 papers, 2010 to 2015, at School of Mathematics, Karsten University",
    ]
    written = pl.read_csv(tmp_path / "out/id_fixes.csv")
    assert written.columns == ["action", "author_ids", "mentions", "probability", "names", "reasons"]
    assert written["probability"].is_sorted(descending=True)
    assert "007 | =R2 | R3" in written["author_ids"]
    profiles = pl.read_parquet(tmp_path / "out/profiles.parquet").filter(pl.col("papers") > 2)
    assert profiles["profile_id", "papers_low", "papers_high"].rows() == [("G", 8, 11), ("007", 8, 11)]


def test_the_command_tells_of_them_and_another_task_takes_the_file_away(tmp_path, cli):
    table = write_table(tmp_path / "papers.csv", REEF + GRAPH + SPREAD + MIXED)
    told = cli("run", "ind", table, "--out", "out", cwd=tmp_path).stdout
    assert "3 to merge into 1, and 1 to split" in told
    assert "id_fixes.csv" in told
    and_pipeline.run("snd", table, out=tmp_path / "out")
    assert not (tmp_path / "out/id_fixes.csv").exists()


def test_sound_ids_give_a_header_alone(audit, tmp_path):
    audit(REEF + GRAPH)
    assert (tmp_path / "out/id_fixes.csv").read_text("utf-8-sig").splitlines() == [",".join(FIXES.columns)]


def test_two_authors_of_one_paper_and_two_orcids_are_never_merged(audit):
    (both,) = papers_of("graph", [8], "G")
    both["authors"].append({"name": "Wei Li", "author_id": "G2"})
    twins = papers_of("reef", range(4), "R", orcid=ORCID) + papers_of("reef", range(4, 8), "R2", orcid=OTHER_ORCID)
    assert audit([*twins, *GRAPH, both, *papers_of("graph", [9, 10], "G2")]).filter(action="merge").is_empty()


def test_one_orcid_merges_two_ids(audit):
    fixes = audit(papers_of("reef", range(4), "R", orcid=ORCID) + papers_of("heart", range(2), "H", orcid=ORCID))
    assert fixes.select("author_ids", "probability", pl.col("reasons").list.first()).rows() == [
        (["R", "H"], 1, "same ORCID")
    ]


def test_two_orcids_split_an_id_even_if_neither_is_the_commoner(audit):
    fixes = audit(papers_of("reef", [0], "R", orcid=ORCID) + papers_of("reef", [1], "R", orcid=OTHER_ORCID))
    assert fixes.select("action", "probability", pl.col("mentions").list.len()).rows() == [("split", 1, 1)]


def test_a_stray_paper_is_taken_out_and_merges_nothing(audit):
    fixes = audit(REEF + GRAPH + papers_of("graph", [8], "007"))
    assert fixes["action", "author_ids", "mentions"].rows() == [("split", ["007"], ["graph8-0"])]
    assert "fits profile G better" in fixes["reasons"][0]


def test_some_mention_stays_where_no_two_fit_each_other(audit):
    people = {"reef": "Ada Moss", "graph": "Ugo Farrante", "heart": "Wei Li"}
    fixes = audit([papers_of(career, [0], "X", name=name)[0] for career, name in people.items()])
    assert fixes["mentions"].list.len().sum() == 2


def test_an_old_model_gives_the_splits(audit):
    fixes = audit(REEF + SPREAD + papers_of("heart", [0], "007", name="Wen Li"), model=TESTS / "stored/923e677/run")
    assert fixes["action", "mentions"].rows() == [("split", ["heart0-0"])]


def test_the_profiles_of_a_task_are_fixed_too(tmp_path):
    profiles = {"R": ids(REEF[:5]), "R2": ids(REEF[5:]), "G": ids(GRAPH + MIXED)}
    listed = {author: {"name": "wei_li", "papers": papers} for author, papers in profiles.items()}
    folder = write_folder(tmp_path / "in", ind_valid_author=listed, pid_to_info_all=by_id(REEF + GRAPH + MIXED))
    and_pipeline.run("ind", folder, out=tmp_path / "out")
    fixes = pl.read_csv(tmp_path / "out/id_fixes.csv").filter(pl.col("probability") >= 0.5)
    assert sorted(fixes["action", "author_ids"].rows()) == [("merge", "R | R2"), ("split", "G")]
