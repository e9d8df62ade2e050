"""How well a written name fits the one that is sought."""

import re
from enum import IntEnum
from functools import cached_property

from anyascii import anyascii

from and_pipeline.names.languages.spelling import surname_key
from and_pipeline.names.matching.blocks import block_keys
from and_pipeline.names.matching.compare import compatible, marks_agree
from and_pipeline.names.matching.givens import is_abbreviation
from and_pipeline.names.matching.readings import Kind, readings
from and_pipeline.names.name import Name, from_form
from and_pipeline.names.parsing.clean import clean_name
from and_pipeline.names.parsing.parse import parse_name

_MOST_WORDS = 12


class Fit(IntEnum):
    """The best first."""

    ID = 0
    ORCID = 1
    PAPER = 2
    NAME = 3
    SPELLING = 4
    INITIALS = 5
    FAMILY = 6
    PART = 7


class SoughtName:
    def __init__(self, text: str) -> None:
        self.name = parse_name(text)
        self.words = words_of(clean_name(text))[:_MOST_WORDS]

    @cached_property
    def families(self) -> set[str]:
        """Its keys if all of it is a family name, as Müller, García Márquez and 欧阳 are."""
        whole = ["".join(self.words)]
        whole += ["".join(family + given) for family, given in self.name.parts if self.name.characters or not given]
        return {surname_key(text) for text in whole if text}

    @cached_property
    def keys(self) -> set[str]:
        """A name that fits, other than in part, has a block key that starts with one of these."""
        return block_keys(self.name) | {f"{family}_" for family in self.families}

    def fit(self, written: str, form: str) -> Fit | None:
        name = from_form(form)
        own = [*name.parts[0].surnames, *name.parts[0].givens]
        has_its_words = sorted(own) == sorted(self.words) and _initials(own) == _initials(self.words)
        if name.marks == self.name.marks and (has_its_words or name.parts[0] == self.name.parts[0]):
            return Fit.NAME
        if compatible(self.name, name):
            return Fit.SPELLING if _is_abbreviated(name) == _is_abbreviated(self.name) else Fit.INITIALS
        if self._is_family_of(name):
            return Fit.FAMILY
        return Fit.PART if marks_agree(self.name, name) and self._is_part_of([*own, *words_of(written)]) else None

    def is_belied(self, form: str, others: list[str]) -> bool:
        """Whether a person's other spellings show this one to be another name: their W. Li is Wen, not Wei."""
        name = from_form(form)
        fuller = (other for other in map(from_form, others) if _fullness(other) > _fullness(name))
        return any(compatible(name, other) and not compatible(self.name, other) for other in fuller)

    def _is_family_of(self, name: Name) -> bool:
        if name.characters and self.name.characters not in name.characters:
            return False
        return any(each.family in self.families and each.kind is not Kind.SWAPPED for each in readings(name))

    def _is_part_of(self, words: list[str]) -> bool:
        keys = set(map(surname_key, words))
        return all(surname_key(part) in keys or any(word.startswith(part) for word in words) for part in self.words)


def words_of(text: str) -> list[str]:
    return re.findall("[a-z]+", anyascii(text).lower())


def _initials(words: list[str]) -> list[str]:
    """In another order, they are another name."""
    return [word for word in words if len(word) == 1]


def _is_abbreviated(name: Name) -> bool:
    givens = name.parts[0].givens
    return bool(givens) and is_abbreviation(givens[0], name.family)


def _fullness(name: Name) -> int:
    return sum(map(len, name.parts[0].givens)) + sum(map(len, name.marks))
