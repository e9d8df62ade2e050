import pytest
import xlsxwriter

from and_pipeline import InputError
from and_pipeline.registry import ContradictionError, Correction, open_registry
from and_pipeline.registry.taking_out import remove, restore
from and_pipeline.store.params.schema import Params
from tests.registry.library import EAGER, ORCIDS, WARY, add_staff, ids, mentions_of, paper, table, update

POLAR, COMPUTING = 's1,Mara Telvane,,"Polar Institute, Norvik",', "s2,Mara Telvane,,Computing Lab,"


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "registry"


def test_a_registry_starts_from_people_without_papers(command, folder):
    folder.with_name("staff.csv").write_text(f"author_id,name,orcid\n007,Mara Telvane,https://orcid.org/{ORCIDS[0]}\n")
    assert command("update", "--people", "staff.csv", "--registry", folder)[0] == 0
    for _ in range(2):
        rows = table(folder, "profiles").select("profile_id", "name", "papers", "orcid").rows()
        assert rows == [("007", "Mara Telvane", "0", ORCIDS[0])]
        update(folder, recluster=True)
    assert "has no papers yet" in command("explain", "007", "--registry", folder)[1]


@pytest.mark.parametrize("list_first", [True, False])
@pytest.mark.parametrize(
    ("entry", "cells", "is_hers"),
    [
        (f"s1,Mara Oskaly,{ORCIDS[0]},,", {"orcid": ORCIDS[0]}, True),
        ("s1,M. Telvane,,,MT@norvik.example", {"email": "mt@norvik.example"}, True),
        (POLAR, {"name": "Telvane, M.", "affiliation": "Dept Ice, Polar Inst, Norway"}, True),
        ("s1,Mara Telvane,,Computing Lab; Polar Institute,", {}, True),
        ("s1,Mara Telvane,,,", {}, True),
        ("s1,Wei Wang,,Medical School,", {"name": "Wei Wang"}, False),
        ("s1,Milo Telvane,,Polar Institute,", {}, False),
        (f"s1,Mara Telvane,{ORCIDS[0]},Polar Institute,", {"orcid": ORCIDS[1]}, False),
        ("s1,Ugo Farrante,,,uf@norvik.example", {"email": "uf@norvik.example"}, False),
    ],
)
def test_papers_find_a_person_by_orcid_email_or_name_and_affiliation(folder, entry, cells, is_hers, list_first):
    steps = [lambda: add_staff(folder, entry), lambda: update(folder, [paper("a0", **cells)])]
    for step in steps if list_first else reversed(steps):
        step()
    for _ in range(2):
        assert (ids(folder)["a0-0"] == "s1") == is_hers
        assert table(folder, "redirects").rows() == [
            ("telvane_mara-1" if "name" not in cells else "telvane_m-1", "s1")
        ] * (is_hers and not list_first)
        update(folder, recluster=True)


def test_the_model_brings_her_other_papers(folder):
    add_staff(folder, f"s1,Mara Telvane,{ORCIDS[0]},,")
    update(folder, [paper("a0", orcid=ORCIDS[0]), paper("a1"), paper("a2")])
    assert {ids(folder)[mention] for mention in mentions_of("a", 0, 1, 2)} == {"s1"}


@pytest.mark.parametrize("list_first", [True, False])
def test_two_namesakes_on_the_list_stay_two_whatever_the_model_thinks(folder, list_first):
    papers = [paper(f"{who}{n}") for who in "ab" for n in range(2)]
    steps = [lambda: add_staff(folder, POLAR, COMPUTING), lambda: update(folder, papers, EAGER)]
    for step in steps if list_first else reversed(steps):
        step()
    for _ in range(2):
        assert [ids(folder)[f"{who}{n}-0"] for who in "ab" for n in range(2)] == ["s1", "s1", "s2", "s2"]
        update(folder, None, EAGER, recluster=True)


def test_a_name_and_affiliation_that_two_people_share_decides_nothing(folder):
    add_staff(folder, POLAR, "s2,Milo Telvane,,Polar Institute,", "s3,Ugo Farrante,,Polar Institute,")
    namesakes = [paper(f"a{n}", "Ugo Farrante", orcid=orcid) for n, orcid in enumerate(ORCIDS, 1)]
    update(folder, [paper("a0", "M. Telvane"), *namesakes], WARY)
    assert not {"s1", "s2", "s3"} & set(ids(folder).values())


def test_a_claim_keeps_corrections_and_the_same_list_again_changes_nothing(folder):
    update(folder, [paper(f"a{n}", orcid=ORCIDS[0]) for n in range(4)])
    registry = open_registry(folder)
    registry.correct(Correction("separate", ["a3-0"]))
    assert "a correction keeps them apart" in add_staff(folder, f"s1,Mara Telvane,{ORCIDS[0]},,").warnings[0]
    revision = registry.revision()
    assert add_staff(folder, f"s1,Mara Telvane,{ORCIDS[0]},,").facts["changed_people"] == 0
    assert registry.revision() == revision
    update(folder, None, EAGER, recluster=True)
    assert [ids(folder)[mention] == "s1" for mention in mentions_of("a", 0, 1, 2, 3)] == [True, True, True, False]
    registry.undo()
    assert ids(folder)["a3-0"] == "s1"


@pytest.mark.parametrize("action", ["exclude", "separate", "create", "assign"])
def test_her_only_paper_can_be_taken_from_her_for_good_and_she_keeps_her_id(folder, action):
    add_staff(folder, POLAR)
    update(folder, [paper("a0"), paper("b0")], WARY)
    registry = open_registry(folder)
    registry.correct(Correction(action, ["a0-0"], [ids(folder)["b0-0"]] * (action == "assign")))
    update(folder, None, EAGER, recluster=True)
    assert table(folder, "profiles").filter(profile_id="s1")["papers"].item() == "0"
    registry.undo()
    assert ids(folder)["a0-0"] == "s1"


def test_people_without_papers_can_be_given_some_merged_and_kept_apart(folder):
    add_staff(folder, "s1,Mara Telvane,,,", "s2,Mara Oskaly,,,", "s3,Mara Telvane,,,")
    update(folder, [paper("a0")])
    registry = open_registry(folder)
    registry.correct(Correction("assign", ["a0-0"], ["s2"]), Correction("apart", profiles=["s2", "s3"]))
    registry.correct(Correction("merge", profiles=["s1", "s2"]))
    with pytest.raises(ContradictionError):
        registry.correct(Correction("merge", profiles=["s3", "s1"]))
    remove(registry, ["a0"])
    assert (registry.current_id("s2"), table(folder, "profiles")["profile_id"].to_list()) == ("s1", ["s1", "s3"])


@pytest.mark.parametrize(
    ("rows", "told"),
    [
        (["s9,Ada Quill,,,", ",Ben Roe,,,"], "line 3: the row has no author_id"),
        (["s9,,,,"], "line 2: the row has no name"),
        (["s9,Ada Quill,12345,,"], "line 2: '12345' is not shaped like an ORCID"),
        (["s9,Ada Quill,0000-0002-1825-0098,,"], "line 2: this is no ORCID"),
        ([f"s8,Ada Quill,{ORCIDS[1]},,", f"s9,Ben Roe,{ORCIDS[1]},,"], "line 3: an earlier row gives this ORCID"),
        (["s9,Ada Quill,,Polar Institute, Norvik,aq@norvik.example"], "line 2: the row has more cells"),
        (["s9,Ada Quill,,Polar Institute, Norvik,"], "line 2: 'Norvik' is no e-mail address"),
        (["s9,Ada Quill,,,", "s9,Ben Roe,,,"], "line 3: s9 is the id of Ada Quill, and cannot pass to Ben Roe"),
        (
            ["s2,Ada Quill,,,", "s1,Pedro Quiroga,,,"],
            "line 3: s1 is the id of Mara Telvane, and cannot pass to Pedro Quiroga",
        ),
        (["s1,Milo Telvane,,,"], "s1 is the id of Mara Telvane, and cannot pass to Milo Telvane"),
        (["s2,Pedro Quiroga,,,office@norvik.example"], "s2 is the id of Ada Quill"),
        ([f"s2,Ada Quill,{ORCIDS[0]},Computing Lab,"], f"s2 has the ORCID {ORCIDS[1]}"),
        ([f"s3,Ada Quill,{ORCIDS[1]},,"], "this is the ORCID of s2"),
        (["brandvold_ilka-1,Ben Roe,,,"], "is the id of Ilka Brandvold"),
        ([f"s1,Mara Telvane,{ORCIDS[1]},,"], f"the papers of s1 carry the ORCID {ORCIDS[0]}"),
    ],
)
def test_one_bad_row_refuses_the_whole_list(folder, rows, told):
    ada = f"s2,Ada Quill,{ORCIDS[1]},,office@norvik.example"
    add_staff(folder, POLAR, ada, source=[paper("a0", "M. Telvane", orcid=ORCIDS[0])])
    revision = open_registry(folder).revision()
    with pytest.raises(InputError, match=rf"staff\.csv: .*{told}".replace("(", r"\(")):
        add_staff(folder, *rows)
    assert open_registry(folder).revision() == revision


def test_a_workbook_with_names_in_parts_is_read(folder):
    with xlsxwriter.Workbook(folder.with_name("staff.xlsx")) as book:
        sheet = book.add_worksheet()
        for line, cells in enumerate([("Staff ID", "First name", "Surname", "E-mail"), (17, "Mara", "Telvane", "")]):
            sheet.write_row(line, 0, cells)
    update(folder, people=str(folder.with_name("staff.xlsx")))
    assert table(folder, "profiles").select("profile_id", "name").rows() == [("17", "Mara Telvane")]


def test_an_initial_on_the_list_does_not_take_two_people_who_come_on_different_days(folder):
    add_staff(folder, "s1,M. Telvane,,Polar Institute,")
    for key, name in (("a0", "Mara Telvane"), ("a1", "Milo Telvane")):
        update(folder, [paper(key, name)])
    for _ in range(2):
        assert ids(folder)["a1-0"] != ids(folder)["a0-0"] == "s1"
        update(folder, recluster=True)


def test_undoing_a_merge_that_she_has_claimed_leaves_her_with_her_own_papers(folder):
    update(folder, [paper("a0", orcid=ORCIDS[0]), paper("b0", "Mara Oskaly")])
    registry = open_registry(folder)
    registry.correct(Correction("merge", profiles=["oskaly_mara-1", "telvane_mara-1"]))
    add_staff(folder, f"s1,Mara Telvane,{ORCIDS[0]},,")
    registry.undo()
    assert (ids(folder)["a0-0"], ids(folder)["b0-0"], registry.current_id("telvane_mara-1")) == (
        "s1",
        "oskaly_mara-1",
        "s1",
    )


@pytest.mark.parametrize("comes_by", ["restoring", "a newer record"])
def test_a_paper_that_comes_to_fit_her_later_is_claimed_too(folder, comes_by):
    update(folder, [paper("a0", orcid=ORCIDS[0] if comes_by == "restoring" else None)])
    if comes_by == "restoring":
        remove(open_registry(folder), ["a0"])
    add_staff(folder, f"s1,Mara Telvane,{ORCIDS[0]},,")
    if comes_by == "restoring":
        restore(open_registry(folder), ["a0"], Params())
    else:
        update(folder, [paper("a0", orcid=ORCIDS[0])])
    assert ids(folder)["a0-0"] == "s1"
