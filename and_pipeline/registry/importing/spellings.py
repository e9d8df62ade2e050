"""Of a stored value and a newer one, the newer counts, unless it only says the same thing more poorly."""

import re
from collections import defaultdict
from typing import NamedTuple

from anyascii import anyascii

from and_pipeline.names.languages.spelling import fold_umlauts
from and_pipeline.names.name import from_form

_WORD = re.compile(r"[^\W\d_]+")
_JOINERS = re.compile(r"[-'’]")
_RUN_OF_INITIALS = re.compile(r"^[A-Z]{2,3}$")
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
    if is_shortened or is_transcribed or (not compatible and abbreviates(new, old)):
        return _with_richer_words(old, new)
    new = _with_richer_words(new, old)
    if _plain(old.name) != _plain(new.name):
        return new
    # Full stops are a source's style, but O'Brien is richer than OBrien.
    marks = [len(_JOINERS.findall(each.name)) for each in (old, new)]
    is_alike = _WORD.findall(old.name) == _WORD.findall(new.name) and old.family == new.family
    return old if marks[0] > marks[1] or (marks[0] == marks[1] and is_alike) else new


def _with_richer_words(kept: Written, other: Written) -> Written:
    def mended(text: str, rival_text: str) -> str:
        rivals = defaultdict(list)
        for word in filter(is_latin, reversed(_WORD.findall(rival_text))):
            rivals[_plain(word)].append(word)

        def richer(match: re.Match[str]) -> str:
            word, found = match[0], rivals[_plain(match[0])]
            rival = found.pop() if found else word
            return rival if _richness(rival)[:2] > _richness(word)[:2] else word

        return _WORD.sub(richer, text)

    given, family = (part and mended(part, other.name) for part in (kept.given, kept.family))
    return Written(mended(kept.name, other.name), given, family, kept.name_is_split)


def abbreviates(short: Written, full: Written) -> bool:
    """By the parts as their sources mark them, for the names that the parser reads otherwise: DAS, B. and DAS, BR."""
    if not (short.given and full.given and short.family and full.family) or _plain(short.family) != _plain(full.family):
        return False
    ours, theirs = (
        _WORD.findall(_RUN_OF_INITIALS.sub(lambda run: " ".join(run[0]), each.given or "")) for each in (short, full)
    )
    initials = ["".join(_plain(word)[:1] for word in words) for words in (ours, theirs)]
    return bool(ours) and all(len(word) == 1 for word in ours) and initials[1].startswith(initials[0])


def is_garbled(text: str, whole: str) -> bool:
    """Whether a wrong code page made the one of the other: Bak?r of Bakır."""
    has_lost_more = len(_LOST_LETTER.findall(text)) > len(_LOST_LETTER.findall(whole))
    return has_lost_more and _LOST_OR_ACCENTED.split(text) == _LOST_OR_ACCENTED.split(whole)


def is_latin(text: str) -> bool:
    return not _NOT_LATIN.search(text)


def _plain(text: str) -> str:
    return fold_umlauts(re.sub(r"[^a-z0-9]+", "", anyascii(text).lower()))


def _richness(text: str) -> tuple[int, bool, bool]:
    """Accents, and then ordinary case."""
    accents = sum(letter.isalpha() and not letter.isascii() for letter in text)
    return accents, not (text.isupper() or text.islower()), not text.isupper()


def _words(form: str) -> list[str]:
    name = from_form(form)
    return [fold_umlauts(word) for word in (*name.parts[0].surnames, *name.parts[0].givens, name.suffix) if word]


def _fullness(words: list[str]) -> tuple[int, int]:
    return sum(len(word) > 1 for word in words), len(words)
