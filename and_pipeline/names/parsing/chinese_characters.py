"""The Chinese characters of a name, folded so that its simplified, traditional and variant forms are equal."""

import html
import re
import unicodedata
from collections.abc import Callable
from functools import cache

from and_pipeline.names.caches import memo
from and_pipeline.names.languages.romanisations import pinyin_readings
from and_pipeline.names.name import Parts
from and_pipeline.names.parsing.scripts import CJK_RUN, romanise_cjk, split_cjk

_HANGUL = re.compile("[\uac00-\ud7a3]")
_REPEAT_MARK = re.compile("(.)々")
# Variants met in names that OpenCC leaves apart (model-labelled). In a name, 乾 is not the traditional form of 干.
_VARIANTS = dict(zip("喆堃锺髙﨑嵜邉甦珮叡馀甯濬呉钜乾", "哲坤钟高崎崎边苏佩睿余宁浚吴巨乾", strict=True))
_LONGEST_GIVEN_NAME = 2


def fold_characters(given: str, family: str) -> str:
    """Family name first. Empty for Hangul, which writes only the sound."""
    text = family + given
    return "" if _HANGUL.search(text) else "".join(map(_fold, _REPEAT_MARK.sub(r"\1\1", text)))


def characters_beside(text: str, latin: Parts) -> str:
    """The characters of a name that is written in both scripts, as `Wei Zhang (张伟)` is."""
    if text.isascii() and "&" not in text:
        return ""
    runs = CJK_RUN.findall(unicodedata.normalize("NFKC", html.unescape(text)))
    if not runs:
        return ""
    words = {*latin.surnames, *latin.givens}
    sounds = words.union(*(pinyin_readings(word, surname=True) for word in words))
    # Brackets also hold places and notes, so the characters must sound like the name.
    for candidate in (runs[:2], *([run] for run in runs)):
        given, family = split_cjk(candidate)
        if 0 < len(given) <= _LONGEST_GIVEN_NAME and any(
            sounds.intersection(way.surnames) for way in romanise_cjk("", family)
        ):
            return fold_characters(given, family)
    return ""


@memo(1 << 14)
def _fold(character: str) -> str:
    """One at a time, since OpenCC's phrases would make a character's form depend on its neighbours."""
    if character in _VARIANTS:
        return _VARIANTS[character]
    character = _converter("t2s")(character)
    # Only for what is no everyday simplified character: Japan writes 芸 for 藝, but in China they are two.
    if not character.encode("gb2312", "ignore"):
        for conversion in ("hk2s", "jp2t", "t2s"):
            character = _converter(conversion)(character)
    return _VARIANTS.get(character, character)


@cache
def _converter(conversion: str) -> Callable[[str], str]:
    from opencc import OpenCC

    return OpenCC(conversion).convert
