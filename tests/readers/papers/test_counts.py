import json

import polars as pl
import pytest

WARNING = "citation counts that are not plainly whole numbers"


def table_of(*counts, header="Times Cited"):
    rows = [f'p{n}\tStudy {n} of tides\tAda Quill\t"{count}"' for n, count in enumerate(counts)]
    return "\n".join([f"id\ttitle\tauthors\t{header}", *rows, ""])


def counts_of(corpus):
    return corpus.papers["citations"].to_list()


def warned(corpus):
    return [warning for warning in corpus.warnings if WARNING in warning]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (["0", "", "NA", " 12 ", "007", "'12", "１２"], [0, None, None, 12, 7, 12, 12]),
        (["12.0", "0.0", "1234.00", "1,234.00", "1,234"], [12, 0, 1234, 1234, 1234]),
        (["12,0", "1.234,00", "1.234", "1.234.567"], [12, 1234, 1234, 1_234_567]),
        (["1 234", "1\u202f234", "1\xa0234,0", "1'234", "1’234"], [1234] * 5),
        (["1.234E+03", "1,20E+01", "0.00E+00", "1.001E+03"], [1234, 12, 0, 1001]),
        (["7", "1,000", "12,345"], [7, 1000, 12345]),
        (["7", "1.000"], [7, 1000]),
        (["1,234"], [1234]),
        (["0.000", "1234.000"], [0, 1234]),
    ],
)
def test_counts_are_read_as_spreadsheets_write_them(read, written, meant):
    corpus = read(table_of(*written))
    assert (counts_of(corpus), warned(corpus)) == (meant, [])


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (["3", "12.5", "-1", "many", "1.2k", "1.23E+03", "12,34,5", "9" * 30, "1-2", "5%"], [3] + [None] * 9),
        (["12.000", "3.000"], [None, None]),
        (["12,000", "3,000"], [None, None]),
        (["0.000", "12.000"], [0, None]),
        (["2", "0.75", "1.234"], [2, None, None]),
        (["2", "0,750", "1,234"], [2, None, None]),
        (["2", "1,234", "1.234"], [2, None, None]),
        (["31234567 29876543", "31234567"], [None, None]),
    ],
)
def test_what_may_mean_something_else_is_left_out_with_a_warning(read, written, meant):
    corpus = read(table_of(*written))
    [warning] = warned(corpus)
    first = meant.index(None)
    assert (counts_of(corpus), f"{written[first]!r} in line {first + 2}" in warning) == (meant, True)


def test_one_files_decimal_point_says_nothing_of_anothers(read):
    other = table_of("2", "1.234").replace("\np", "\nq").replace("tides", "shores")
    assert counts_of(read(table_of("12.0"), other)) == [12, 2, 1234]


def test_a_typed_fraction_or_a_list_is_no_count(read, tmp_path):
    rows = [
        {"title": f"Study {n}", "authors": "Ada Quill", "citations": c} for n, c in enumerate([2, 12.0, 1.234, [7]])
    ]
    assert counts_of(read("\n".join(map(json.dumps, rows)))) == [2, 12, None, None]
    pl.DataFrame(rows[1:3]).cast({"citations": pl.Decimal(9, 3)}).write_parquet(tmp_path / "decimal.parquet")
    assert counts_of(read(tmp_path / "decimal.parquet")) == [12, None]


@pytest.mark.parametrize("header", ["citations", "Cited by", "cited_by_count", "Citation Count"])
def test_usual_headers_are_known(read, header):
    assert counts_of(read(table_of("5", header=header))) == [5]


def test_any_other_header_can_be_named(read):
    table = table_of("5", header="Zitate")
    assert (counts_of(read(table)), counts_of(read(table, columns={"citations": "Zitate"}))) == ([None], [5])


def test_duplicates_take_the_highest_count_in_any_order(read):
    files = [table_of(count) for count in ("9", "", "10")]
    assert counts_of(read(*files)) == counts_of(read(*reversed(files))) == [10]


@pytest.mark.parametrize(
    ("counts", "meant", "warnings"), [("4,4", 4, 0), (",4", 4, 0), ("9,9,10,10", 10, 0), ("4,250", None, 1)]
)
def test_in_a_row_per_mention_a_count_must_be_the_papers(read, counts, meant, warnings):
    rows = zip(["Ada Quill", "Ben Roe"] * 2, counts.split(","), strict=False)
    corpus = read("paper_id,title,name,citations\n" + "".join(f"p,Tides,{name},{count}\n" for name, count in rows))
    assert (counts_of(corpus), len(warned(corpus)), corpus.names) == ([meant], warnings, ["Ada Quill", "Ben Roe"])
