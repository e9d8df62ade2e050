"""Keys under which the transliterations of one word meet."""

import re

from and_pipeline.names.caches import memo
from and_pipeline.names.languages.given_names import is_given_name
from and_pipeline.names.languages.surnames import is_east_asian
from and_pipeline.names.languages.syllables import PINYIN, splits

# Not after a vowel (Bauer), in Romance que and gue (Marquez, Guerra), or in a last el or ez (Michael, Baez).
_SPELLED_UMLAUT = re.compile(r"(?:(?<![aeiouq])(?<!.g)u|(?<![aeiou])[ao])e+(?=[^aeiouy])(?!la?$|(?<=ae)z|rr|va)")
_SLAVIC_SURNAME = re.compile(r".(?:[oe](?:v|ff|w)a?|[iy]na?|[sc]k(?:[iy][ijy]?|a[ijy]?a)|ko|[uy]k|[iy]ch|[iy]kh)$")
# Any other word is its own `fold_umlauts`, and its own `surname_key` and not Slavic.
MAY_HOLD_UMLAUT = "[aou]e"
_MAY_BE_RESPELLED = re.compile(f"{MAY_HOLD_UMLAUT}|aa|dj|o[ouh]|uu|{_SLAVIC_SURNAME.pattern}")


def _rules(*pairs: tuple[str, str]) -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(pattern), replacement) for pattern, replacement in pairs]


_ANY_LANGUAGE = _rules(
    (r"^m[ou]h+am+[ae]d$|^mohd$|^md$", "mohammad"),
    (r"aa", "a"),
    (r"dj", "d"),
    (r"x", "ks"),
    (r"(?<=sand)er$", "r"),
    (r"^[yj]e(?=[vfkl][a-z]{3})", "e"),
    (r"^[ji](?=u(?:r[iy]|li[ijy]a)|a(?:kov|roslav))", "y"),
    (r"(?<=..)(?:[iy][ijy]|y|(?<=e)j)$", "i"),
    (r"(?<=...)(?:i[ijy]|y)a$", "ia"),
)
_SOME_RULE_OF_ANY_LANGUAGE = re.compile("|".join(pattern.pattern for pattern, _ in _ANY_LANGUAGE))
_CYRILLIC = _rules(
    (r"(?<=[oe])(?:ff|w)$", "v"),
    (r"w", "v"),
    (r"x", "ks"),
    (r"shch|s?tch|sch", "ch"),
    (r"kh", "h"),
    (r"tz", "ts"),
    (r"ou", "u"),
    (r"[jy]", "i"),
    (r"(?<=.)io(?=.)", "e"),
    (r"i+e", "e"),
    (r"(?<=sand)er$", "r"),
    (r"(?<=i)c(?=t)", "k"),
    (r"(.)\1+", r"\1"),
)
_KOREAN = _rules(
    (r"eo(?=[bgklmnp])|oo|ou", "u"),
    (r"ee|e?ui|yi", "i"),
    (r"wu", "u"),
    (r"(?<=[aou])h$|(?<=^[ao])h(?=[ry])", ""),
    (r"sh", "s"),
    (r"^ch(?=u?ng|ae|ong)", "j"),
    (r"kk+", "k"),
)
_SOME_KOREAN_RULE = re.compile("|".join(pattern.pattern for pattern, _ in _KOREAN))
_KOREAN_LETTERS = str.maketrans("kpr", "gbl")
_LONG_VOWEL = re.compile(r"(?<=o)(?:[ou]|h(?![aeiouy]))|(?<=u)u")
_JAPANESE = re.compile(r"(?:(?:[kgnhbmr]y|sh|ch|ts|[kgsztdnhfbmyrwj])?(?:oh(?![aeiouy]|n$)|[aeiou])n?)+")


def _rewrite(word: str, rules: list[tuple[re.Pattern[str], str]]) -> str:
    for pattern, replacement in rules:
        word = pattern.sub(replacement, word)
    return word


@memo(1 << 16)
def fold_umlauts(word: str) -> str:
    """Mueller becomes `muller`, as Müller does. Xuefeng and Jaehoon hold no umlaut, and stay."""
    if not _SPELLED_UMLAUT.search(word) or is_east_asian(word) or _is_east_asian_given(word):
        return word
    return _SPELLED_UMLAUT.sub(lambda match: match[0][0], word)


def _is_east_asian_given(word: str) -> bool:
    return any(all(s in PINYIN for s in split) or ("ae" in word and len(split) == 2) for split in splits(word))


@memo(1 << 17)
def looks_slavic(surname: str) -> bool:
    if len(surname) <= 4 or not _SLAVIC_SURNAME.search(surname):
        return False
    # Martin and Austin only end like Pushkin.
    return not is_east_asian(surname) and not is_given_name(surname)


@memo(1 << 17)
def surname_key(surname: str) -> str:
    if is_east_asian(surname) or surname in PINYIN or not _MAY_BE_RESPELLED.search(surname):
        return surname
    if looks_slavic(surname):
        key = cyrillic_key(surname)
    else:
        key = _without_long_vowels(fold_umlauts(surname).replace("aa", "a").replace("dj", "d"))
    # Haan is not Han.
    return surname if is_east_asian(key) else key


@memo(1 << 17)
def given_key(word: str) -> str:
    word = fold_umlauts(word)
    return _without_long_vowels(_rewrite(word, _ANY_LANGUAGE) if _SOME_RULE_OF_ANY_LANGUAGE.search(word) else word)


@memo(1 << 16)
def cyrillic_key(word: str) -> str:
    """Sergey, Sergei and Sergej; Yuri and Iurii; Alexander and Aleksandr."""
    return _rewrite(fold_umlauts(word), _CYRILLIC)


@memo(1 << 16)
def korean_key(word: str) -> str:
    """Hyun and Hyeon, Joon and Jun, Kyung and Gyeong."""
    return (_rewrite(word, _KOREAN) if _SOME_KOREAN_RULE.search(word) else word).translate(_KOREAN_LETTERS)


def _without_long_vowels(word: str) -> str:
    """Japanese long vowels: Sato, Satoh and Satou."""
    if _LONG_VOWEL.search(word) and _JAPANESE.fullmatch(word):
        return _LONG_VOWEL.sub("", word)
    return word
