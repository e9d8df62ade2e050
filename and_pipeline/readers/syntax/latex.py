"""LaTeX in names and titles as plain text. pylatexenc is slow, so it sees each distinct command only once."""

import re
from functools import cache, lru_cache
from typing import Any

_LETTER = r"(?:\\[ij](?![A-Za-z]) ?|[A-Za-z])"
_ACCENTED = (
    rf"""\\[`'^"~=.] ?(?:\{{{_LETTER}\}}|{_LETTER})|\\[uvHcdbkr](?: ?\{{{_LETTER}\}}| {_LETTER})"""
    r"|\\(?:ss|aa|AA|ae|AE|oe|OE|dh|DH|dj|DJ|th|TH|[oOlLij])(?![A-Za-z])(?:\{\}| )?"
)
_ACCENT = re.compile(rf"\{{({_ACCENTED})\}}|({_ACCENTED})")
_MARKUP = re.compile(r"\\[A-Za-z]+(?: (?=\w))?|\\.|[{}$~]|``|''|---?", re.DOTALL)
_PLAIN = {"{": "", "}": "", "$": "", "~": " ", "``": '"', "''": '"', "--": "–", "---": "—", "\\\\": " ", "\\-": ""}


def decode_accents(text: str) -> str:
    """Only accents and special letters, which is safe in text that may not be LaTeX at all."""
    return _ACCENT.sub(lambda match: _convert(match[1] or match[2]).strip(), text).replace("\\&", "&")


def latex_to_text(text: str) -> str:
    return _MARKUP.sub(lambda match: _plain(match[0]), decode_accents(text) if "\\" in text else text)


def _plain(markup: str) -> str:
    if markup in _PLAIN:
        return _PLAIN[markup]
    return markup[1] if markup[1] in "%#_${} " else _convert(markup.rstrip()) + " " * markup.endswith(" ")


@lru_cache(maxsize=4096)
def _convert(command: str) -> str:
    try:
        text = _converter().latex_to_text(command)
    except (AttributeError, IndexError, KeyError, TypeError, ValueError):  # a command that misses its arguments
        return ""
    return "" if "%" in text else text


@cache
def _converter() -> Any:
    import logging

    from pylatexenc.latex2text import LatexNodes2Text

    logging.getLogger("pylatexenc").setLevel(logging.ERROR)
    return LatexNodes2Text()
