import polars as pl
import pytest

from and_pipeline.names.matching.compare import compatible
from and_pipeline.names.parsing.parse import parse_name
from and_pipeline.names.parsing.table import name_table

FILLERS = [".", "-", "_", "--", "FNU", "Fnu", "fnu", "F.N.U.", "LNU", "Lnu.", "NFN", "NLN", "N/A", "n/a", "None"]
FILLERS += ["Unknown", "UNKNOWN", "null", "No Name", "NoLastName", "Not Available", "[Unknown]"]


def paddings(name, filler):
    for a, b in ((name, filler), (filler, name)):
        yield from [(f"{a} {b}", None, None), (f"{a}, {b}", None, None), (f"{a} {b}", a, b), ("", a, b)]


@pytest.mark.parametrize("filler", FILLERS)
@pytest.mark.parametrize("name", ["Kartolo", "Budi", "Eko", "Sri Lestari"])
def test_a_filler_leaves_the_bare_name(name, filler):
    rows = list(paddings(name, filler))
    table = name_table(pl.DataFrame(rows, schema=["name", "given", "family"], orient="row"))
    assert {*table["form"], *(parse_name(*row).form for row in rows)} == {parse_name(name).form}


@pytest.mark.parametrize("name", ["Kartolo", "Budi", "Eko", "Sri Lestari", "Ma'ruf", "周晓兰"])
def test_a_doubled_name_is_the_bare_name(name):
    rows = [row for again in (name, name.upper(), f"{name}.") for row in paddings(name, again)]
    table = name_table(pl.DataFrame(rows, schema=["name", "given", "family"], orient="row"))
    assert {*table["form"], *(parse_name(*row).form for row in rows)} == {parse_name(name).form}


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("Dr. Kartolo Kartolo, PhD", "kartolo,"),
        ("Yang Yang", "yang,yang"),
        ("Wei, Wei", "wei,wei"),
        ("Li Li", "li,li"),
        ("Nguyen Nguyen", "nguyen,nguyen"),
        ("方 方", "fang,fang;;方方"),
        ("Na Li", "li,na"),
        ("Nan Zhou", "zhou,nan"),
        ("Nil Aksoy", "aksoy,nil"),
        ("Eva Null", "null,eva"),
        ("EVA NULL", "null,eva"),
        ("Kartolo, K.", "kartolo,k"),
        ("Lind, N.A.", "lind,n a"),
        ("N. L. N. Rao", "rao,n l n"),
        ("None, J.", "none,j"),
        ("Soto Soto, Elena", "soto soto,elena"),
    ],
)
def test_only_padding_is_dropped(text, form):
    assert parse_name(text).form == form


@pytest.mark.parametrize("other", ["Khalil", "K. Khalil", "Khalil M. Khalil"])
def test_a_name_that_people_bear_twice_reads_both_ways(other):
    assert compatible(parse_name("Khalil Khalil"), parse_name(other))
