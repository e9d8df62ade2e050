"""Sift a whole answer's spellings down to those that are worth comparing with a name, one by one."""

import re
from itertools import groupby

import polars as pl

from and_pipeline.names.languages.surnames import KOREAN_SPELLINGS, is_east_asian
from and_pipeline.names.parsing.words import PARTICLES
from and_pipeline.results.lookup.name_match import SoughtName

# The letters that `surname_key` neither rewrites nor drops. It may only undouble them.
_STABLE = "bdglmnpqr"


def may_have_family(sought: SoughtName) -> pl.Expr:
    """True at least for each `form` that has a reading under a family name of the one sought."""
    families = {key.rpartition("_")[0] for key in sought.keys} - {""}
    if not families:
        return pl.lit(False)
    families |= {other for other, ways in KOREAN_SPELLINGS.items() if families.intersection(ways)}
    pattern = rf"(?-u:\b)(?:{'|'.join(map(_spelled_any_way, sorted(families)))})(?-u:\b)"
    # A family name may begin among the given names, and may lose its particles.
    spoken = pl.col("form").str.replace_all(r"([a-z ]*),([a-z ]*)", "${2} ${1}")
    bare = spoken.str.replace_all(rf"(?-u:\b)(?:{'|'.join(sorted(PARTICLES))}) ", "")
    return spoken.str.contains(pattern) | bare.str.contains(pattern)


def holds_words(words: list[str]) -> pl.Expr:
    """Whether each of them starts a word of the `name` or its `form`."""
    plain = pl.col("name").str.normalize("NFKD").str.replace_all(r"\p{M}", "").str.to_lowercase()
    text = pl.concat_str(plain, "form", separator=" ")
    return pl.all_horizontal(text.str.contains(f"(?:^|[^a-z]){word}") for word in words)


def _spelled_any_way(family: str) -> str:
    if is_east_asian(family):
        return " ?".join(family)
    others = re.sub(f"[{_STABLE}]", "", "abcdefghijklmnopqrstuvwxyz ")
    stable = [letter for letter, _ in groupby(letter for letter in family if letter in _STABLE)]
    if not stable:
        return f"[{others.strip()}]+"
    start = "" if family[0] in _STABLE else f"[{others}]+"
    return start + "".join(f"{letter}[{letter}{others}]*" for letter in stable)
