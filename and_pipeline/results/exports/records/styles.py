"""The ways in which a field writes names."""

import re
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from and_pipeline.names.parsing.scripts import CJK_RUN
from and_pipeline.readers.record import SUFFIX, inverted_author

_SUFFIX = re.compile(rf",? ({SUFFIX})(?=,|$)")
_DOTTED = re.compile(r"(?:[^\W\d_]{1,2}\.[ -]*)+")
_INITIALS_FIRST = re.compile(r"((?:[^\W\d_]{1,2}\.[ -]*)+|[A-Z]{1,3} )\s*\S\S")


class Order(StrEnum):
    INVERTED = "Quill, Ada"
    TRAILING = "Quill A"
    DIRECT = "Ada Quill"


class Given(StrEnum):
    FULL = "Ada Beth"
    DOTTED = "A.B."
    BARE = "AB"


class Field(NamedTuple):
    """What is None follows the majority of the names that the field holds."""

    name: str
    order: Order | None = None
    given: Given | None = None
    with_suffix: str = "{family}, {given}, {suffix}"
    """An inverted full name that has one."""
    alone: str = "{family}"
    """A single name, where it must be plain that there is no given name."""
    per_file: bool = False
    """Otherwise the majority is that of all files, so that a tool which counts by this field can take them together."""


def without_suffix(name: str) -> tuple[str, str | None]:
    found = _SUFFIX.search(name) if " " in name else None
    return (name[: found.start()] + name[found.end() :], found[1]) if found else (name, None)


@lru_cache(maxsize=2**16)
def style_of(written: str) -> tuple[Order, Given, str] | None:
    """With the given names, unless they are written out in front. None for one word, and for CJK characters."""
    if CJK_RUN.search(written):
        return None
    name = without_suffix(" ".join(written.split()))[0].rstrip(",")
    if given := inverted_author(name).given:
        return Order.INVERTED if "," in name else Order.TRAILING, form_of(given), given
    if " " not in name:
        return None
    given = found[1].strip() if (found := _INITIALS_FIRST.match(name)) else ""
    return Order.DIRECT, form_of(given), given


def form_of(given: str) -> Given:
    if _DOTTED.fullmatch(given):
        return Given.DOTTED
    return Given.BARE if len(given) <= 4 and given.isupper() and given.isalpha() else Given.FULL


def dotted(given: str) -> str:
    """`Xiao-Ming B` is `X.-M.B.`"""
    if form_of(given) is Given.DOTTED:
        return given.strip(" -")
    if form_of(given) is Given.BARE:
        return "".join(f"{letter}." for letter in given)
    words = re.findall(r"(-?)([^\W\d_])[^\s.-]*", re.sub(r"\([^()]*\)", " ", given))
    # Particles have no initial.
    kept = [(dash, letter) for at, (dash, letter) in enumerate(words) if not at or dash or not letter.islower()]
    return "".join(f"{dash}{letter.upper()[0]}." for dash, letter in kept).lstrip("-")


@lru_cache(maxsize=2**16)
def bare(given: str) -> str:
    return "".join(re.findall(r"([^\W\d_])[^\W\d_]?\.", dotted(given)))


def ascii_capitals(given: str) -> str:
    """What bibliometrix takes for the initials in BibTeX: `P` for Émile Paul."""
    return re.sub("[^A-Z]", "", given)
