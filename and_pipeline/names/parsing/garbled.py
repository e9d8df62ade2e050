"""Names that a change of encoding has damaged, before they reached us."""

import re

from and_pipeline.names.caches import memo

# In a form, it stands for a letter that is lost.
LOST = "?"
_CODE_PAGES = ("cp1252", "latin-1", "cp1250", "cp1251", "mac-roman", "cp437")
_UTF8_LETTER = re.compile(rb"[\xc3-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")
_UTF8_LATIN = re.compile(rb"[\xc3-\xc5][\x80-\xbf]")
_IN_LOWER_CASE_WORD = re.compile(r"[ÃÄÅĂĹ√≈][^\0-\x7f](?=[a-z])|(?<=[a-z])[ÃÄÅĂĹ√≈][^\0-\x7f]")
_LOST_IN_WORD = re.compile(r"(?<=[^\W\d_])[?\ufffd]+|[?\ufffd]+(?=[^\W\d_])")
# The letters that bear accents. One mark may also be half of a letter, an accent alone or an apostrophe.
MAY_BE_LOST = "acdegilnorstuyz"
_ONE_LOST = f"(?:[{MAY_BE_LOST}]|ss|[aou]e)?"
_MOST_LOST = 8


def without_mojibake(text: str) -> str:
    """`LÃ©doux` becomes `Lédoux`."""
    if text.isascii() or not any(_UTF8_LETTER.search(text.encode(page, "replace")) for page in _CODE_PAGES):
        return text
    from ftfy import fix_encoding

    return _IN_LOWER_CASE_WORD.sub(_as_latin_letter, fix_encoding(text))


def _as_latin_letter(found: re.Match[str]) -> str:
    """ftfy lets pass what could be prose, such as `Ã…berg`."""
    for page in _CODE_PAGES:
        if _UTF8_LATIN.fullmatch(encoded := found[0].encode(page, "replace")) and encoded.decode().isalpha():
            return encoded.decode()
    return found[0]


def with_lost_letters_as(text: str, stand_in: str) -> str:
    if LOST not in text and "\ufffd" not in text:
        return text
    return _LOST_IN_WORD.sub(lambda found: stand_in * len(found[0]), text)


def may_have_been(damaged: str, word: str) -> bool:
    """Whether `dvo?a?ek` is what is left of `dvoracek`."""
    return 0 < damaged.count(LOST) <= _MOST_LOST and _pattern(damaged).fullmatch(word) is not None


@memo(1 << 10)
def _pattern(damaged: str) -> re.Pattern[str]:
    return re.compile(damaged.replace(LOST, _ONE_LOST))
