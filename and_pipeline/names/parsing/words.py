"""Cuts a cleaned name into words, and sets titles, degrees and suffixes aside."""

import re
from typing import NamedTuple

from and_pipeline.names.caches import memo
from and_pipeline.names.languages.given_names import is_given_name
from and_pipeline.names.parsing.scripts import fold


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


PARTICLES = _words(
    "van von der den de del della delle degli dei di da das dos do du la le los las ter ten te op het zu zur vom "
    "al el bin binti ibn ben abu af av st mc mac"
)
_TITLES = _words("dr prof professor mr mrs ms miss sir dame rev dipl ing doctor med rer nat habil")
# These are also names, so they count as titles only with a dot.
_DOTTED_TITLES = _words("ing med rer nat habil")
_DEGREES = _words("phd dphil msc bsc mba mph mbbs frcp frcs facs facp faan dds dvm pharmd dsc esq frs ieee")
# These are also initials or names, so they count as degrees only after a whole name.
_SHORT_DEGREES = _words("md ms ma ba bs rn do jd")
_SUFFIXES = {"jr": "jr", "jnr": "jr", "junior": "jr", "sr": "sr", "snr": "sr", "ii": "ii", "iii": "iii", "iv": "iv"}
_ASIDES = _TITLES | _DEGREES | _SHORT_DEGREES | _SUFFIXES.keys()

_DOTTED_DEGREE = re.compile(r"\b(?:Ph\.\s?D|D\.\s?Phil|[MB]\.\s?Sc)\b\.?", re.IGNORECASE)
_SPACED_HYPHEN = re.compile(r"\s*-\s*")
# A dot ends a word only before a longer one, so that "J.A." and "J.-P." stay whole.
_BETWEEN_WORDS = re.compile(r"(?<=\.)(?=[^\W\d_]{2})|(?<=[^\W\d_]{2}\.)(?=[^\W\d_])")


class Word(NamedTuple):
    text: str  # as written
    key: str  # folded
    pieces: tuple[str, ...]  # the key, cut at hyphens and dots
    is_initials: bool


def to_words(text: str) -> list[Word]:
    if "-" in text:
        text = _SPACED_HYPHEN.sub("-", text)
    if "." in text:
        text = _DOTTED_DEGREE.sub("PhD ", text)
    words: list[Word] = []
    for token in text.split():
        words += _words_in(token)
    return words


@memo(1 << 17)
def _words_in(token: str) -> tuple[Word, ...]:
    texts = _BETWEEN_WORDS.split(token) if "." in token else [token]
    return tuple([word for word in map(_to_word, texts) if word.key])


def _to_word(text: str) -> Word:
    # One Cyrillic letter is an initial even where it takes two Latin ones (Ю, Ж).
    pieces = [
        folded[0] if len(piece) == 1 and piece.lower() != piece.upper() else folded
        for piece in text.replace(".", "-").split("-")
        if (folded := fold(piece))
    ]
    key = "".join(pieces)
    return Word(text, key, tuple(pieces), len(key) == len(pieces))


def as_initials(word: Word) -> Word:
    return Word(word.text, word.key, tuple(word.key), True)


def as_written(words: list[Word]) -> str:
    return " ".join([word.text for word in words])


def to_fields(text: str) -> tuple[list[list[Word]], str]:
    """The comma-separated fields that hold a word beside titles and degrees, and the suffix."""
    fields = list(filter(None, map(to_words, text.split(","))))
    for field in fields:
        for word in field:
            if word.key in _ASIDES:
                return _without_titles(fields)
    return fields, ""


def _without_titles(fields: list[list[Word]]) -> tuple[list[list[Word]], str]:
    suffix = ""
    for index in reversed(range(len(fields))):
        field = fields[index]
        while field and (rest := [word for other in fields for word in other if other is not field] + field[:-1]):
            last = field[-1]
            if _is_suffix(last, rest):
                suffix = _SUFFIXES[last.key]
            elif not (last.key in _DEGREES or _is_short_degree(last, rest, index, len(field) == 1)):
                break
            field.pop()
        while len(field) > 1 and _is_title(field[0], sum(map(len, fields)) - 1):
            del field[0]
    return [field for field in fields if field], suffix


def _is_suffix(word: Word, rest: list[Word]) -> bool:
    if word.key not in _SUFFIXES or word.is_initials:
        return False
    named = [other for other in rest if other.key not in PARTICLES]
    # Indexes take it for the family name: Junior, P. N.
    if word.key == "junior" and all(other.is_initials for other in named):
        return False
    if word.text.istitle():
        return len(named) > 1 or word.key not in ("ii", "junior")
    # "Smith JR" and "Garcia Lopez JR" hold initials.
    if word.text in ("JR", "SR") and not any(w.is_initials or w.text.isupper() or is_given_name(w.key) for w in named):
        return False
    return len(named) > 1


def _is_short_degree(word: Word, rest: list[Word], field_index: int, alone: bool) -> bool:
    named = [other for other in rest if other.key not in PARTICLES]
    if word.key not in _SHORT_DEGREES or not word.text.isupper() or len(named) < 2:
        return False
    if not alone:
        return word.key == "md" and not word.is_initials and (named[0].is_initials or is_given_name(named[0].key))
    return field_index > 1 or word.key == "md" or named[0].is_initials or is_given_name(named[0].key)


def _is_title(word: Word, others: int) -> bool:
    if word.key not in _TITLES or word.is_initials:
        return False
    if word.text.endswith("."):
        return True
    # "DR Smith" and "MS van der Berg" hold initials.
    if word.key in _DOTTED_TITLES or (len(word.key) == 2 and word.text.isupper()):
        return False
    return others > 1 or word.text in ("Dr", "Prof", "Mr", "Mrs", "Ms")
