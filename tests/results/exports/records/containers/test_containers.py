import codecs
import io
import zipfile

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlsxwriter

from and_pipeline.results.exports.records.exporting import export_records
from tests.results.exports.given import exported, given_run

OLD = "title;authors\r\nTörv;Jürgen Müller\r\nMoss;J. Mueller\r\n"
NEW = OLD.replace("J. Mueller", "Jürgen Müller")


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (b"", "cp1252"),
    ],
)
def test_the_encoding_stays(tmp_path, mark, encoding):
    assert exported(tmp_path, "a.csv", mark + OLD.encode(encoding), "mm") == mark + NEW.encode(encoding)


def test_a_code_page_that_the_run_was_told_is_remembered(tmp_path):
    old = "title,authors\nТорф,Иван Петров\nМох,И. Петров\n"
    new = exported(tmp_path, "a.csv", old.encode("cp1251"), "pp", **{"ingest.encoding": "cp1251"})
    assert new.decode("cp1251") == old.replace("И. ", "Иван ")


@pytest.mark.parametrize(
    ("encoding", "full", "short"), [("cp1250", "Jiří Dvořák", "J. Dvořák"), ("cp1251", "Иван Петров", "И. Петров")]
)
def test_a_code_page_that_was_told_from_the_text_stays(tmp_path, encoding, full, short):
    old = f"title,authors\r\nPeat,{full}\r\nMoss,{short}\r\n"
    assert exported(tmp_path, "a.csv", old.encode(encoding), "pp") == old.replace(short, full).encode(encoding)


def test_a_letter_that_the_code_page_lacks_is_romanised(tmp_path):
    files = {"a.csv": "title,authors\nPeat,Łukasz Nowak\n", "b.csv": "title,authors\nTörv,L. Nowak\n".encode("cp1252")}
    export_records(given_run(tmp_path, files, "nn"), tmp_path / "new")
    assert (tmp_path / "new/b.csv").read_text("cp1252") == "title,authors\nTörv,Lukasz Nowak\n"


def test_joined_files_and_stray_quotes(tmp_path):
    old = '\ufefftitle,authors\rPeat,Ada Quill\r\ufefftitle,authors\r"Moss" at 5",A. Quill\rFen, "A. Quill"'
    assert exported(tmp_path, "a.csv", old, "qqq") == old.replace("A. Quill", "Ada Quill")


@pytest.mark.parametrize("title", ['"Peat, ""wet"",\r\nand dry"', '"Peat, "wet" and dry"', ' ""'])
def test_a_cell_is_found_behind_separators_and_line_ends_in_quotes(tmp_path, title):
    old = f'title,authors,year\r\nMoss,"Quill, Ada",2019\r\n{title},"Quill, A.",2020\r\n'
    assert exported(tmp_path, "a.csv", old, "qq") == old.replace("Quill, A.", "Quill, Ada")


def test_parquet_keeps_its_schema_and_its_other_cells(tmp_path):
    def table(second):
        authors = [[{"name": "Ada Quill", "rank": 1}], None, [{"name": second, "rank": 2}]]
        return pa.table({"title": ["Peat", None, "Moss"], "authors": authors}, metadata={"made by": "me"})

    old = io.BytesIO()
    pq.write_table(table("A. Quill"), old)
    new = pq.read_table(io.BytesIO(exported(tmp_path, "a.parquet", old.getvalue(), "qq")))
    assert new.to_pylist() == table("Ada Quill").to_pylist()
    assert new.schema.equals(pq.read_schema(old), check_metadata=True)


def test_a_categorical_column_may_grow(tmp_path):
    names = pa.array(["Wei Wang"] * 200).dictionary_encode().cast(pa.dictionary(pa.int8(), pa.string()))
    old = io.BytesIO()
    pq.write_table(pa.table({"title": [f"Paper {n}" for n in range(200)], "authors": names}), old)
    new = exported(tmp_path, "a.parquet", old.getvalue(), map(str, range(200)))
    assert pl.read_parquet(new)["authors"].n_unique() == 200


def workbook():
    written = io.BytesIO()
    with xlsxwriter.Workbook(written) as book:
        book.add_worksheet("Notes").write("A1", "Wei Wang")
        for name, title in (("First", "Peat"), ("Second", "Moss")):
            sheet = book.add_worksheet(name)
            sheet.write_row("B3", ["title", "authors", "editor", "sum"])
            sheet.write_row("B4", [title, "Wei Wang", "Wei Wang", "=1+1"], book.add_format({"bold": True}))
    return written.getvalue()


def test_a_workbook_changes_in_its_author_cells_alone(tmp_path):
    old = workbook()
    new = exported(tmp_path, "a.xlsx", old, "ab")
    assert pl.read_excel(new, sheet_name="Second").row(0)[:3] == ("Moss", "Wei Wang-b", "Wei Wang")
    before, after = (zipfile.ZipFile(io.BytesIO(content)) for content in (old, new))
    assert [name for name in before.namelist() if before.read(name) != after.read(name)] == ["xl/worksheets/sheet3.xml"]
    assert b"<f>1+1</f>" in after.read("xl/worksheets/sheet3.xml")
