"""Finds the pairs of readings that may agree, without looking at every pair."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, product

from and_pipeline.names.languages.surnames import is_east_asian
from and_pipeline.names.matching.givens import is_abbreviation, joinable_counts, letters, word_spellings
from and_pipeline.names.matching.readings import Reading, readings
from and_pipeline.names.name import Name

Entry = tuple[int, Reading]


def word_keys(reading: Reading) -> set[str]:
    """Readings whose first given names are written out agree only where these sets meet."""
    givens, family = reading.givens, reading.family
    if not givens:
        return {""}
    keys = set(word_spellings(givens[0], family, reading.slavic))
    if len(givens) > 1:
        keys.update(["".join(givens[:count]) for count in joinable_counts(givens)])
    return keys


def first_letters(reading: Reading) -> set[str]:
    """The initials under which a shortened reading would look for this one."""
    return set(letters(reading.givens[0], reading.family, reading.slavic)) if reading.givens else set()


def _is_shortened(reading: Reading) -> bool:
    givens = reading.givens
    if not givens:
        return False
    return is_abbreviation(givens[0], reading.family) or (
        len(givens) > 1 and len(givens[1]) == 1 and is_east_asian(reading.family)
    )


def candidate_pairs(names: Sequence[Name]) -> Iterator[tuple[Entry, Entry]]:
    """A superset of the agreeing pairs of readings, each with its name's place in `names`. Pairs may repeat."""
    by_family: dict[str, list[Entry]] = defaultdict(list)
    for place, name in enumerate(names):
        for reading in readings(name):
            by_family[reading.family].append((place, reading))
    for entries in by_family.values():
        # Guesses never meet each other, and most "families" are only some name's given name turned round.
        if len(entries) > 1 and not all(reading.is_guess for _, reading in entries):
            yield from _pairs_in_family(entries)


def _pairs_in_family(entries: list[Entry]) -> Iterator[tuple[Entry, Entry]]:
    by_word: dict[str, list[Entry]] = defaultdict(list)
    full: dict[str, list[Entry]] = defaultdict(list)
    shortened: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        reading = entry[1]
        if not reading.givens or len(reading.givens[0]) > 1:
            for key in word_keys(reading):
                by_word[key].append(entry)
        by_letter = shortened if _is_shortened(reading) else full
        for letter in first_letters(reading):
            by_letter[letter].append(entry)
    for bucket in by_word.values():
        yield from combinations(bucket, 2)
    for letter, bucket in shortened.items():
        yield from combinations(bucket, 2)
        yield from product(bucket, full[letter])
