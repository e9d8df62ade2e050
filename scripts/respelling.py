"""Names as a typist or another romanisation would give them. Labels that were matched by name hold too few such."""

import random
from string import ascii_lowercase

from and_pipeline.names.languages.romanisations import wade_giles
from and_pipeline.names.languages.syllables import PINYIN, splits

_MISTYPED, _ROMANISED = 0.03, 0.12
_MIN_LETTERS = 5


def respell(family: str | None, given: str | None, chance: float) -> tuple[str | None, str | None]:
    """`chance`, from 0 to 1, decides all. A name that stays as it is gives None twice."""
    if not family or not given or chance >= _ROMANISED:
        return None, None
    romanised = _in_wade_giles(family), _in_wade_giles(given)
    if all(romanised):
        return romanised
    if chance >= _MISTYPED:
        return None, None
    draws, (first, _, rest) = random.Random(chance), given.partition(" ")
    if len(first) >= _MIN_LETTERS and draws.random() < 0.4:
        return family, f"{_mistyped(first, draws)} {rest}".strip()
    return (_mistyped(family, draws), given) if len(family) >= _MIN_LETTERS else (None, None)


def _in_wade_giles(word: str) -> str | None:
    """A word in pinyin, with a hyphen between its syllables."""
    for syllables in splits(word):
        if PINYIN.issuperset(syllables):
            return "-".join(min(wade_giles(syllable)) for syllable in syllables)
    return None


def _mistyped(word: str, draws: random.Random) -> str:
    at = draws.randrange(1, len(word))
    start, letter, end = word[:at], word[at], word[at + 1 :]
    dropped, doubled, swapped = start + end, start + letter * 2 + end, start + end[:1] + letter + end[1:]
    return draws.choice([dropped, doubled, swapped, start + draws.choice(ascii_lowercase) + end])
