"""The words by which other languages tell a son from his father (model-labelled)."""

import re

from and_pipeline.names.languages.given_names import is_given_name
from and_pipeline.names.name import Name, Parts

# These are written as part of the family name, and most may also be one: Silva Neto, but Ana Neto.
KIN_WORDS = {"filho": "jr", "hijo": "jr", "fils": "jr", "senior": "sr", "netto": "neto"}
KIN_WORDS |= {word: word for word in ("neto", "bisneto", "sobrinho")}

# Case tells these from names and initials: Josep Pere, Mary St. John, Baker D. J. After an initial,
# d. J. is de Jesus.
_YOUNGER = (
    r"[Tt]he [Yy]ounger|d(?:er|ie) Jüngere|(?<!\b\w\. )d\. ?[Jy]\.|den yngre|le [Jj]eune|il [Gg]iovane|el [Jj]oven"
    r"|jun\.|\(h\.?\)|m[lł]\.?|mlad[sš]í|młodszy|ifj\.|мл\.|младший|hijo|fils"
)
_ELDER = (
    r"[Tt]he [Ee]lder|d(?:er|ie) Ältere|d\. ?[Ää]\.|den äldre|l'[Aa](?:ncien|îné)|il [Vv]ecchio|el [Vv]iejo|sen\."
    r"|st\.?|star[sš]í|starszy|id\.|ст\.|старший|padre|pere|[Pp]ère"
)
_AFTER = re.compile(rf"(?:,\s*|\s+|\s*\()(?:(?P<younger>{_YOUNGER})|{_ELDER})\)?(?=\.?\s*(?:,|$))")
_BEFORE = re.compile(r"(?:(?P<younger>[Ii]fj)|[Ii]d)\. (?P<name>.+)")
_SET_APART = re.compile(rf"(?i)(?:,\s*|\s*\()({'|'.join(KIN_WORDS)})\)?(?=\.?\s*(?:,|$))")
_TWO_WORDS = re.compile(r"\w[.,]*[\s,.]\s*\w")


def with_plain_suffix(text: str) -> str:
    """`Dumas, Alexandre, père` becomes `Dumas, Alexandre Sr.`"""
    if found := _BEFORE.fullmatch(text):
        return f"{found['name']} {_plain(found)}"
    if (found := _AFTER.search(text)) and not text.islower() and _is_within_whole_name(found):
        return f"{text[: found.start()]} {_plain(found)}{text[found.end() :]}"
    if (found := _SET_APART.search(text)) and _is_within_whole_name(found):
        return f"{text[: found.start()]} {found[1]}{text[found.end() :]}"
    return text


def is_generation(text: str) -> bool:
    """Whether it can be nothing else, as Neto can."""
    return _AFTER.fullmatch(f" {text}") is not None


def _plain(found: re.Match[str]) -> str:
    return "Jr." if found["younger"] else "Sr."


def _is_within_whole_name(found: re.Match[str]) -> bool:
    return _TWO_WORDS.search(found.string[: found.start()] + found.string[found.end() :]) is not None


def with_kin_word(name: Name) -> Name:
    """João Silva Filho is Silva Filho, as Brazil cites him, and also Silva with a suffix."""
    surnames, givens = name.parts[0]
    if surnames and surnames[-1] in KIN_WORDS:
        word, bare, written = surnames[-1], Parts(surnames[:-1], givens), name.parts[:0]
        if not bare.surnames:
            if len(givens) < 2 or len(givens[-1]) < 2 or is_given_name(givens[-1]):
                return name
            bare = Parts(givens[-1:], givens[:-1])
    elif len(givens) > 1 and givens[-1] in KIN_WORDS:
        word, bare, written = givens[-1], Parts(surnames, givens[:-1]), name.parts[:1]
    else:
        return name
    parts = (Parts((*bare.surnames, word), bare.givens), bare, *written, *name.parts[1:])
    return Name(tuple(dict.fromkeys(parts)), name.suffix or KIN_WORDS[word])
