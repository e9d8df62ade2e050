"""Decides which words of a written name are the given names and which the family name."""

import re
from typing import NamedTuple

from and_pipeline.names.languages.given_names import is_given_name
from and_pipeline.names.languages.spelling import looks_slavic
from and_pipeline.names.languages.surnames import SURNAME_RANK, is_east_asian
from and_pipeline.names.languages.syllables import PINYIN, SYLLABLES, fits_east_asian_given, is_pinyin, splits
from and_pipeline.names.parsing.words import PARTICLES, Word, as_initials, as_written, to_fields

# Given name first is the commoner order in papers, so the first word must be clearly the better surname.
_RANK_MARGIN = 2
_FOOTNOTE_MARK = re.compile("[a-f]")
_VOWEL = re.compile("[aeiouy]")
_NO_WORD_STARTS_SO = re.compile("[bcfghjlnpqrvwx][bcdfkmpqtx]|[dkmt][dfgkpqtx]")
_PATRONYMIC = re.compile("(?:[oe]vich|[oe]vna|ichna)$")
_VIETNAMESE = frozenset(
    {"nguyen", "tran", "pham", "huynh", "phan", "bui", "truong", "hoang", "duong", "trinh", "vu", "vo"}
)


class Split(NamedTuple):
    given: list[Word]
    family: list[Word]


def split_text(text: str) -> tuple[list[Split], str]:
    """The possible splits of a cleaned name, best first, and its suffix."""
    fields, suffix = to_fields(text)
    if not fields:
        return [Split([], [])], suffix
    if len(fields) == 1:
        return _split_words(fields[0]), suffix
    family, given = fields[0], fields[1]
    if len(family) > 1 and len(given) == 1 and _FOOTNOTE_MARK.fullmatch(given[0].text) and _is_whole_name(family):
        return _split_words(family), suffix
    return [marked_split(given, family)], suffix


def marked_split(given: list[Word], family: list[Word]) -> Split:
    """The split of a name whose family name the source marks, with a comma or a field."""
    east_asian = len(family) == 1 and is_east_asian(family[0].key)
    while len(given) > 1 and given[-1].key in PARTICLES and not east_asian and not given[-1].text.isupper():
        given, family = given[:-1], [given[-1], *family]
    shouting = all(word.text.isupper() for word in family)
    return Split(
        [as_initials(word) if _is_marked_initials(word, shouting, east_asian) else word for word in given], family
    )


def _is_marked_initials(word: Word, shouting: bool, east_asian: bool) -> bool:
    if len(word.pieces) > 1 or not word.text.isupper():
        return _cannot_be_said(word)
    if shouting:
        return _cannot_be_said(word) or (len(word.key) == 2 and not (east_asian and word.key in PINYIN))
    return len(word.key) <= 3


def _is_whole_name(words: list[Word]) -> bool:
    return is_given_name(words[0].key) or words[0].is_initials or is_east_asian(words[-1].key)


def _split_words(words: list[Word]) -> list[Split]:
    if len(words) == 1:
        return [Split([], words)]
    if len(words) > 2 and _ends_in_footnote_mark(words):
        words = words[:-1]
    mixed_case = len({word.text.isupper() for word in words}) > 1
    spelled, unsure = list(words), []
    for at, word in enumerate(words):
        if _is_initials(words, at, mixed_case):
            spelled[at] = as_initials(word)
            if _may_be_name(word):
                unsure.append(word)
    found = _order(spelled, mixed_case)
    if not unsure:
        return found
    as_words = _order(words, mixed_case)
    return as_words + found if _is_likelier_name(unsure[0], words) else found + as_words


def _is_likelier_name(capitals: Word, words: list[Word]) -> bool:
    """Whether capitals that could be initials are more likely the family name."""
    others = [word for word in words if word is not capitals]
    if any(SURNAME_RANK.get(word.key, 0) > 2 for word in others):
        return False
    if len(capitals.key) == 2:
        # M. A. are among the commonest initials.
        return capitals.key != "ma" and SURNAME_RANK[capitals.key] > 2
    return is_east_asian(capitals.key) or any(is_given_name(word.key) for word in others)


def _may_be_name(capitals: Word) -> bool:
    """John DOE looks like Smith JAB, and Sanjay LI like Smith LI."""
    return is_east_asian(capitals.key) or (len(capitals.key) == 3 and _VOWEL.search(capitals.key[1:]) is not None)


def _ends_in_footnote_mark(words: list[Word]) -> bool:
    *rest, last = words
    if not _FOOTNOTE_MARK.fullmatch(last.text) or rest[-1].is_initials:
        return False
    return not rest[-1].text.islower() or _is_whole_name(rest) or _is_east_asian_name(rest[0], rest[1:])


def _cannot_be_said(word: Word) -> bool:
    """JK and XY are initials in any case; Ng and Th. are not."""
    key = word.key
    if not 1 < len(key) <= 4 or len(word.pieces) > 1 or not word.text.isascii() or key in SURNAME_RANK:
        return False
    if word.text.istitle() or key == "md":
        return word.text.isupper()
    if word.text.isupper() and _NO_WORD_STARTS_SO.match(key):
        return True
    return not _VOWEL.search(key) or (len(key) == 2 and "y" in key and key not in SYLLABLES)


def _is_initials(words: list[Word], at: int, mixed_case: bool) -> bool:
    """Whether the word is initials run together, as in "Smith JA"."""
    word = words[at]
    if not 1 < len(word.key) <= 4 or len(word.pieces) > 1 or not word.text.isascii():
        return False
    cannot_be_said = _cannot_be_said(word)
    if not cannot_be_said and (len(word.key) > 3 or not (word.text.isupper() or word.text.islower())):
        return False
    others = words[:at] + words[at + 1 :]
    if all(other.is_initials for other in others):
        return False
    if cannot_be_said:
        return True
    last = at == len(words) - 1
    # "Smith MA" and "Kim HO" hold initials; only after pinyin are two capitals surely a surname or a syllable.
    if last and len(word.key) == 2 and word.text.isupper() and not all(map(is_pinyin, others[0].pieces)):
        return True
    if _is_east_asian_name(word, others) or (is_east_asian(word.key) and is_given_name(others[0].key)):
        return False
    if mixed_case:
        return word.text.isupper() and (last or word.key not in PARTICLES or len(words) == 2)
    if len(word.key) == 3 or (word.key in SYLLABLES and any(is_east_asian(other.key) for other in others)):
        return False
    if last:
        return not is_east_asian(word.key)
    return not (word.key in PARTICLES or is_east_asian(word.key) or is_given_name(word.key))


def _is_east_asian_name(family: Word, given: list[Word]) -> bool:
    return is_east_asian(family.key) and all(fits_east_asian_given(piece) for word in given for piece in word.pieces)


def _order(words: list[Word], mixed_case: bool) -> list[Split]:
    full = [at for at, word in enumerate(words) if not word.is_initials]
    if not full:
        return [Split(words[:-1], words[-1:])]
    if words[-1].is_initials:
        return _order_initials_last(words, full[0], full[-1] + 1)
    if mixed_case:
        capitals = [at for at in full if words[at].text.isupper()]
        if capitals and len(capitals) < len(full) and (capitals[0] == 0 or capitals[-1] == len(words) - 1):
            start, end = capitals[0], capitals[-1] + 1
            if end - start < len(words):
                return [_with_particles(words, start) if start else Split(words[end:], words[:end])]
    if _is_surname_first(words) or _ends_in_patronymic(words):
        return [Split(words[1:], words[:1])]
    surname_last = _with_particles(words, len(words) - 1)
    # "Lin Xiao Yu" reads well from either end.
    if len(words) == 3 and all(word.key in SYLLABLES and not word.is_initials for word in words):
        lead = SURNAME_RANK.get(words[0].key, -1) - SURNAME_RANK.get(words[2].key, 0)
        if lead >= 0:
            surname_first = Split(words[1:], words[:1])
            return [surname_first, surname_last] if lead else [surname_last, surname_first]
    return [surname_last]


def _ends_in_patronymic(words: list[Word]) -> bool:
    """Russian official order: family name, given name, patronymic."""
    if len(words) != 3 or not _PATRONYMIC.search(words[2].key) or _PATRONYMIC.search(words[1].key):
        return False
    return not words[1].is_initials and (looks_slavic(words[0].key) or "\u0400" <= words[0].text <= "\u04ff")


def _order_initials_last(words: list[Word], start: int, end: int) -> list[Split]:
    """MEDLINE's "Garcia Marquez A", but also "Schultz Peter G"."""
    if start:
        return [Split(words[:start] + words[end:], words[start:end])]
    medline = marked_split(words[end:], words[:end])
    if end == 1 or words[0].key in PARTICLES:
        return [medline]
    family_first = Split(words[1:], words[:1])
    if words[1].is_initials or _is_east_asian_name(words[0], words[1:]) or words[1].key in ("yu", "ya"):
        return [family_first]
    found = [family_first, medline] if is_given_name(words[1].key) else [medline, family_first]
    # The last word may also be a footnote mark or a degree.
    if end == len(words) - 1 and (_FOOTNOTE_MARK.fullmatch(words[-1].text) or words[-1].text == "MD"):
        found.append(_with_particles(words[:-1], end - 1))
    return found


def _is_surname_first(words: list[Word]) -> bool:
    first, last = words[0], words[-1]
    rank = SURNAME_RANK.get(first.key)
    if not rank or len(first.pieces) > 1 or words[1].is_initials:
        return False
    if not (_is_east_asian_name(first, words[1:]) or (first.key in _VIETNAMESE and len(words) > 2)):
        return False
    last_rank = SURNAME_RANK.get(last.key, 0) if len(last.pieces) == 1 else 0
    if last_rank:
        return rank - last_rank >= _RANK_MARGIN
    # A rare surname may as well be the given name of Jun Sato or Dan Moran, so the rest must be plainly Chinese.
    return rank > 1 or len(last.pieces) > 1 or is_pinyin(last.key)


def _with_particles(words: list[Word], start: int) -> Split:
    """The family name is words[start:] and the particles before it."""
    if is_east_asian(words[-1].key) and all(splits(word.key) for word in words[:start]):
        return Split(words[:start], words[start:])
    while start > 1 and words[start - 1].key in PARTICLES and not words[start - 1].is_initials:
        start -= 1
    if start == 1 and words[0].key in PARTICLES and len(words) > 2 and words[1].key in PARTICLES:
        start = 0
    return Split(words[:start], words[start:])


def display(split: Split) -> tuple[str | None, str | None]:
    return as_written(split.given) or None, as_written(split.family) or None
