"""Tidy a column of text: markup, entities, LaTeX accents, invisible characters and white space."""

import html
import re
from collections.abc import Callable

import polars as pl

from and_pipeline.readers.latex import decode_accents

_UNTIDY = r"^ | $|  |[\s\p{Cc}\p{Cf}\p{M}<&\\--[ ]]"
# Only known tags: in "x<y and y>z" nothing is markup.
_ATTRIBUTES = r"""(?:\s+[\w:-]+\s*=\s*(?:"[^"<>]*"|'[^'<>]*'))*\s*/?>"""
_BLOCK_TAG = rf"(?i)</?(?:jats:)?(?:p|br|div|sec|title|h[1-6]|li|ul|ol|list|list-item|abstract){_ATTRIBUTES}"
_INLINE_TAG = (
    r"(?i)</?(?:[a-z]+:[\w-]+|[abiu]|em|strong|su[bp]|inf|span|font|tt|scp?|small|italic|bold|underline|math|m[inos]"
    rf"|mrow|msu[bp]|formula|tex|tex-math|inline-formula){_ATTRIBUTES}"
)
_ENTITY = r"&#?[0-9A-Za-z]{1,12};"
# The joiners U+200C and U+200D are spelling in Persian and Indic scripts.
_INVISIBLE = r"[\p{Cc}\p{Cf}--[\s\u200c\u200d]]"


def tidy(column: pl.Series) -> pl.Series:
    """Empty text becomes null. Most values need nothing, so one cheap scan picks out those that do."""
    untidy = column.str.contains(_UNTIDY).arg_true()
    if len(untidy):
        values = _map_matching(column.gather(untidy), _ENTITY, _unescape)
        values = _map_matching(values, r"\\", decode_accents)
        values = values.str.replace_all(_BLOCK_TAG, " ").str.replace_all(f"{_INLINE_TAG}|{_INVISIBLE}", "")
        values = values.str.replace_all(r"\s{2,}|[^\S ]", " ").str.strip_chars().str.normalize("NFC")
        column = column.clone().scatter(untidy, values)
    return column.set(column == "", None)


def fold(text: pl.Expr) -> pl.Expr:
    """Letters and digits only, without case or accents: what two sources agree on."""
    return text.str.normalize("NFKD").str.to_lowercase().str.replace_all(r"[^\p{L}\p{N}]+", "")


def _map_matching(column: pl.Series, pattern: str, change: Callable[[str], str]) -> pl.Series:
    places = column.str.contains(pattern).arg_true()
    if not len(places):
        return column
    return column.scatter(places, pl.Series([change(value) for value in column.gather(places)], dtype=pl.String))


def _unescape(text: str) -> str:
    # Twice, since exports often escape what was escaped already.
    for _ in range(2):
        text = re.sub(_ENTITY, lambda entity: html.unescape(entity[0]), text)
    return text
