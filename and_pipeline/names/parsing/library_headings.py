"""What a library adds to a name: the years of a life, and the given names in full."""

import re
from typing import NamedTuple

from and_pipeline.names.parsing.scripts import fold

_ABOUT = r"(?:\b(?:[Cc]a\.?|c\.|[Cc]irca|approx\.|approximately|um|vers|ok\.)\s*|~)"
_DAY = r"(?:\s+(?:[A-Z][a-z]{2,8}\.?\s+\d\d?\b))?"
_DASH = r"\s*[-‐‑‒–—−]+\s*"
# In lower case, since a capital is an initial.
_BORN = r"\b(?:b\.|[Bb]orn|geb\.|née? en|n\.|nac\.|nar\.|ur\.|f\.)|\*"
_DIED = r"\b(?:d\.|[Dd]ied|gest\.|morte? en|m\.|zm\.|ob\.)|[†+]"
_ACTIVE = r"\b(?:fl\.?|floruit|flourished|active)"


def _year(name: str) -> str:
    return rf"(?P<{name}>{_ABOUT}?(?<![\d/])(?:1\d|20)\d\d(?!\d)(?:\?|(?:/| or )\d{{1,4}})?){_DAY}"


_DIGITS = re.compile(r"\d{4}")
_LIFE = re.compile(
    rf"(?:{_ACTIVE})\s*{_year('active')}(?:{_DASH}(?:{_year('until')})?)?"
    rf"|(?<![\d-]){_year('first')}{_DASH}(?:{_year('last')}|(?P<short>\d\d)(?!\d))?(?![\d-])"
    rf"|(?:{_BORN})\s*{_year('born')}(?:(?:{_DASH}|[,;]?\s*(?:{_DIED})\s*){_year('later')})?"
    rf"|(?:{_DIED}|(?<![\w-])[-–—])\s*{_year('died')}(?!-)"
)
_FULLER = re.compile(r"(?<=,)([^,()]*\.[^,()]*)\(([^(),]+)\)")
_WORDS = re.compile(r"[^\W\d_]+")
_YOUNGEST, _OLDEST, _ROUGHLY = 10, 115, 10


class _Span(NamedTuple):
    first: float = float("-inf")
    last: float = float("inf")

    def meets(self, other: "_Span") -> bool:
        return self.first <= other.last and other.first <= self.last


def without_life(text: str) -> tuple[str, str]:
    """The text without its dates, and those as `1921-1994`, `1950-`, `-1994`, `~1921-1994` or `fl1850-1870`."""
    if not _DIGITS.search(text) or not (found := _LIFE.search(text)):
        return text, ""
    rest = f"{text[: found.start()]} {text[found.end() :]}"
    if found["active"]:
        return rest, f"fl{_plain(found['active'])}-{_plain(found['until'] or found['active'])}"
    born, died = _plain(found["first"] or found["born"]), _plain(found["last"] or found["later"] or found["died"])
    if found["short"]:
        died = born[-4:-2] + found["short"]
    # 2015-2019 is a term of office, and no life.
    if born and died and not _YOUNGEST <= int(died[-4:]) - int(born[-4:]) <= _OLDEST:
        return text, ""
    return rest, f"{born}-{died}"


def is_life(text: str) -> bool:
    rest, life = without_life(text)
    return bool(life) and not any(map(str.isalpha, rest))


def _plain(written: str | None) -> str:
    if not written:
        return ""
    return written if written.isdigit() else f"~{_DIGITS.findall(written)[0]}"


def lives_agree(a: str, b: str) -> bool:
    """Whether one person could have both."""
    return not a or not b or all(map(_Span.meets, _birth_and_death(a), _birth_and_death(b)))


def _birth_and_death(life: str) -> tuple[_Span, _Span]:
    start, end = (_span(year) if year else None for year in life.removeprefix("fl").split("-"))
    if start and end and life.startswith("fl"):
        return _Span(end.first - _OLDEST, start.last - _YOUNGEST), _Span(end.first, start.last + _OLDEST)
    birth = _Span(end.first - _OLDEST, end.last - _YOUNGEST) if end else _Span()
    death = _Span(start.first + _YOUNGEST, start.last + _OLDEST) if start else _Span()
    return start or birth, end or death


def _span(year: str) -> _Span:
    margin = _ROUGHLY * year.startswith("~")
    return _Span(int(year[-4:]) - margin, int(year[-4:]) + margin)


def with_fuller_name(text: str) -> str:
    """`Quill, A. B. (Ada Beth)` becomes `Quill, Ada Beth`."""
    if "(" not in text:
        return text

    def fuller(found: re.Match[str]) -> str:
        short, full = ([fold(word) for word in _WORDS.findall(part)] for part in found.groups())
        return f" {found[2]}" if 0 < len(short) <= len(full) and all(map(str.startswith, full, short)) else found[0]

    return _FULLER.sub(fuller, text)
