"""The staff list as evidence for the resolver."""

import polars as pl
import pytest

import and_pipeline
from and_pipeline import InputError
from and_pipeline.registry import Correction, open_registry
from tests.made_up import career, write_table
from tests.paths import ROOT
from tests.registry.library import add_staff, ids, paper, table, update
from tests.resolver.test_namesakes import LABS


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "registry"


def namesakes(folder, *sizes, orgs):
    """A Wei Zhang for each size, with a team of their own."""
    papers = [
        each
        for size, (subject, team, _), org in zip(sizes, LABS, orgs, strict=False)
        for each in career(*["Wei Zhang"] * size, subject=subject, team=team, org=org)
    ]
    return write_table(folder.with_name("papers.csv"), papers)


def papers_of(folder, person):
    return sorted(int(mention[1:-2]) for mention, profile in ids(folder).items() if profile == person)


def confidences(folder, person):
    return table(folder, "mentions").filter(profile_id=person)["confidence"].cast(float)


def test_a_bare_export_gives_the_listed_their_papers_and_a_common_name_is_less_sure(folder):
    add_staff(
        folder, "s1,Wei Zhang,,Portside University,", "s2,Jiahui Tang,,,", source=namesakes(folder, 4, orgs=[None])
    )
    for _ in range(2):
        assert papers_of(folder, "s1") == papers_of(folder, "s2") == [0, 1, 2, 3]
        assert confidences(folder, "s1").max() < confidences(folder, "s2").min() < 1
        assert table(folder, "redirects").is_empty() and table(folder, "changes").is_empty()
        assert update(folder, recluster=True).facts["moved"] == 0


def test_a_later_paper_is_no_surer_theirs_than_they_were_found(folder):
    add_staff(folder, "s1,Wei Zhang,,,", source=namesakes(folder, 3, orgs=[None]))
    surest = confidences(folder, "s1").max()
    update(folder, namesakes(folder, 4, orgs=[None]))
    assert papers_of(folder, "s1") == [0, 1, 2, 3] and confidences(folder, "s1").max() == surest


def test_the_affiliation_picks_one_of_the_namesakes_however_prolific_the_others(folder):
    orgs = [org for _, _, org in LABS]
    add_staff(folder, f"s1,Wei Zhang,,{orgs[1]},", source=namesakes(folder, 4, 2, 3, orgs=orgs))
    assert papers_of(folder, "s1") == [4, 5]


def test_whoever_got_no_papers_is_named_with_their_candidates_and_a_sheet_settles_it(folder, succeed):
    done = add_staff(folder, "s1,Wei Zhang,,,", "s2,Ada Quill,,,", source=namesakes(folder, 3, 3, 3, orgs=[None] * 3))
    first, zhang, quill = next(each for each in done.warnings if "staff list" in each).splitlines()
    assert first.startswith("2 people on the staff list got no papers")
    assert zhang.startswith("  s1, Wei Zhang: perhaps zhang_wei-") and zhang.count("(3 papers, ") == 3
    assert quill == "  s2, Ada Quill: no author fits"

    succeed("export", "people", "--registry", folder, "--to", "sheets.csv")
    sheet = pl.read_csv("sheets.csv")
    assert sheet["status"].to_list() == ["possible"] * 9 and sheet["probability"].max() < 0.5
    sheet.filter(paper_id="p4").with_columns(answer=pl.lit("yes")).write_csv("back.csv")
    succeed("correct", "apply", "back.csv", "--registry", folder)
    assert set(and_pipeline.find("Wei Zhang", registry=folder)["paper_id"].head(3)) == {"p3", "p4", "p5"}
    update(folder, recluster=True)
    assert papers_of(folder, "s1") == [3, 4, 5]


def test_two_listed_people_whom_nothing_tells_apart_take_nothing(folder):
    add_staff(folder, "s1,Mara Telvane,,,", "s2,Mara Telvane,,,", source=[paper("a0"), paper("a1")])
    assert not {"s1", "s2"} & set(ids(folder).values())
    assert and_pipeline.find("s1", registry=folder)["probability"].max() <= 0.5
    with pytest.raises(InputError, match="give the id of one: s1, s2"):
        and_pipeline.find("Mara Telvane", registry=folder)


def test_the_first_paper_of_a_listed_namesake_does_not_stay_with_the_other(folder):
    add_staff(
        folder,
        "s1,Mara Telvane,,Polar Institute,",
        "s2,Mara Telvane,,Computing Lab,",
        source=[paper("a0"), paper("a1")],
    )
    update(folder, [paper("b0")])
    assert [ids(folder)[each] for each in ("a0-0", "a1-0", "b0-0")] == ["s1", "s1", "s2"]


def test_a_paper_that_comes_with_the_list_has_not_moved(folder):
    update(folder, [paper("a0")])
    add_staff(folder, "s1,Mara Telvane,,,", source=[paper("a1")])
    assert ids(folder)["a1-0"] == "s1"
    assert table(folder, "changes").select("mention_id", "profile_id").rows() == [("a0-0", "s1")]


def test_a_listed_author_id_picks_among_namesakes(folder):
    papers = [
        paper(f"{who}{n}", "Wei Wang", author_id=f"5719000000{code}") for code, who in enumerate("ab") for n in range(2)
    ]
    add_staff(folder, "s1,Wei Wang,57190000001", header="author_id,name,Scopus Author ID", source=papers)
    assert sorted(mention for mention, profile in ids(folder).items() if profile == "s1") == ["b0-0", "b1-0"]
    assert confidences(folder, "s1").to_list() == [1, 1]


def test_what_she_has_rejected_is_not_given_to_her_again(folder):
    add_staff(folder, "s1,Mara Telvane,,,", source=[paper("a0"), paper("a1")])
    open_registry(folder).correct(Correction("reject", ["a0-0", "a1-0"], ["s1"]))
    add_staff(folder, "s1,Mara Telvane,,Polar Institute,", recluster=True)
    assert "s1" not in ids(folder).values() and and_pipeline.find("s1", registry=folder).is_empty()


def test_undoing_a_merge_that_she_claimed_by_name_leaves_her_with_her_own_papers(folder):
    update(folder, [paper("a0"), paper("b0", "Mara Oskaly")])
    registry = open_registry(folder)
    registry.correct(Correction("merge", profiles=["oskaly_mara-1", "telvane_mara-1"]))
    add_staff(folder, "s1,Mara Telvane,,Polar Institute,")
    assert ids(folder)["b0-0"] == "s1"
    registry.undo()
    assert (ids(folder)["a0-0"], ids(folder)["b0-0"]) == ("s1", "oskaly_mara-1")


def test_a_sheet_offers_the_papers_that_lie_with_a_namesake(folder):
    update(folder, ROOT / "data/scopus.csv")
    registry = open_registry(folder)
    own = and_pipeline.find("Yan Zhang", papers="2-s2.0-0156", not_papers="2-s2.0-0251", registry=folder)["mention_id"]
    (made,) = registry.correct(Correction("create", own.head(4).to_list()))
    offered = and_pipeline.find(made.result, registry=folder).filter(~pl.col("is_held"))
    chance = dict(offered.select("mention_id", "probability").iter_rows())
    assert min(chance[each] for each in own[4:7]) > max(0.5, chance["2-s2.0-0251-0"])
