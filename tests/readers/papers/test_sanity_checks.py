import json

import pytest


def papers(count, authors, **fields):
    records = [
        {"title": f"Tides {n}", "authors": authors(n), **{key: value.format(n) for key, value in fields.items()}}
        for n in range(count)
    ]
    return json.dumps(records)


def pair(n):
    return [f"Ada Quill{'a' * n}", f"Ben Roe{'a' * n}"]


@pytest.mark.parametrize(
    "name",
    [
        "Ada Quill; Ben Roe",
        "Ada Quill and Ben Roe",
        "Quill AB, Roe B",
        "Ada QuillBen Roe",
        "Quill A. Roe B. Fenn I.",
        "王晓军 李明 张伟",
    ],
)
def test_a_name_that_holds_several_is_told(read, name):
    (warning,) = read(papers(1, lambda _: [name])).warnings
    assert "input0: a name seems to hold several people" in warning and name in warning


@pytest.mark.parametrize(
    "name",
    [
        "Rincón I., Mateo A.",
        "Roe, Ben, Jr.",
        "María del Carmen de la Fuente y Quill",
        "Ada Quill (North; South, Oslo)",
        "Roe IV, Ben L",
    ],
)
def test_a_long_name_is_not(read, name):
    assert read(papers(1, lambda _: [name])).warnings == []


@pytest.mark.parametrize(
    ("authors", "told"),
    [
        (lambda n: pair(n)[:1], "only one author was found in 20 of 20 papers, such as 'Ada Quill'"),
        (lambda n: [], "no person is named as author in 20 of 20"),
        (lambda n: ["Open Access", *pair(n)], "'Open Access' is an author of 20 of 20"),
    ],
)
def test_what_holds_for_nearly_every_paper_is_told(read, authors, told):
    (warning,) = read(papers(20, authors)).warnings
    assert told in warning
    assert read(papers(20, pair)).warnings == []


@pytest.mark.parametrize(
    "name",
    [
        "Wang Y.",
        "Y.Wang",
        "J. Mistry",
        "रवि शर्मा",
        "Quill, Ada",
        "hai zhao",
        "Oluwaseun Adeyemi",
        "Сергей Иванов",
        "王伟",
        "김민준",
        "Suharto",
    ],
)
def test_a_search_for_one_name_is_no_wrong_column(read, name):
    assert read(papers(20, lambda n: [name, *pair(n)])).warnings == []


@pytest.mark.parametrize(
    "cells",
    [
        ["English", "French", "German"],
        ["China", "France", "Japan"],
        ["All Open Access", "Gold", "Green"],
        ["Journal of Shores", "Spring Issue", "Fall Issue"],
        ["Machine Learning", "Neural Nets", "Random Forests"],
        ["Humans", "Middle Aged", "Young Adult"],
    ],
)
def test_a_column_of_something_else_is(read, cells):
    (warning,) = read(papers(20, lambda n: [cells[0], cells[1 + n % 2]])).warnings
    assert f"{cells[0]!r} is an author of 20 of 20 papers" in warning and "wrong column" in warning


@pytest.mark.parametrize(
    ("column", "value"), [("doi", "https://doi.org/10.5555/t{}"), ("venue", "Journal of Shores {}")]
)
def test_an_unread_column_is_told_and_the_advice_works(read, column, value):
    text = papers(3, pair, extra=value, kind="Journal Article")
    (warning,) = read(text).warnings
    assert value.format(0) in warning and f"ingest.columns.{column}=extra" in warning
    corpus = read(text, columns={column: "extra"})
    assert (corpus.warnings, corpus.papers[column].null_count()) == ([], 0)


@pytest.mark.parametrize(
    ("text", "field"),
    [
        ("TY  - JOUR\nTI  - T\nAU  - Roe, B\nC7  - 10.5555/t\nER  -\n", "C7"),
        ("@article{a, title={T}, author={B Roe}, note={10.5555/t}}", "note"),
        ("<dblp><article key='a'><title>T</title><note>10.5555/t</note></article></dblp>", "note"),
    ],
)
def test_so_is_an_unread_field_of_any_format(read, text, field):
    (warning,) = read(text).warnings
    assert f"{field!r} is not read, but seems to hold DOIs" in warning
