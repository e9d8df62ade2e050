"""A parsed name, and the canonical string that stands for it in tables."""

from dataclasses import dataclass
from typing import NamedTuple

from and_pipeline.names.caches import memo
from and_pipeline.names.languages.spelling import fold_umlauts
from and_pipeline.names.languages.surnames import is_east_asian
from and_pipeline.names.languages.syllables import syllable_initials


class Parts(NamedTuple):
    """Folded words. An initial is a word of one letter."""

    surnames: tuple[str, ...]
    givens: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Name:
    """`parts` holds the best way to take the text, then any others that it leaves open."""

    parts: tuple[Parts, ...]
    suffix: str = ""
    characters: str = ""  # Chinese characters, folded to their simplified forms
    life: str = ""  # the years of birth and death, as `without_life` gives them

    @property
    def form(self) -> str:
        """All that compatibility depends on, such as `reed,paul a;jr` or `wang,le|wang,yue;;王乐`."""
        text = "|".join([f"{' '.join(surnames)},{' '.join(givens)}" for surnames, givens in self.parts])
        return f"{text};{self.suffix};{self.characters};{self.life}".rstrip(";")

    @property
    def marks(self) -> tuple[str, str, str]:
        """What tells namesakes apart beside their words."""
        return self.suffix, self.characters, self.life

    @property
    def family(self) -> str:
        return "".join(map(fold_umlauts, self.parts[0].surnames))

    @property
    def given(self) -> str:
        givens = self.parts[0].givens
        return fold_umlauts(givens[0]) if givens else ""

    @property
    def initials(self) -> str:
        """A letter per given name, and per syllable of a Chinese or Korean one."""
        surnames, givens = self.parts[0]
        if givens and is_east_asian("".join(surnames)):
            return syllable_initials(givens[0]) + "".join([word[0] for word in givens[1:]])
        return "".join([word[0] for word in givens])


@memo(1 << 16)
def from_form(form: str) -> Name:
    """The inverse of `Name.form`."""
    if ";" not in form and "|" not in form:
        family, _, given = form.partition(",")
        return Name((Parts(tuple(family.split()), tuple(given.split())),))
    text, *marks = form.split(";")
    halves = [part.partition(",") for part in text.split("|")]
    parts = tuple([Parts(tuple(family.split()), tuple(given.split())) for family, _, given in halves])
    return Name(parts, *marks)
