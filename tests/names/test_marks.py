"""Dates, generations and damage in a written name."""

import subprocess
import sys

import pytest

from and_pipeline.names.matching.compare import compare
from and_pipeline.names.parsing.parse import parse_name


def agree(one, other):
    return compare(parse_name(one), parse_name(other)).compatible


@pytest.mark.parametrize(
    ("written", "life"),
    [
        ("Quill, Ada, 1921-1994.", "1921-1994"),
        ("Ada Quill (1921–1994)", "1921-1994"),
        ("Ada Quill, 1921-94", "1921-1994"),
        ("Ada Quill (*1921, †1994)", "1921-1994"),
        ("Quill, Ada, 1950-", "1950-"),
        ("Quill, Ada (1950-....)", "1950-"),
        ("Quill, Ada, b. 1950", "1950-"),
        ("Ada Quill (born 1950)", "1950-"),
        ("Quill, A. (Ada), 1950 March 3-, author.", "1950-"),
        ("Quill, Ada, d. 1994", "-1994"),
        ("Quill, Ada, -1994", "-1994"),
        ("Quill, Ada, ca. 1921-1994", "~1921-1994"),
        ("Quill, Ada, 1921?-approximately 1994", "~1921-~1994"),
        ("Quill, Ada, fl. 1850-1870", "fl1850-1870"),
        ("Quill, Ada, active 1850", "fl1850-1850"),
        ("Ada Quill 2001", ""),
        ("Ada Quill (2015-2019)", ""),
        ("Ada Quill 0000-0002-1925-1994", ""),
    ],
)
def test_the_dates_of_a_heading_are_kept_apart_from_its_words(written, life):
    name = parse_name(written)
    assert (name.parts, name.life) == (parse_name("Ada Quill").parts, life)


@pytest.mark.parametrize(
    ("one", "other", "may_be_one"),
    [
        ("1921-1994", "", True),
        ("1921-1994", "1921-", True),
        ("b. 1921", "d. 1994", True),
        ("ca. 1920-1994", "1923-1994", True),
        ("fl. 1950", "1921-1994", True),
        ("1921-", "1922-", False),
        ("d. 1994", "1921-1980", False),
        ("d. 1940", "b. 1950", False),
        ("ca. 1920-", "1958-", False),
        ("fl. 1850", "1921-", False),
    ],
)
def test_dates_that_no_one_life_has_are_two_people(one, other, may_be_one):
    assert agree(f"Quill, Ada, {one}", f"Quill, A., {other}") == may_be_one


@pytest.mark.parametrize(
    ("suffix", "written"),
    [
        *[("jr", f"Ivo Roe{end}") for end in (" Filho", " Júnior", " (hijo)", " (h)", " fils", " d. J.", " ml.")],
        *[
            ("jr", name)
            for name in ("Roe Filho, Ivo", "Roe, Ivo, Filho", "Roe fils, Ivo", "Roe, I. ml.", "ifj. Roe Ivo")
        ],
        *[("sr", f"Roe, Ivo, {end}") for end in ("père", "padre", "d. Ä.", "the Elder", "st.", "sen.", "Senior")],
        ("jr", "Ivo Roe the Younger"),
        ("neto", "ROE NETO, I."),
        ("sobrinho", "Ivo Roe Sobrinho"),
    ],
)
def test_a_generation_fits_the_bare_name_and_no_other_generation(suffix, written):
    assert parse_name(written).suffix == suffix
    assert agree(written, "Ivo Roe")
    assert not agree(written, "Ivo Roe Bisneto")


@pytest.mark.parametrize(
    "written",
    ["Ana Neto", "Neto, Ana Maria", "Soler Vila, Pere", "Roe, M. d. J.", "Mary St. John", "Roe, ML", "Al Elder"],
)
def test_a_name_that_looks_like_a_generation_is_none(written):
    assert not parse_name(written).suffix


@pytest.mark.parametrize(("one", "other"), [("Ivo Roe Neto", "Neto, I. R."), ("Ana Costa Neto", "Ana Neto")])
def test_a_generation_may_be_taken_for_the_surname(one, other):
    assert agree(one, other)


@pytest.mark.parametrize(
    ("text", "given", "family", "form"),
    [
        ("Ivo Roe Filho", "Ivo", "Roe", "roe,ivo;jr"),
        ("Ivo Roe ml.", "Ivo", "Roe ml.", "roe,ivo;jr"),
        ("", "I. B. (Ivo Bert), 1950-", "Roe", "roe,ivo bert;;;1950-"),
        ("", "Ren?", "Mo?e", "moe,ren|mo?e,ren?"),
    ],
)
def test_marked_fields_are_read_alike(text, given, family, form):
    assert parse_name(text, given, family).form == form


@pytest.mark.parametrize("code_page", ["cp1252", "latin-1", "cp1250", "mac-roman"])
@pytest.mark.parametrize(
    "name", ["Jörg Müller", "Åberg, Lars", "José Peña", "Özgür Çelik", "Niccolò Roe", "Šimek, Aleš"]
)
def test_mojibake_is_undone(name, code_page):
    assert parse_name(name.encode().decode(code_page)).form == parse_name(name).form


@pytest.mark.parametrize(
    ("name", "form"), [("JOÃO RĂŞINARU", "rasinaru,joao"), ("Åsa Ärlig", "arlig,asa"), ("Ivo Čížek", "cizek,ivo")]
)
def test_sound_accents_are_no_mojibake(name, form):
    assert parse_name(name).form == form


def test_ftfy_is_loaded_only_for_a_garbled_name():
    code = "from and_pipeline.names.parsing.parse import *; parse_name('Jörg Peña')"
    code += "; import sys; print('ftfy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "False\n"
