"""The readings of a name: each is one family name and the given names that go with it."""

from enum import Enum
from typing import NamedTuple

from and_pipeline.names.caches import memo
from and_pipeline.names.languages.given_names import is_given_name
from and_pipeline.names.languages.spelling import looks_slavic, surname_key
from and_pipeline.names.languages.surnames import KOREAN_SPELLINGS, is_east_asian
from and_pipeline.names.languages.syllables import KOREAN, PINYIN, SYLLABLES, is_pinyin, splits
from and_pipeline.names.name import Name, Parts
from and_pipeline.names.parsing.words import PARTICLES

# Given names that are also common first surnames in Spanish.
_ALSO_SURNAMES = frozenset({"martin", "alonso", "simon", "leon", "gil", "vicente", "lorenzo", "santiago", "cruz"})
_JOINERS = PARTICLES | {"y", "i", "e"}


class Kind(Enum):
    """How a reading departs from the written name. The value says so in an explanation."""

    WRITTEN = ""
    REGROUPED = "a compound surname is divided differently"
    RESPELLED = "the Korean surname has several spellings"
    NO_PARTICLE = "the particle is left out"
    FIRST_SURNAME = "the second surname is left out"
    MIDDLE_NAME = "one goes by the middle name"
    SWAPPED = "the family name comes first in one"


# Two names that are each cut down or turned round would meet too easily: Ana Garcia Lopez, Ana Garcia Ruiz.
_GUESSES = (Kind.SWAPPED, Kind.NO_PARTICLE, Kind.FIRST_SURNAME, Kind.MIDDLE_NAME)


class Reading(NamedTuple):
    family: str  # the key of the family name; readings meet only where it is equal
    givens: tuple[str, ...]
    kind: Kind
    slavic: bool
    is_guess: bool
    needs_full_given: bool = False
    has_two_surnames: bool = False


def may_meet(a: Reading, b: Reading) -> bool:
    """Whether two readings are comparable at all, whatever their given names."""
    if a.family != b.family or (a.is_guess and b.is_guess):
        return False
    return _admits(a, b) and _admits(b, a)


def _admits(a: Reading, b: Reading) -> bool:
    if a.needs_full_given and a.givens[:1] != b.givens[:1]:
        return False
    return not (b.has_two_surnames and a.kind is Kind.FIRST_SURNAME)


def readings(name: Name) -> tuple[Reading, ...]:
    """All readings, the best first."""
    if len(name.parts) == 1:
        return _readings_of(name.parts[0])
    return tuple([reading for parts in name.parts for reading in _readings_of(parts)])


def _reading(surnames: tuple[str, ...], givens: tuple[str, ...], kind: Kind, strict: bool = False) -> Reading:
    family = "".join(surnames)
    return Reading(surname_key(family), givens, kind, looks_slavic(family), kind in _GUESSES, strict)


@memo(1 << 16)
def _readings_of(parts: Parts) -> tuple[Reading, ...]:
    surnames, givens = parts
    found = [_reading(surnames, givens, Kind.WRITTEN)]
    if not givens or not surnames:
        return tuple(found)
    if len(surnames) > 1 or len(givens) > 1:
        found += _compound_readings(surnames, givens)
        if Kind.FIRST_SURNAME in [reading.kind for reading in found]:
            found = [reading._replace(has_two_surnames=True) for reading in found]
        if _may_go_by_middle_name(surnames, givens):
            found.append(_reading(surnames, givens[1:], Kind.MIDDLE_NAME))
    if len(givens[0]) > 1:
        found += _swapped_readings(surnames, givens)
        if len(surnames) == 1 and surnames[0] in KOREAN_SPELLINGS:
            found += [_reading((other,), givens, Kind.RESPELLED) for other in _korean_spellings(surnames[0], givens[0])]
    return tuple(found)


def _compound_readings(surnames: tuple[str, ...], givens: tuple[str, ...]) -> list[Reading]:
    found = []
    core = tuple(word for word in surnames if word not in _JOINERS)
    if core and core != surnames:
        found.append(_reading(core, givens, Kind.NO_PARTICLE))
    if len(core) > 1:
        found.append(_reading(core[-1:], givens + core[:-1], Kind.REGROUPED))
        found.append(_reading(core[:1], givens, Kind.FIRST_SURNAME))
    # Any middle word may open the family name: Ana Garcia Marquez, Jose Ortega y Gasset, Sean O Brien.
    for at in range(max(1, len(givens) - 3), len(givens)):
        word = givens[at]
        if (len(word) == 1 and word != "o") or (is_east_asian(surnames[0]) and (word == "o" or splits(word))):
            continue
        found.append(_reading(givens[at:] + surnames, givens[:at], Kind.REGROUPED))
        is_last = all(later in _JOINERS for later in givens[at + 1 :])
        if is_last and len(word) > 2 and word not in PARTICLES and (word in _ALSO_SURNAMES or not is_given_name(word)):
            found.append(_reading((word,), givens[:at], Kind.FIRST_SURNAME))
    return found


def _may_go_by_middle_name(surnames: tuple[str, ...], givens: tuple[str, ...]) -> bool:
    if len(givens) < 2 or len(givens[1]) < 3:
        return False
    if is_east_asian(surnames[0]):
        # An adopted Western name may stand on either side of the Chinese one.
        first, second = (is_given_name(word) and word not in SYLLABLES for word in givens[:2])
        return first != second or len(givens[0]) == 1
    return len(givens[0]) == 1 or givens[0] in ("md", "mohd")


def _swapped_readings(surnames: tuple[str, ...], givens: tuple[str, ...]) -> list[Reading]:
    # John Smith may be "Smith John" elsewhere, but is not S. John.
    strict = not is_east_asian(givens[0]) and is_given_name(givens[0])
    found = [_reading(givens[:1], _joined(givens[0], givens[1:] + surnames), Kind.SWAPPED, strict or len(givens) > 1)]
    if len(givens) > 1 and all(len(word) > 1 for word in givens):
        found.append(_reading(givens, surnames, Kind.SWAPPED, True))
    return found


def _joined(surname: str, givens: tuple[str, ...]) -> tuple[str, ...]:
    if len(givens) == 2 and is_east_asian(surname) and all((word,) in splits(word) for word in givens):
        return ("".join(givens),)
    return givens


def _korean_spellings(surname: str, given: str) -> list[str]:
    """The other spellings of a surname, where the given name is Korean."""
    if len(KOREAN_SPELLINGS[surname]) == 1 or not any(map(KOREAN.issuperset, splits(given))):
        return []
    # Jun Yi and Minjun Yu are more likely Chinese, where Yi is not Lee and Yu is not You.
    if surname in PINYIN and is_pinyin(given):
        return []
    return [other for other in KOREAN_SPELLINGS[surname] if other != surname and not {other, given} <= PINYIN]
