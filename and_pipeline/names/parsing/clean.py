"""Removes from a written name what is no part of it: markup, notes, numbers and marks."""

import html
import re
import unicodedata

from and_pipeline.names.parsing.garbled import with_lost_letters_as, without_mojibake
from and_pipeline.names.parsing.generations import with_plain_suffix
from and_pipeline.names.parsing.library_headings import with_fuller_name, without_life

# No real name is this long; the cap bounds the work on a field that holds something else.
LONGEST_NAME = 300
_PLAIN = re.compile(r"[A-Za-z ,.'-]*")
_PUNCTUATION = str.maketrans(
    dict.fromkeys("‐‑‒–—−", "-")
    | dict.fromkeys("’‘ʼʻ`´′", "'")
    | dict.fromkeys("\u00ad\u200b\u200c\u200d\ufeff", "")
    | dict.fromkeys("·・•", " ")
)
_SUPERSCRIPT = re.compile(r"<sup>.*?</sup>|[ªº\u00b2\u00b3\u00b9\u1d2c-\u1d61\u1d9c\u2070-\u207f]")
_TAG_OR_ADDRESS = re.compile(r"<[^<>]*>|\S+@\S+")
_ASIDE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|(?<!\S)[\"“][^\"“”]*[\"”](?!\S)")
_ORDINALS = {"2nd": "II", "3rd": "III", "4th": "IV"}
_ORDINAL = re.compile(r"\b(?:2nd|3rd|4th)\b")


def is_plain(text: str) -> bool:
    """Whether it has only unaccented letters and the signs of a name: no markup, date or garbled letter."""
    return _PLAIN.fullmatch(text) is not None


def clean_name(text: str) -> str:
    """Letters, spaces, commas, dots, hyphens and apostrophes, with case and accents as written."""
    text = text[:LONGEST_NAME]
    if is_plain(text):
        return with_plain_suffix(text)
    text = with_lost_letters_as(without_life(without_mojibake(html.unescape(text)))[0], "")
    if "\\" in text:
        text = _from_latex(text)
    text = _TAG_OR_ADDRESS.sub(" ", _SUPERSCRIPT.sub("", text))
    text = unicodedata.normalize("NFKC", text.replace("{", "").replace("}", "").translate(_PUNCTUATION))
    text = _ORDINAL.sub(lambda match: _ORDINALS[match[0]], text)
    text = with_plain_suffix(with_fuller_name(text))
    without_asides = _ASIDE.sub(" ", text)
    if any(map(str.isalpha, without_asides)):
        text = without_asides
    return "".join([c if c in ",.'-" or unicodedata.category(c)[0] in "LM" else " " for c in text])


def _from_latex(text: str) -> str:
    from pylatexenc.latex2text import LatexNodes2Text

    try:
        return str(LatexNodes2Text().latex_to_text(text))
    except Exception:  # pylatexenc fails in many ways on broken macros; the letters are still usable
        return text
