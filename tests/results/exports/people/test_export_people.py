import json
import shutil

import fastexcel
import polars as pl
import pytest
from xlsxwriter import Workbook

from and_pipeline.registry import Correction, open_registry
from and_pipeline.results.answer.in_memory import HeldRun
from and_pipeline.results.exports.people import choosing, exporting
from and_pipeline.results.people.papers import papers_of_profiles
from tests.paths import ROOT
from tests.registry.library import add_staff, paper, update, write_papers

HEADER = "author_id,name,Department,=Role"
STAFF = "007,Mara Telvane,Ice,=1+1", "B,Mara Telvane,Ice; Law,", "s3,Nobody Else,,"
PAPERS = [
    paper(f"{who}{n}", author_id=author_id, year=2020 + n % 2, citations=n + 1)
    for who, author_id, count in (("a", "007", 4), ("b", "B", 3), ("c", "C", 2))
    for n in range(count)
]
TOTALS = ["people", "departments", "years", "people_by_year", "departments_by_year"]


@pytest.fixture(scope="module")
def pristine(tmp_path_factory):
    folder = tmp_path_factory.mktemp("people") / "registry"
    update(folder, PAPERS, author_ids=True)
    add_staff(folder, *STAFF, header=HEADER)
    return folder


@pytest.fixture
def export(pristine, tmp_path, command):
    shutil.copytree(pristine, tmp_path / "registry")

    def run(to, *options, status=0):
        ended, printed = command("export", "people", "--registry", "registry", "--to", to, *options)
        assert ended == status, printed
        return " ".join(printed.split())

    return run


def read(path):
    return pl.read_csv(path, infer_schema=False)


def files(folder):
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in folder.rglob("[!.]*.*")}


def test_a_folder_has_the_totals_and_a_sheet_for_everybody_on_the_list(export, tmp_path):
    told = export("report")
    assert "3 people on the staff list: 7 papers" in told and "Without papers: Nobody Else (0 candidates)" in told
    people = read(tmp_path / "report/people.csv")
    assert people["profile_id", "department", "papers", "citations", "h_index", "sheet", "'=Role"].rows() == [
        ("007", "Ice", "4", "10", "2", "sheets/mara-telvane-007.csv", "'=1+1"),
        ("B", "Ice; Law", "3", "6", "2", "sheets/mara-telvane-b.csv", None),
        ("s3", "(none)", "0", "0", "0", "sheets/nobody-else-s3.csv", None),
    ]
    assert files(tmp_path / "report").keys() == {*people["sheet"], *(f"{name}.csv" for name in TOTALS)}
    sheet = read(tmp_path / "report" / people["sheet"][0]).filter(status="listed")
    assert sorted(sheet["paper_id", "profile_id", "person"].rows()) == [
        (f"a{n}", "007", "Mara Telvane") for n in range(4)
    ]


def test_a_persons_papers_come_before_those_that_may_be_missing(export, tmp_path, monkeypatch):
    def with_a_likely_one(answer, ids):
        held = papers_of_profiles(answer, ids).filter("is_held")
        other = held.filter(paper_id="b0").with_columns(is_held=False)
        return pl.concat([*(other.with_columns(profile_id=pl.lit(each)) for each in ("007", "s3")), held])

    monkeypatch.setattr(exporting, "papers_of_profiles", with_a_likely_one)
    assert "Nobody Else (1 candidate)" in export("all.csv")
    sheets = read(tmp_path / "all.csv")
    assert sheets["status"].to_list() == [*["listed"] * 4, "possible", *["listed"] * 3, "possible"]
    assert read(tmp_path / "all.people.csv")["possibly_missing"].to_list() == ["1", "0", "1"]


def test_a_workbook_has_the_same_with_the_totals_first(export, tmp_path):
    export("report.xlsx")
    book = fastexcel.read_excel(tmp_path / "report.xlsx")
    tabs = ["Mara Telvane", "Mara Telvane (2)", "Nobody Else"]
    assert book.sheet_names == [*TOTALS, *tabs]
    people = book.load_sheet("people").to_polars()
    assert people["profile_id", "papers", "=Role"].row(0) == ("007", 4, "=1+1") and people["sheet"].to_list() == tabs
    assert set(book.load_sheet(tabs[1]).to_polars()["profile_id"]) == {"B"}


def test_the_sheets_of_an_earlier_export_go_and_the_users_own_files_stay(export, tmp_path):
    export("report")
    (tmp_path / "report/sheets/notes.txt").write_text("mine")
    export("report", "--profile", "C")
    assert [name for name in sorted(files(tmp_path / "report")) if "/" in name] == [
        "sheets/mara-telvane-c.csv",
        "sheets/notes.txt",
    ]


@pytest.mark.parametrize("options", [[], ["--profile", "C"]], ids=["to be replaced", "to be deleted"])
@pytest.mark.parametrize(("to", "sheet"), [("out", "out/sheets/mara-telvane-b.csv"), ("out/a.csv", "out/a.csv")])
def test_one_answer_in_a_sheet_stops_the_export_before_anything_changes(export, tmp_path, to, sheet, options):
    export(to)
    export(to)
    read(tmp_path / sheet).with_columns(answer=pl.lit("no")).write_csv(tmp_path / sheet)
    before = files(tmp_path / "out")
    assert "would be lost" in export(to, *options, status=2)
    assert files(tmp_path / "out") == before


def test_an_answer_on_any_tab_keeps_a_workbook(export, tmp_path):
    export("a.xlsx")
    export("a.xlsx")
    tabs = pl.read_excel(tmp_path / "a.xlsx", sheet_id=0, raise_if_empty=False, drop_empty_cols=False)
    tabs["Mara Telvane (2)"] = tabs["Mara Telvane (2)"].with_columns(answer=pl.lit("no"))
    with Workbook(tmp_path / "a.xlsx") as book:
        for name, table in tabs.items():
            table.write_excel(book, name)
    assert "answers have been filled in" in export("a.xlsx", status=2)


def test_a_file_of_the_users_with_the_name_of_a_table_is_kept(export, tmp_path):
    (tmp_path / "out").mkdir()
    for to, name in (("out", "people.csv"), ("out/a.csv", "a.years.csv")):
        (tmp_path / "out" / name).write_text("mine")
        assert "was not written by and-pipeline" in export(to, status=2)
    assert set(files(tmp_path / "out").values()) == {b"mine"}


@pytest.mark.parametrize(
    ("to", "options", "told"),
    [
        ("a.xls", [], "must end in .xlsx or .csv"),
        ("registry/profiles.csv", [], "belongs to the registry"),
        ("a", ["--profile", "Mara"], "there is no profile 'Mara'"),
        ("a", ["--min-papers", "5"], "there is nobody on the staff list with at least 5 papers"),
        ("a", ["--department", "Lab"], "its other columns are Department, =Role"),
    ],
)
def test_what_cannot_be_done_is_refused_and_writes_nothing(export, tmp_path, to, options, told):
    assert told in export(to, *options, status=2)
    assert [path.name for path in tmp_path.iterdir()] == ["registry"]


def test_two_entries_that_were_merged_are_one_person_in_both_departments(export, tmp_path):
    open_registry(tmp_path / "registry").correct(Correction("merge", profiles=["007", "B"]))
    export("a", "--profile", "B", "--profile", "007")
    assert read(tmp_path / "a/people.csv")["profile_id", "department", "papers"].rows() == [("007", "Ice; Law", "7")]


def test_a_list_without_any_papers_gets_empty_sheets(succeed, tmp_path):
    add_staff(tmp_path / "empty", *STAFF, header=HEADER)
    assert "0 papers" in succeed("export", "people", "--registry", "empty", "--to", "a.xlsx")


def test_without_a_staff_list_the_most_prolific_get_sheets(succeed, tmp_path, monkeypatch):
    names = {"a": "Ada Quill", "b": "Ben Roe", "c": "Ida Fenn"}
    papers = [paper(rows[0]["paper_id"], names[rows[0]["paper_id"][0]]) for rows in PAPERS]
    succeed("run", "snd", write_papers(tmp_path / "papers.csv", papers))
    assert "Sheets of 6 people:" in succeed("export", "people", "--to", "a")
    monkeypatch.setattr(choosing, "_MOST_UNASKED", 3)
    assert "2 people with at least 4 papers" in succeed("export", "people", "--to", "a")
    assert "4 people with at least 3 papers" in succeed("export", "people", "--to", "a", "--min-papers", "3")
    assert sorted(name for name in files(tmp_path / "a") if "/" not in name) == [
        "people.csv",
        "people_by_year.csv",
        "years.csv",
    ]


def test_a_run_that_is_held_in_memory_gives_the_same(succeed, tmp_path):
    succeed("run", "snd", ROOT / "data/scopus.csv", "--out", "run")
    succeed("export", "people", "--out", "run", "--to", "a", "--min-papers", "10")
    with HeldRun.of(tmp_path / "run").as_answer() as answer:
        exporting.export_people(answer, tmp_path / "b", min_papers=10)
        assert not answer.notes()
    assert files(tmp_path / "a") == files(tmp_path / "b") != {}


@pytest.mark.parametrize("task", ["rnd", "ind"])
def test_the_profiles_of_other_tasks_get_sheets_too(succeed, tmp_path, task):
    succeed("run", task, ROOT / "data/sample", "--model", "builtin")
    succeed("export", "people", "--to", "a")
    counts = [
        read(tmp_path / name)["profile_id", "papers"].rows() for name in ("a/people.csv", "artifacts/profiles.csv")
    ]
    assert counts[0] == counts[1] != []


def test_answers_are_kept_in_what_a_killed_export_left(export, tmp_path):
    export("a")
    listing, sheet = tmp_path / "a/.and-pipeline-people.json", tmp_path / "a/sheets/mara-telvane-b.csv"
    listed = json.loads(listing.read_text())
    listing.write_text(json.dumps(listed | {"files": dict.fromkeys(listed["files"])}))
    read(sheet).with_columns(answer=pl.lit("no")).write_csv(sheet)
    assert "answers have been filled in" in export("a", status=2)
