"""Whether an affiliation is of the institution that somebody typed after a name."""

import re
from functools import lru_cache

from anyascii import anyascii

FILLERS = ("of", "the", "at", "and", "for", "in", "de", "di", "du", "la", "der")
# What indexes make of these words. Each starts the word itself too, in most languages.
SHORT_FORMS = {
    "univ": ("university", "universitat", "universite", "universidad", "universidade", "universita", "universitas"),
    "inst": ("institute", "institut", "instituto"),
    "acad": ("academy",),
    "coll": ("college",),
    "dep": ("department", "dept"),
    "hosp": ("hospital",),
    "lab": ("laboratory", "laboratories"),
    "med": ("medical", "medicine"),
    "nat": ("national", "natl"),
    "res": ("research",),
    "sch": ("school",),
    "sci": ("science", "sciences"),
    "tech": ("technology", "technical", "technological", "technol"),
}
_SHORT = {word: short for short, words in SHORT_FORMS.items() for word in words}
# A shorter word is an acronym or a name of its own: MIT is not Mitsubishi.
_SHORTEST_START = 4


class SoughtInstitution:
    def __init__(self, text: str, *, is_unfinished: bool = False) -> None:
        """The last word of one that `is_unfinished` may be any start of a word."""
        self.words, self._is_unfinished = _words(text), is_unfinished

    def is_in(self, affiliation: str) -> bool:
        held = _words_and_acronyms(affiliation)
        return all(self._is_among(word, held) for word in self.words)

    def _is_among(self, word: str, held: frozenset[str]) -> bool:
        may_go_on = (
            len(word) >= _SHORTEST_START or word in SHORT_FORMS or (self._is_unfinished and word == self.words[-1])
        )
        return word in held or (may_go_on and any(each.startswith(word) for each in held))


def _words(text: str, *, shortened: bool = True) -> list[str]:
    # Chinese has no spaces, and München is also written Muenchen.
    plain = anyascii(re.sub("(?=[\u4e00-\u9fff])", " ", text)).lower().replace("'", "")
    words = [word for word in re.findall("[a-z0-9]+", plain) if word not in FILLERS]
    return [_SHORT[word] if shortened and word in _SHORT else re.sub("(?<=[aou])e", "", word) for word in words]


@lru_cache(maxsize=1 << 14)
def _words_and_acronyms(affiliation: str) -> frozenset[str]:
    acronyms = ("".join(word[0] for word in _words(part)) for part in (affiliation, *re.split("[,;]", affiliation)))
    # The long forms stay, for one who has typed only half of such a word.
    return frozenset([*_words(affiliation), *_words(affiliation, shortened=False), *acronyms])
