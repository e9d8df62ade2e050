"""Undoes the padding that a single name gets where a source demands two: a filler, or the name again."""

import re
from typing import NamedTuple

from and_pipeline.names.languages.given_names import is_given_name
from and_pipeline.names.languages.surnames import is_east_asian
from and_pipeline.names.languages.syllables import SYLLABLES
from and_pipeline.names.parsing.words import Word, as_written, to_fields, to_words

# Not NA, N.A., Na, Nan or Nil, which are initials and names.
_FILLERS = (
    r"(?i:[fl]\.?n\.?u|n\.?[fgl]\.?n|n\.?/\.?a|none|unknown|undefined|not[ -]?(?:available|applicable|provided|given)"
    r"|no[ -]?(?:(?:first|given|last|family|sur)[ -]?)?name|(?:first|given|last|family|sur)[ -]?name[ -]?unknown)"
    r"|null|NULL|NaN"
)
_FILLER = re.compile(rf"(?<![^\s,_])[(\[]?(?:{_FILLERS})\.?[)\]]?(?![^\s,_])")
_LETTERS = re.compile(r"[^\W\d_]+")
# Names that people do bear twice, beside the Western given names (model-labelled).
_BORNE_TWICE = frozenset(
    """abbas abdalla abdallah abdullah adam ahmad ahmed ali amin amer awad aziz daoud hamad hamdan hamed hamid hamza
    hasan hassan husain hussain hussein ibrahim isa ismail issa jaber kamal khaled khalid khalil mahdi mahmoud mansour
    mohamad mohamed mohammad mohammed mostafa moussa muhammad musa mustafa nasser omar osman othman said saad saeed
    salah saleh salem salim sami suleiman taha yassin yousef youssef yusuf""".split()  # noqa: SIM905
)


class Doubled(NamedTuple):
    once: str
    may_be_real: bool  # Ali Ali may be Ali, or a man whose father is also Ali


def without_fillers(*fields: str) -> tuple[str, ...]:
    """The fields of a written name without FNU, N/A and the like, provided that a name is left."""
    if not any(map(_FILLER.search, fields)):
        return fields
    whole = " ".join(fields)
    # Null is also a surname, so it is a filler only where its case stands out.
    in_one_case = whole.islower() or whole.isupper()
    rest = tuple(
        _FILLER.sub(lambda match: match[0] if in_one_case and match[0].lower() == "null" else "", field)
        for field in fields
    )
    return rest if any(map(_is_spelled_out, to_words(" ".join(rest).replace(",", " ")))) else fields


def doubled(cleaned: str) -> Doubled | None:
    """The name that a text says twice. Yang Yang and Li Li are whole names."""
    pieces = _LETTERS.findall(cleaned.lower())
    if len(set(pieces)) == len(pieces):
        return None
    fields, _ = to_fields(cleaned)
    words = [word for field in fields for word in field]
    half = words[: len(words) // 2]
    keys = [word.key for word in half]
    if keys * 2 != [word.key for word in words] or not any(map(_is_spelled_out, half)):
        return None
    if len(keys) == 1 and (keys[0] in SYLLABLES or is_east_asian(keys[0]) or len(half[0].text) == 1):
        return None
    may_be_real = all(key in _BORNE_TWICE or is_given_name(key) for key in keys)
    return Doubled(as_written(half), may_be_real)


def _is_spelled_out(word: Word) -> bool:
    return not word.is_initials and not (len(word.key) == 2 and word.text.isupper())
