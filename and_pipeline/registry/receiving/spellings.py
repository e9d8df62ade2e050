"""Of a stored value and a newer one, the newer counts, unless it only says the same thing more poorly."""

import re
from typing import NamedTuple

from anyascii import anyascii

from and_pipeline.names.languages.spelling import fold_umlauts
from and_pipeline.names.name import from_form

_WORD = re.compile(r"[^\W\d_]+")
_LOST_LETTER = re.compile(r"[?\ufffd]")
_LOST_OR_ACCENTED = re.compile(r"(?:\?|[^\x00-\x7f])+")
_NOT_LATIN = re.compile(r"[^\W\d_\x00-\u02ff\u1e00-\u1eff]")


class Written(NamedTuple):
    name: str
    given: str | None
    family: str | None
    name_is_split: bool


def newer_text(old: str, new: str, *, from_one_source: bool) -> str:
    """Another source's shorter text is no correction, so the longer stays, as where duplicates are merged."""
    if is_garbled(new, old):
        return old
    if _plain(old) == _plain(new):
        return old if _richness(old) > _richness(new) else new
    return new if from_one_source or len(new) >= len(old) or is_garbled(old, new) else old


def newer_name(old: Written, new: Written, old_form: str, new_form: str, *, compatible: bool) -> Written:
    if is_garbled(new.name, old.name) or (old.name == new.name and old.name_is_split > new.name_is_split):
        return old
    if is_garbled(old.name, new.name):
        return new
    before, now = _words(old_form), _words(new_form)
    is_shortened = (compatible or set(now) < set(before)) and _fullness(now) < _fullness(before)
    is_transcribed = not is_latin(old.name) and is_latin(new.name) and _fullness(now) <= _fullness(before)
    kept, other = (old, new) if is_shortened or is_transcribed else (new, old)
    richer = {_plain(word): word for word in _WORD.findall(other.name) if is_latin(word) and len(word) > 1}

    def mended(match: re.Match[str]) -> str:
        word, rival = match[0], richer.get(_plain(match[0]), match[0])
        return rival if _richness(rival) > _richness(word) else word

    name = _WORD.sub(mended, kept.name)
    given, family = (part and _WORD.sub(mended, part) for part in (kept.given, kept.family))
    return Written(name, given, family, kept.name_is_split)


def is_garbled(text: str, whole: str) -> bool:
    """Whether a wrong code page made the one of the other: Bak?r of Bakır."""
    has_lost_more = len(_LOST_LETTER.findall(text)) > len(_LOST_LETTER.findall(whole))
    return has_lost_more and _LOST_OR_ACCENTED.split(text) == _LOST_OR_ACCENTED.split(whole)


def is_latin(text: str) -> bool:
    return not _NOT_LATIN.search(text)


def _plain(text: str) -> str:
    return fold_umlauts(re.sub(r"[^a-z0-9]+", "", anyascii(text).lower()))


def _richness(text: str) -> tuple[int, bool]:
    """Accents, and then ordinary case."""
    return sum(letter.isalpha() and not letter.isascii() for letter in text), not (text.isupper() or text.islower())


def _words(form: str) -> list[str]:
    surnames, givens = from_form(form).parts[0]
    return [fold_umlauts(word) for word in (*surnames, *givens)]


def _fullness(words: list[str]) -> tuple[int, int]:
    return sum(len(word) > 1 for word in words), len(words)
