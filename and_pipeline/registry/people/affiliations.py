"""Whether a paper's affiliation names the institution that a staff list gives, however it is cut short or added to."""

import re
from functools import lru_cache

from anyascii import anyascii

_PARTS = re.compile(r"[,;|()]| - ")
_FILLERS = frozenset(re.findall(r"\w+", "the of for and at in de del della des di do da du la le et fur der y e"))
# The kinds of body, each a whole that may hold the later ones.
_KINDS = tuple(
    re.compile(rf"\b(?:{starts})")
    for starts in (
        "univ|uniw|polytech|politec|hochschule",
        "acad|akad|hosp|clinic|klinik|council|museum|foundation",
        "inst|istit|coll|school|ecole",
        "cent|ctr|lab",
    )
)
_DIVISION = re.compile(r"(?:dep|fac|div|sect|unit|group|chair)")
# Nanjing University is not Nanjing University of Science and Technology.
_GOES_ON = re.compile(r"of|de|sci(?:ence)?s?|tech(?:nol(?:ogy)?)?|appl(?:ied)?|aeronaut\w*|posts?|chinese|tradit\w*")


def names_institution(affiliation: str, listed: str) -> bool:
    sought = _institution(listed)
    return bool(sought) and any(_holds(part, sought) for part in _parts(affiliation))


@lru_cache(maxsize=1 << 14)
def _parts(affiliation: str) -> tuple[tuple[str, ...], ...]:
    parts = (re.findall(r"[a-z0-9]+", part) for part in _PARTS.split(anyascii(affiliation).lower()))
    return tuple(tuple(words) for words in parts if words)


@lru_cache(maxsize=1 << 12)
def _institution(listed: str) -> tuple[str, ...]:
    """Its largest body. A department or a town is shared with too many others."""
    parts = _parts(listed)
    ranked = [part for kind in _KINDS for part in parts if kind.search(" ".join(part))]
    ranked += [part for part in parts if not _DIVISION.match(part[0])]
    return tuple(word for word in next(iter([*ranked, *parts]), ()) if word not in _FILLERS)


def _holds(part: tuple[str, ...], sought: tuple[str, ...]) -> bool:
    places = [place for place, word in enumerate(part) if word not in _FILLERS]
    for start in range(len(places) - len(sought) + 1):
        run = places[start : start + len(sought)]
        if all(_is_one_word(part[place], word) for place, word in zip(run, sought, strict=True)):
            following = part[run[-1] + 1 :]
            if not (following and _GOES_ON.fullmatch(following[0])):
                return True
    return False


def _is_one_word(one: str, other: str) -> bool:
    """Univ is University, Universität and Universidad, and Natl is National."""
    short, long = sorted((one, other), key=len)
    if short == long or (short.startswith("univ") and long.startswith("univ")):
        return True
    letters = iter(long)
    is_contracted = len(short) <= 4 < len(long) - 1 and short[0] == long[0] and short[-1] == long[-1]
    return len(short) >= 3 and (
        (long.startswith(short) and len(long) > len(short) + 1)
        or (is_contracted and all(each in letters for each in short))
    )
