"""The syllables of romanised Chinese and Korean given names."""

import re
from itertools import product

from and_pipeline.names.caches import memo

_FINALS = {
    "": "a ai an ang ao e en er ou",
    "b p m": "a ai an ang ao ei en eng i ian iao ie in ing o u",
    "p m f": "ou",
    "f": "a an ang ei en eng o u",
    "d t n l": "a ai an ang ao e eng i ian iao ie ing ong ou u uan un uo",
    "d t": "ui",
    "d m n l": "iu",
    "n l": "ei iang in ue",
    "g k h zh ch sh": "a ai an ang ao e en eng ou u ua uai uan uang ui un uo",
    "g k h zh ch r z c s": "ong",
    "h": "ei",
    "zh ch sh r z c s": "an ang ao e en eng i ou u uan ui un uo",
    "z c s": "a ai",
    "j q x": "i ia ian iang iao ie in ing iong iu u uan ue un",
    "y": "a an ang ao e i in ing ong ou u uan ue un",
    "w": "a ai an ang ei en eng o u",
}
PINYIN = frozenset(
    onset + final for onsets, finals in _FINALS.items() for onset in onsets.split(" ") for final in finals.split()
)


def _combine(onsets: str, vowels: str, codas: str) -> frozenset[str]:
    return frozenset(map("".join, product(onsets.split(" "), vowels.split(), ["", *codas.split()])))


KOREAN = _combine(
    " b ch d g h j k kk l m n p r s sh t",
    "a ae ai e ee eo eu eui i o oe oi oo ou u ui wa wae we wi wo woo ya yae ye yeo yi yo yoo you yu",
    "h k l m n ng p",
)
_OTHER_ONSETS = "ch f h hs j k l m n p s sh sz t ts tz w y"
_WADE_GILES_AND_CANTONESE = _combine(_OTHER_ONSETS, "a e i o u", "k m n ng p") | _combine(
    _OTHER_ONSETS, "ao at au ei eung ieh ien ih it iu iung ueh uen ut", ""
)
_MORE_WADE_GILES = _combine("ch hs", "ia iang iao uan", "") | _combine("j ts", "ai ou uan ui", "")
SYLLABLES = PINYIN | KOREAN | _WADE_GILES_AND_CANTONESE | _MORE_WADE_GILES | {"erh", "kuei", "ssu"}
_LONGEST_SYLLABLE = 6
_U_UMLAUT = re.compile(r"(?<=[ln])(?:v|yu)")


def fold_u_umlaut(word: str) -> str:
    """Pinyin's ü is also typed v and, after l, yu: Lv, Lyu and Lü all become `lu`."""
    if "lv" not in word and "nv" not in word and "lyu" not in word:
        return word
    folded = _U_UMLAUT.sub("u", word)
    return folded if is_pinyin(folded) else word


@memo(1 << 17)
def splits(word: str) -> tuple[tuple[str, ...], ...]:
    """The ways to take a word as one or two syllables, likeliest first. Empty for other words."""
    if not 1 < len(word) <= 2 * _LONGEST_SYLLABLE:
        return ()
    cuts = [
        (word[:at], word[at:]) for at in range(1, len(word) - 1) if word[at:] in SYLLABLES and word[:at] in SYLLABLES
    ]
    pinyin = [cut for cut in cuts if cut[0] in PINYIN and cut[1] in PINYIN]
    if word in PINYIN:
        return ((word,), *pinyin)
    # A second syllable rarely starts with a vowel: Jinan is ji-nan before it is jin-an.
    found = sorted(pinyin or cuts, key=lambda cut: cut[1][0] in "aeiou")
    return ((word,), *found) if word in SYLLABLES else tuple(found)


def syllable_initials(word: str) -> str:
    found = splits(word)
    return "".join([syllable[0] for syllable in found[0]]) if found else word[0]


@memo(1 << 16)
def is_pinyin(word: str) -> bool:
    return any(map(PINYIN.issuperset, splits(word)))


def fits_east_asian_given(word: str) -> bool:
    """Whether the word is one or two syllables, or the initial of one."""
    return len(word) == 1 or word in ("zh", "ch", "sh") or bool(splits(word))
