"""From a written name to a `Name`."""

import re
from dataclasses import replace

from and_pipeline.names.caches import memo
from and_pipeline.names.languages.surnames import is_east_asian
from and_pipeline.names.languages.syllables import splits
from and_pipeline.names.name import Name, Parts
from and_pipeline.names.parsing.chinese_characters import characters_beside, fold_characters
from and_pipeline.names.parsing.clean import LONGEST_NAME, clean_name, is_plain
from and_pipeline.names.parsing.garbled import LOST, with_lost_letters_as, without_mojibake
from and_pipeline.names.parsing.generations import with_kin_word, with_plain_suffix
from and_pipeline.names.parsing.library_headings import with_fuller_name, without_life
from and_pipeline.names.parsing.mononyms import doubled, without_fillers
from and_pipeline.names.parsing.scripts import CJK_RUN, romanise_cjk, split_cjk
from and_pipeline.names.parsing.split import Split, display, marked_split, split_text
from and_pipeline.names.parsing.words import to_fields, to_words

_RUN_TOGETHER = re.compile(r"\s*([A-Z][a-z]+)([A-Z][a-z]+(?:-?[A-Za-z][a-z]+)?)\s*")
# Takes a lost letter's place while the name is parsed. No name has it, and it can be said.
_STAND_IN = "qxaq"
# Unlike whole names, given and family names recur.
_clean_field = memo(1 << 16)(clean_name)


def parse_name(text: str, given: str | None = None, family: str | None = None) -> Name:
    """Parse any text. `given` and `family` are passed where the source marks them."""
    written = [(text or "")[:LONGEST_NAME], (given or "")[:LONGEST_NAME], (family or "")[:LONGEST_NAME]]
    if is_plain("".join(written)):
        return _parse_written(*written)
    written = [without_mojibake(field) for field in written]
    name = _parse_written(*written)
    if (filled := [with_lost_letters_as(field, _STAND_IN) for field in written]) != written:
        damaged = _with_lost_letters(_parse_written(*filled).parts[0])
        name = replace(name, parts=tuple(dict.fromkeys((*name.parts, damaged))))
    life = without_life(", ".join(written))[1]
    return replace(name, life=life) if life else name


def _with_lost_letters(parts: Parts) -> Parts:
    return Parts(*(tuple(word.replace(_STAND_IN, LOST) for word in words) for words in parts))


def _parse_written(text: str, given: str, family: str) -> Name:
    name = _parse_fields(given, family, text) if given and family else None
    name = name or _parse_whole(clean_name(*without_fillers(text or family or given)))
    characters = name.characters or characters_beside(text, name.parts[0])
    characters = characters or characters_beside(f"{family} {given}", name.parts[0])
    return Name(name.parts, name.suffix, characters) if characters else name


@memo(1 << 16)
def split_name(text: str) -> tuple[str | None, str | None]:
    """(given, family) as written, without titles and suffixes."""
    cleaned, runs = _one_script(clean_name(text))
    if runs:
        given, family = split_cjk(runs)
        return given or None, family
    return display(split_text(cleaned)[0][0])


def _parse_fields(given: str, family: str, text: str) -> Name | None:
    """None where the whole text is the better guide."""
    unpadded = without_fillers(given, family)
    first, last = map(_clean_field, _read_together(*unpadded))
    if marked := _parse_marked(first, last, text):
        return _said_once(marked, f"{first} {last}")
    return _parse_whole(f"{first} {last}") if unpadded != (given, family) or not text else None


def _read_together(given: str, family: str) -> tuple[str, str]:
    """A suffix or a fuller name shows only within the whole name."""
    whole = f"{family}, {given}"
    if (read := with_plain_suffix(with_fuller_name(whole))) != whole:
        family, _, given = read.partition(",")
    return given, family


def _parse_whole(cleaned: str) -> Name:
    return _said_once(_parse_text(cleaned), cleaned)


def _said_once(written: Name, cleaned: str) -> Name:
    if not (found := doubled(cleaned)):
        return written
    once = _parse_text(found.once)
    parts = tuple(dict.fromkeys(written.parts + once.parts)) if found.may_be_real else once.parts
    return Name(parts, written.suffix, once.characters)


def _parse_text(cleaned: str) -> Name:
    cleaned, runs = _one_script(cleaned)
    if runs:
        return _parse_cjk(*split_cjk(runs))
    found, suffix = split_text(cleaned)
    return with_kin_word(Name(tuple(dict.fromkeys(map(_fold, found))), suffix))


def _parse_cjk(given: str, family: str) -> Name:
    return Name(romanise_cjk(given, family), characters=fold_characters(given, family))


def _parse_marked(given: str, family: str, text: str) -> Name | None:
    (given, given_runs), (family, family_runs) = _one_script(given, 1), _one_script(family, 1)
    if given_runs and family_runs:
        return _parse_cjk("".join(given_runs), "".join(family_runs))
    fields, suffix = to_fields(f"{family},{given}")
    if len(fields) < 2 or not to_words(family):
        return None
    # Sources keep the suffix in a field of its own, which reaches only the whole name.
    if not suffix and len(text) > len(given) + len(family) + 2:
        suffix = _parse_text(clean_name(text)).suffix
    return with_kin_word(Name((_fold(marked_split(fields[1], fields[0])),), suffix))


def _one_script(text: str, enough_words: int = 2) -> tuple[str, list[str]]:
    """The text, and its runs of Chinese or Korean. A name written twice is read from its Latin spelling."""
    if text.isascii():
        joined = enough_words > 1 and _RUN_TOGETHER.fullmatch(text)
        if joined and (is_east_asian(joined[1].lower()) or is_east_asian(joined[2].lower())):
            return f"{joined[1]} {joined[2]}", []
        return text, []
    latin = CJK_RUN.sub(" ", text)
    return (latin, []) if len(to_words(latin)) >= enough_words else (text, CJK_RUN.findall(text))


def _fold(split: Split) -> Parts:
    surnames: tuple[str, ...] = ()
    givens: tuple[str, ...] = ()
    for word in split.family:
        surnames += word.pieces
    for word in split.given:
        givens += word.pieces
    if is_east_asian(surname := "".join(surnames)):
        surnames = (surname,)
        if len(givens) > 1 and _are_syllables(givens[0], givens[1]):
            givens = (givens[0] + givens[1], *givens[2:])
    return Parts(surnames, givens)


def _are_syllables(first: str, second: str) -> bool:
    return (first,) in splits(first) and (second,) in splits(second)
