import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from and_pipeline.names.matching.compare import compare
from and_pipeline.names.name import from_form
from and_pipeline.names.parsing.parse import parse_name, split_name
from tests.names.strategies import written_names


@pytest.mark.parametrize(
    ("spellings", "family", "first", "initials"),
    [
        (
            ["ZHOU Xiao-lan", "Zhou Xiaolan", "Xiao Lan Zhou", "xiaolan zhou a", "XiaoLan\xa0Zhou1", "周晓兰"],
            "zhou",
            "xiaolan",
            "xl",
        ),
        (["Jörg Müller", "Joerg Mueller", "MULLER, JORG"], "muller", "jorg", "j"),
        (["Xue Yue", "Yue, Xue"], "yue", "xue", "x"),
        (["Michael Rodriguez"], "rodriguez", "michael", "m"),
        (["Park Ji-min", "박지민"], "park", "jimin", "jm"),
        (["J.A. van der Meer", "van der Meer JA", "Meer, J. A. van der"], "vandermeer", "j", "ja"),
        (["Wiranto"], "wiranto", "", ""),
        (["", " ", "123", "?"], "", "", ""),
    ],
)
def test_spellings_share_their_keys(spellings, family, first, initials):
    assert {(name.family, name.given, name.initials) for name in map(parse_name, spellings)} == {
        (family, first, initials)
    }


def test_case_and_punctuation_leave_the_form_alone():
    spellings = ["Anne-Marie K. O'Hara", "ANNE MARIE K OHARA", "anne marie k. o’hara", "O'Hara, Anne-Marie K."]
    assert {parse_name(text).form for text in spellings} == {"ohara,anne marie k"}


@pytest.mark.parametrize(
    ("text", "first", "family", "form"),
    [
        ("Wang Wei", "Wang", "Wei", "wei,wang"),
        ("Elena Ruiz Soto", "Elena", "Ruiz Soto", "ruiz soto,elena"),
        ("JA Baker", "JA", "Baker", "baker,j a"),
        ("Carl Webb Jr.", "Carl", "Webb", "webb,carl;jr"),
        ("伟 曾", "伟", "曾", "zeng,wei;;曾伟"),
        ("Eva Lind", None, "Eva Lind", "lind,eva"),
    ],
)
def test_marked_parts_are_trusted(text, first, family, form):
    assert parse_name(text, first, family).form == form


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("Dr. Jörg von Müller, PhD", ("Jörg", "von Müller")),
        ("ZHOU Xiao-lan", ("Xiao-lan", "ZHOU")),
        ("Baker JA", ("JA", "Baker")),
        ("J.-P. Blanc", ("J.-P.", "Blanc")),
        ("欧阳明", ("明", "欧阳")),
        ("Wiranto", (None, "Wiranto")),
        ("", (None, None)),
    ],
)
def test_split_name_keeps_the_writing(text, parts):
    assert split_name(text) == parts


anything = st.one_of(st.text(), st.text("aZ ,.-'\\{}&;()é王김Ю\u0301"), written_names())


@settings(max_examples=400)
@given(anything, st.none() | anything, st.none() | anything)
def test_any_text_parses_and_survives_its_form(text, first, family):
    name = parse_name(text, first, family)
    assert name.form.removesuffix(name.characters).isascii()
    assert from_form(name.form) == name
    assert name.initials[:1] == name.given[:1]
    assert compare(name, name).compatible
    assert len(split_name(text)) == 2


def test_comparing_loads_no_heavy_library():
    code = (
        "import sys; from and_pipeline.names.matching import compare; from and_pipeline.names.parsing import parse;"
        "compare.compare(parse.parse_name('Eva Lind'), parse.parse_name('王伟'));"
        "print(sorted({'polars', 'numpy', 'pylatexenc'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"
