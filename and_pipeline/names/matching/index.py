"""Finds the pairs of readings that may agree, without looking at every pair."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, product

from and_pipeline.names.languages.surnames import is_east_asian
from and_pipeline.names.matching.givens import is_abbreviation, joinable_counts, letters, word_spellings
from and_pipeline.names.matching.readings import Reading

Entry = tuple[int, Reading]  # with any number by which the caller knows it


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


def candidate_pairs(readings: Iterable[Entry]) -> Iterator[tuple[Entry, Entry]]:
    """A superset of the agreeing pairs. Pairs may repeat."""
    by_family: dict[str, list[Entry]] = defaultdict(list)
    for entry in readings:
        by_family[entry[1].family].append(entry)
    for entries in by_family.values():
        # Guesses never meet each other, and most "families" are only some name's given name turned round.
        if len(entries) > 1 and not all(reading.is_guess for _, reading in entries):
            yield from _pairs_in_family(entries)


def _pairs_in_family(entries: list[Entry]) -> Iterator[tuple[Entry, Entry]]:
    written_out = [entry for entry in entries if not entry[1].givens or len(entry[1].givens[0]) > 1]
    for bucket in _by_key(written_out, word_keys).values():
        yield from combinations(bucket, 2)
    if shortened := _by_key([entry for entry in entries if _is_shortened(entry[1])], first_letters):
        full = _by_key([entry for entry in entries if not _is_shortened(entry[1])], first_letters)
        for letter, bucket in shortened.items():
            yield from combinations(bucket, 2)
            yield from product(bucket, full[letter])


def _by_key(entries: list[Entry], keys_of: Callable[[Reading], set[str]]) -> dict[str, list[Entry]]:
    buckets = defaultdict(list)
    for entry in entries:
        for key in keys_of(entry[1]):
            buckets[key].append(entry)
    return buckets
