"""Whether two lists of given names can be one person's, under one family name."""

from and_pipeline.names.caches import memo
from and_pipeline.names.languages.given_names import FORMAL_INITIAL, formal_names, is_given_name
from and_pipeline.names.languages.spelling import cyrillic_key, given_key, korean_key
from and_pipeline.names.languages.surnames import KOREAN_SPELLINGS, is_east_asian
from and_pipeline.names.languages.syllables import PINYIN, is_pinyin, splits
from and_pipeline.names.matching.readings import Reading

# Initials of more than one letter: Yu. for Yuri, Th. for Thomas, Zs. for Zsolt.
_LONG_INITIALS = frozenset({"yu", "ya", "zh", "sh", "ch", "kh", "th", "ph", "zs", "sz", "cs", "gy", "chr", "st", "fr"})
_KOREAN_LETTERS = {"k": "g", "g": "k", "p": "b", "b": "p", "r": "l", "l": "r", "u": "w"}
_CYRILLIC_LETTERS = (("iu", "yij"), ("ia", "yij"), ("e", "ey"), ("h", "kh"), ("ks", "kx"), ("v", "vw"))


def is_abbreviation(word: str, family: str) -> bool:
    return len(word) == 1 or (word in _LONG_INITIALS and not (word in PINYIN and is_east_asian(family)))


def _is_korean(word: str, family: str) -> bool:
    # Yang, Han and Song are Chinese too, and there Kang is not Gang.
    return family in KOREAN_SPELLINGS and bool(splits(word)) and (family not in PINYIN or not is_pinyin(word))


@memo(1 << 18)
def spellings(word: str, family: str, slavic: bool) -> frozenset[str]:
    """Two full words are the same name where these sets meet."""
    if is_east_asian(family) and splits(word):
        return frozenset({word, korean_key(word)} if _is_korean(word, family) else {word})
    if slavic:
        return frozenset({word, given_key(word), cyrillic_key(word)})
    return frozenset({word, given_key(word)})


def formal_names_under(word: str, family: str) -> frozenset[str]:
    """Beside a Chinese surname, Lin is not short for Linda."""
    if is_east_asian(family) and is_pinyin(word) and word not in ("ben", "dan", "ken", "mike"):
        return frozenset()
    return formal_names(word)


def word_spellings(word: str, family: str, slavic: bool) -> frozenset[str]:
    """Two full words are one name, or short for one, only where these sets meet."""
    return spellings(word, family, slavic) | formal_names_under(word, family)


@memo(1 << 16)
def letters(word: str, family: str, slavic: bool) -> str:
    """The initials that may stand for a word."""
    found = word[0] + FORMAL_INITIAL.get(word, "")
    if slavic:
        key = cyrillic_key(word)
        found += "".join(more for start, more in _CYRILLIC_LETTERS if key.startswith(start))
    elif _is_korean(word, family):
        found += _KOREAN_LETTERS.get(word[0], "") + korean_key(word)[0]
    return found


def givens_agree(a: Reading, b: Reading) -> bool:
    x, y = a.givens, b.givens
    if x == y:
        return True
    if not x or not y:
        return False
    if is_east_asian(a.family):
        for one, other in ((x, y), (y, x)):
            if len(other) > 1 and len(other[1]) == 1 and other[0] != one[0] and splits(one[0]):
                verdict = _syllables_agree(one, other, a, b)
                if verdict is not None:
                    return verdict
    if _words_agree(x[0], y[0], a, b):
        return _middles_agree(x[1:], y[1:], a, b)
    return _run_together(x, y, a, b) or _run_together(y, x, b, a)


def _syllables_agree(full: tuple[str, ...], short: tuple[str, ...], a: Reading, b: Reading) -> bool | None:
    """Xiaogang against "X. G." or "Xiao G.". None where the second initial may be a middle name instead."""
    ways = splits(full[0])
    for first, *second in ways:
        if (
            second
            and _words_agree(first, short[0], a, b)
            and _words_agree(second[0], short[1], a, b)
            and _middles_agree(full[1:], short[2:], a, b)
        ):
            return True
    if len(full) > 1 or len(short[0]) > 1 or is_given_name(full[0]):
        return None
    # Two initials deny a one-syllable Chinese name. Koreans often cut their name to its first syllable.
    is_chinese = is_pinyin(full[0]) and (a.family in PINYIN or a.family not in KOREAN_SPELLINGS)
    return False if is_chinese or len(ways[0]) == 2 else None


def _words_agree(x: str, y: str, a: Reading, b: Reading) -> bool:
    if x == y:
        return True
    if len(x) > len(y):
        x, y = y, x
    family, slavic = a.family, a.slavic and b.slavic
    if len(x) == 1:
        return len(y) > 1 and x in letters(y, family, slavic)
    if is_abbreviation(x, family) and (y.startswith(x) or (slavic and cyrillic_key(y).startswith(cyrillic_key(x)))):
        return True
    if not spellings(x, family, slavic).isdisjoint(spellings(y, family, slavic)):
        return True
    x_formals, y_formals = formal_names_under(x, family), formal_names_under(y, family)
    if y in x_formals or x in y_formals:
        return True
    # Two short forms of one name, where they are plainly alike: Kate and Kathy, Bob and Rob.
    return not x_formals.isdisjoint(y_formals) and (x[1:] == y[1:] or (x[:3] == y[:3] and len(y) <= 5))


def _middles_agree(x: tuple[str, ...], y: tuple[str, ...], a: Reading, b: Reading) -> bool:
    """Middle names may be left out, but those that are there must come in the same order."""
    if len(x) > len(y):
        x, y = y, x
    remaining = iter(y)
    return all(any(_words_agree(word, other, a, b) for other in remaining) for word in x)


def _run_together(x: tuple[str, ...], y: tuple[str, ...], a: Reading, b: Reading) -> bool:
    """Jean Pierre against Jeanpierre."""
    if len(x) < 2 or not y[0].startswith(x[0]):
        return False
    return any("".join(x[:count]) == y[0] and _middles_agree(x[count:], y[1:], a, b) for count in joinable_counts(x))


def joinable_counts(givens: tuple[str, ...]) -> range:
    """How many leading words may have been written as one."""
    return range(2, min(len(givens), 3) + 1) if len(givens[0]) > 1 else range(0)
