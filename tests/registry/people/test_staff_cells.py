import json
from datetime import date

import polars as pl
import pytest
import xlsxwriter

from and_pipeline import InputError
from and_pipeline.registry import Correction, open_registry
from and_pipeline.registry.answer import RegistryAnswer
from and_pipeline.registry.people.listed_ids import by_listed_ids, ids_in
from and_pipeline.registry.people.staff_cells import cells_of
from and_pipeline.registry.people.staff_file import read_staff
from and_pipeline.registry.storage.mentions import read_mentions
from and_pipeline.registry.taking_out import erase, remove
from and_pipeline.store.params.ingest import IngestParams
from and_pipeline.store.params.schema import Params
from tests.registry.library import add_staff, paper, table, update

ID, OTHER = "57190000001", "7003456700"


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "registry"


def cells(folder):
    return RegistryAnswer(open_registry(folder), Params()).staff().drop("place").rows()


def said(file, **params):
    return cells_of(read_staff(str(file), IngestParams(**params))).drop("place").rows()


def found(folder, blocks=None):
    with open_registry(folder).reading() as database:
        rows = by_listed_ids(database, blocks).join(read_mentions(database, ("number", "mention_id")), on="number")
    return dict(rows.select("mention_id", "person").rows())


def test_a_later_list_replaces_the_cells_of_those_whom_it_names(folder):
    def give(*rows, header="author_id,name,Department,Position"):
        facts = add_staff(folder, *rows, header=header).facts
        return facts["new_people"], facts["changed_people"]

    rows = "s1,Mara Telvane,Ice,Reader", "s1,Mara Telvane,Law,Reader", "s2,Ada Quill,Law,", "s3,Ben Roe,,"
    assert give(*rows) == (3, 0)
    hers = [("s1", "Department", "Ice"), ("s1", "Position", "Reader"), ("s1", "Department", "Law")]
    assert cells(folder) == [*hers, ("s2", "Department", "Law"), ("s3", None, None)]
    revision = open_registry(folder).revision()
    assert (give(*reversed(rows)), open_registry(folder).revision()) == ((0, 0), revision)
    assert give("s1,Mara Telvane,", "s3,Ben Roe,Art", header="author_id,name,Unit") == (0, 2)
    assert cells(folder) == [("s1", None, None), ("s2", "Department", "Law"), ("s3", "Unit", "Art")]


def test_a_workbook_is_read_past_its_cover_and_its_title_rows(tmp_path, caplog):
    header = ("Staff No.", "Staff name", "Title", "", "Scopus\nAuthor ID", "ResearcherID", "Dept", "Since")
    row = (17, "Mara Telvane", "Dr", "stray", int(ID), "A-1234-2008", "Ice\nLaw", date(2020, 1, 2))
    with xlsxwriter.Workbook(tmp_path / "a.xlsx", {"default_date_format": "dd/mm/yyyy"}) as book:
        book.add_worksheet("Cover").write_row(0, 0, ("Title", "Annual report"))
        for tab in map(book.add_worksheet, ("Staff", "Left")):
            for line, values in enumerate([("Our staff",), ("Date:", "May"), (), header, row]):
                tab.write_row(line, 1, values)
    kept = {"Title": "Dr", "Scopus Author ID": ID, "ResearcherID": "A-1234-2008", "Dept": "Ice; Law"}
    assert said(tmp_path / "a.xlsx") == [("17", *cell) for cell in (kept | {"Since": "2020-01-02"}).items()]
    assert "only the tab 'Staff' was read, and not 'Left'" in caplog.text


def test_json_and_parquet_keep_their_headers_too(tmp_path):
    rows = [{"author_id": "s1", "name": "Mara Telvane", "Home Department": ["Ice", "Law"]}]
    (tmp_path / "a.json").write_text(json.dumps(rows))
    pl.DataFrame(rows).write_parquet(tmp_path / "a.parquet")
    assert said(tmp_path / "a.json") == said(tmp_path / "a.parquet") == [("s1", "Home Department", "Ice; Law")]


def test_the_department_is_the_affiliation_only_if_the_user_says_so_and_is_kept_either_way(tmp_path):
    (file := tmp_path / "a.csv").write_text("author_id,name,department\ns1,Mara Telvane,Ice\n")
    for columns, org in (({}, None), ({"affiliation": "department"}, "Ice")):
        assert read_staff(str(file), IngestParams(columns=columns))["org"].to_list() == [org]
        assert said(file, columns=columns) == [("s1", "department", "Ice")]


@pytest.mark.parametrize(
    ("header", "text", "ids"),
    [
        *(
            ("Scopus Author ID", f"{ID}{between}{OTHER}", [ID, OTHER])
            for between in (";", ", ", ",", " and ", "/", " | ")
        ),
        *(("scopus_id", text, [ID]) for text in (f"{ID}.0", f"{ID},00", f"'{ID}", f"AU-ID({ID})", f"SCOPUS_ID:{ID}")),
        *(("ID Scopus", text, [ID]) for text in ("57,190,000,001", "57 190 000 001", "5,7190000001E+10")),
        ("Scopus", f"https://www.scopus.com/authid/detail.uri?origin=x&authorId={ID}&zone=1", [ID]),
        ("Scopus profile", f"https://www.scopus.com/pages/authors/{ID}; {OTHER}", [ID, OTHER]),
        ("Scopus ID 2", "101", ["101"]),
        ("Scopus ID", "not found", []),
        ("Scopus", "12", []),
        ("Scopus citations", ID, []),
        ("Phone", ID, []),
        ("Researcher ID", "17", []),
        (
            "ResearcherID",
            "E-1234-2008; https://www.webofscience.com/wos/author/record/AAB-1234-2020",
            ["e-1234-2008", "aab-1234-2020"],
        ),
        (
            "OpenAlex",
            "https://openalex.org/A5023888391 https://openalex.org/authors/a5000000001",
            ["a5023888391", "a5000000001"],
        ),
        (
            "Dimensions ID",
            "https://app.dimensions.ai/discover/publication?and_facet_researcher=ur.0123.00",
            ["ur.0123.00"],
        ),
        ("DBLP", "https://dblp.org/pid/12/3456-1.html", ["12/3456-1"]),
    ],
)
def test_ids_are_read_as_people_paste_them(header, text, ids):
    assert ids_in(header, text) == ids


def test_an_id_whose_digits_a_spreadsheet_cut_refuses_the_list(folder):
    with pytest.raises(InputError, match=r"line 2: a spreadsheet has cut the digits off the id 5\.719E\+10"):
        add_staff(folder, "s1,Mara Telvane,5.719E+10", header="author_id,name,Scopus ID")


@pytest.mark.parametrize("list_first", [True, False])
def test_a_listed_id_finds_its_mentions_unless_two_people_have_it(folder, list_first):
    given = {"a0": ID, "a1": "A-1234-2008", "a2": ID, "b0": OTHER, "c0": "A5000000001", "c1": "s1"}
    papers = [paper(key, author_id=author_id)[::-1] for key, author_id in given.items()]
    rows = f"s1,Mara Telvane,{ID}; {OTHER},a-1234-2008", f"s2,Mara Telvane,{OTHER},", "A5000000001,Mara Telvane,,"
    steps = [
        lambda: add_staff(folder, *rows, header="Staff ID,name,Scopus ID,ResearcherID"),
        lambda: update(folder, papers),
    ]
    for step in steps if list_first else reversed(steps):
        step()
    remove(open_registry(folder), ["a2"])
    expected = {"a0-1": "s1", "a1-1": "s1", "c0-1": "A5000000001"}
    assert found(folder) == found(folder, pl.Series(["telvane_mara"])) == expected
    assert found(folder, ["brandvold_ilka"]) == {}
    open_registry(folder).correct(Correction("merge", profiles=["s2", "s1"]))
    assert found(folder) == expected | dict.fromkeys(("a0-1", "a1-1", "b0-1"), "s2")


def test_an_erasure_takes_her_cells_and_those_that_name_her_and_her_listed_id_keeps_her_out(folder):
    header, hers = "author_id,name,Department,Scopus ID,Supervisor", f"Zelda Quorn,Xanadu Studies,{ID},"

    def traces():
        content = b"".join(file.read_bytes() for file in folder.rglob("*") if file.is_file())
        return [trace for trace in ("Xanadu", ID, "Zelda") if trace.encode() in content]

    add_staff(folder, f"s1,{hers}", "s2,Ada Quill,Law,,Prof. Zelda Quorn", header=header)
    assert len(traces()) == 3
    erase(open_registry(folder), ["s1"])
    assert (traces(), cells(folder)) == ([], [("s2", "Department", "Law")])
    assert "who were erased" in add_staff(folder, f"s9,{hers}", header=header).warnings[0]
    update(folder, [paper("a0", "Zelda Quorn", author_id=ID)])
    assert (traces(), table(folder, "mentions")["name"].to_list()) == ([], ["Ilka Brandvold"])


def test_an_erasure_spares_a_department_of_his_name_and_a_date_with_his_number(folder):
    add_staff(folder, "17,J. Law,,", "18,Ada Quill,Law,2020-01-17", header="author_id,name,Department,Since")
    erase(open_registry(folder), ["17"])
    assert [value for *_, value in cells(folder)] == ["Law", "2020-01-17"]
