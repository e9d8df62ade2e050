import csv
import io

import pytest
import xlsxwriter

ORCID = "0000-0002-1825-0097"
LINK = f"https://orcid.org/{ORCID}"
COLUMNS = {
    "Title": ["Tides", "Salt"],
    "Author": ["Ada Quill|Roe, Ben", "Zoé Fenn"],
    "Year": ["2019", "2021"],
    "Citation count": ["7", "0"],
    "Open access": ["Open Access", "NOT Open Access"],
    "Work ID": ["W1", "W2"],
    "Source": ["Shores", ""],
    "Author IDs": ["A1|A9999999999", "A3"],
    "ORCID": [f"{LINK}|", ""],
    "Institution": ["North|South", "East|West"],
    "Keyword": ["sea|moon", ""],
}


def table(headers, rows=slice(None), separator=",", **changed):
    columns = [[header, *(COLUMNS | changed)[header][rows]] for header in headers]
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(zip(*columns, strict=True))
    return text.getvalue()


def workbook():
    with xlsxwriter.Workbook(file := io.BytesIO(), {"strings_to_urls": False, "strings_to_numbers": True}) as book:
        sheet = book.add_worksheet()
        for place, (header, cells) in enumerate(COLUMNS.items()):
            sheet.write_column(0, place, [header, *cells])
    return file.getvalue()


@pytest.mark.parametrize("content", [table(COLUMNS), table(COLUMNS, separator=";").encode("cp1252"), workbook()])
def test_the_table_also_as_excel_saves_it(read, content):
    corpus = read(content)
    assert corpus.papers.select("paper_id", "year", "venue", "citations", "keywords").rows() == [
        ("W1", 2019, "Shores", 7, ["sea", "moon"]),
        ("W2", 2021, None, 0, None),
    ]
    # The institutions are those of the whole work, even if there are as many as authors.
    assert corpus.mentions.select("name", "org", "orcid", "source_author_id").rows() == [
        ("Ada Quill", None, None, "A1"),
        ("Roe, Ben", None, None, None),
        ("Zoé Fenn", "East; West", None, "A3"),
    ]
    assert "OpenAlex's own guesses" in corpus.warnings[-1]


@pytest.mark.parametrize("others", [(), ("Year", "Institution"), ("Work ID",), ("Author IDs",), ("Open access",)])
def test_whichever_columns_were_chosen(read, others):
    corpus = read(table(["ORCID", "Author", "Title", *others]))
    assert (corpus.formats, corpus.mentions["orcid"].to_list()) == (["openalex-web-csv"], [None] * 3)


def test_works_of_one_author_each(read):
    corpus = read(table(["Title", "Author", "Open access", "ORCID"], Author=["Ada Quill"] * 2, ORCID=[LINK] * 2))
    assert corpus.mentions["orcid"].to_list() == [None, None]


@pytest.mark.parametrize(
    "text",
    [
        f"work_id,title,author,orcid\nW1,Tides,Ada Quill,{LINK}\nW1,Tides,Ben Roe,\n",
        f"Work ID,Title,Author,ORCID\nW1,Tides,Ada Quill; Ben Roe,{LINK};\n",
        f"Title,Author,ORCID\nTides,Ada Quill|Ben Roe,{ORCID}|\n",
        f"Title,Author,ORCID,Email\nTides,Ada Quill|Ben Roe,{LINK}|,ada@example.org|\n",
    ],
)
def test_a_table_of_ones_own_keeps_its_orcids(read, text):
    corpus = read(text)
    assert (corpus.formats, corpus.mentions["orcid"].to_list()) == (["csv"], [ORCID, None])


WORK = f"""PT J
AU Wei Wang
   Wei Wang
   Roe, Ben
   Ida Fenn
TI Tides
C1 [Wei Wang] North, NO
   [Wei Wang] South, NO
   [Roe, Ben] East; Annex [old], SE
   [Roe, Ben] West
   [Ida Fenn]
RP Ida Fenn (corresponding author), None, None
RI Wei Wang/https://openalex.org/A1, Wei Wang/https://openalex.org/A2, Roe, Ben/https://openalex.org/A3, \
Ida Fenn/https://openalex.org/A9999999999
OI Roe, Ben/{ORCID}
CT 7
ER
"""
OF_WOS = f"PT J\nAU Quill, A\nTI Salt\nCT 12th Meeting on Salt\nOI Quill, Ada/{ORCID}\nUT WOS:1\nER\n"


@pytest.mark.parametrize("header", ["FN OpenAlex\nVR 1.0\n", "FN Clarivate Analytics Web of Science\nVR 1.0\n", ""])
def test_the_text_export_also_when_joined_with_web_of_science(read, header):
    corpus = read(header + WORK + OF_WOS)
    assert corpus.mentions.select("name", "org", "orcid", "source_author_id").rows() == [
        ("Wei Wang", "North, NO", None, "A1"),
        ("Wei Wang", "South, NO", None, "A2"),
        ("Roe, Ben", "East; Annex [old], SE; West", None, "A3"),
        ("Ida Fenn", None, None, None),
        ("Quill, A", None, ORCID, None),
    ]
    assert corpus.papers["citations"].to_list() == [7, None]
    assert "OpenAlex's own guesses" in corpus.warnings[0]


def test_namesakes_get_no_address_that_may_be_the_others(read):
    corpus = read(WORK.replace("   [Wei Wang] South", "   [Wei Wang] Far\n   [Wei Wang] South"))
    assert corpus.mentions["org"].to_list()[:2] == [None, None]


@pytest.mark.parametrize(
    ("fields", "orgs"),
    [
        ("TI T|PY 2019|AU Ada Quill|C1 North|C1 South|AU Ben Roe|AU Ida Fenn|C1 East", ["North; South", None, "East"]),
        ("TI T|PY 2019|AU Ada Quill|AU Ben Roe|C1 North|LA en", [None, "North"]),
        ("AU Ada Quill|C1 North|AU Ben Roe|TI T", ["North", None]),
        ("AU Ada Quill|AU Ben Roe|C1 Read in May|PY 2019|TI T", [None, None]),
        ("TI T|PY 2019|AU Ada Quill|KW sea|C1 Read in May", [None]),
    ],
)
def test_in_ris_an_authors_affiliations_stand_below_the_name(read, fields, orgs):
    lines = [field.replace(" ", "  - ", 1) for field in ["TY JOUR", *fields.split("|"), "ER "]]
    assert read("\n".join(lines)).mentions["org"].to_list() == orgs
