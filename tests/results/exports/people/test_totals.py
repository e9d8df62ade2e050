import polars as pl
import pytest

from and_pipeline import InputError
from and_pipeline.results.answer.interface import STAFF
from and_pipeline.results.exports.people.totals import totals
from and_pipeline.results.people.departments import department_headers

CELLS = [
    *(("a", 2, "Department", "Ice; Law"), ("a", 3, "Role", "Dean"), ("a", 3, "Role", "Reader")),
    *(("b", 1, "Dept", "Ice"), ("b", 2, "ROLE", "Fellow"), ("b", 4, "Papers", "9")),
    *(("c", 2, "Department", "ICE"), ("d", None, None, None)),
]
# b is twice on p1, and p2, which is a's, may be b's too.
ROWS = [
    *(("a", "p1", 2020, True, 5), ("a", "p2", 2021, True, 2), ("a", "p3", None, True, None)),
    *(("b", "p1", 2020, True, 5), ("b", "p1", 2020, False, 5), ("b", "p2", 2021, False, 2)),
    ("c", "p4", 2021, False, 70),
]


def staff(cells):
    return pl.DataFrame(cells, STAFF, orient="row")


@pytest.fixture(scope="module")
def tables():
    people = pl.DataFrame(
        {"profile_id": list("abcd"), "person": list("ABCD"), "papers_low": 0, "papers_high": 4, "sheet": "s"}
    )
    rows = pl.DataFrame(ROWS, ["profile_id", "paper_id", "year", "is_held", "citations"], orient="row")
    return totals(people, rows, staff(CELLS), ["Department", "Dept"])


def test_everybody_has_a_row_with_the_other_columns_of_the_list(tables):
    assert tables["people"].columns == [
        *["profile_id", "person", "department", "papers", "papers_low", "papers_high", "possibly_missing"],
        *["citations", "h_index", "sheet", "ROLE", "Papers (staff list)"],
    ]
    assert tables["people"].drop("person", "papers_low", "papers_high", "sheet").rows() == [
        ("a", "Ice; Law", 3, 0, 7, 2, "Dean; Reader", None),
        ("b", "Ice", 1, 1, 5, 1, "Fellow", "9"),
        ("c", "Ice", 0, 1, 0, 0, None, None),
        ("d", "(none)", 0, 0, 0, 0, None, None),
    ]


def test_a_paper_counts_once_for_a_department_and_is_not_missing_if_a_colleague_has_it(tables):
    assert tables["departments"].rows() == [("(none)", 1, 0, 0, 0, 0), ("Ice", 3, 3, 1, 7, 2), ("Law", 1, 3, 0, 7, 2)]
    assert tables["departments_by_year"].filter(department="Ice").drop("department").equals(tables["years"])


def test_years_go_in_order_with_the_undated_last(tables):
    assert tables["years"].rows() == [(2020, 1, 0, 5, 1), (2021, 1, 1, 2, 1), (None, 1, 0, None, None)]
    assert tables["people_by_year"].filter(profile_id="b")["year", "papers", "possibly_missing"].rows() == [
        (2020, 1, 0),
        (2021, 0, 1),
    ]


@pytest.mark.parametrize(
    ("headers", "column", "chosen"),
    [
        (["Faculty", "Dept.", "Second department", "Head of department"], None, ["Dept.", "Second department"]),
        (["Faculty", "School name"], None, ["School name"]),
        (["Faculty", "Department"], "faculty", ["Faculty"]),
        (["Role"], None, []),
    ],
)
def test_the_department_is_the_smallest_unit_or_the_column_that_is_named(headers, column, chosen):
    assert department_headers(staff([("a", 0, header, "x") for header in headers]), column) == chosen


def test_an_unknown_column_is_refused_with_those_that_there_are():
    with pytest.raises(InputError, match="a column 'Lab'; its other columns are Department, Role"):
        department_headers(staff(CELLS), "Lab")
