"""Split names that stand with nothing between them, as SpringerLink exports them: `Ada QuillBen Roe`."""

import re

from and_pipeline.names.languages.syllables import SYLLABLES

# These begin family names (`DeWitt`), and some are family names themselves.
_PREFIXES = {"Mc", "Mac", "Fitz", "De", "Del", "Della", "Des", "Di", "Da", "Dal", "Du", "La", "Le", "Lo", "Van", "Von"}
_PREFIXES |= {"Vander", "Al", "El", "Abd", "Abdel", "Abdul", "Abu", "Ben", "St", "de", "van", "von", "al", "el"}
_NEVER_LAST = {"Mc", "Fitz", "St", "de", "van", "von", "al", "el"}


def split_run_together(text: str) -> list[str]:
    """A capital inside a word starts a name, unless that would leave a prefix or a syllable standing alone."""
    names: list[str] = []
    start = ""
    pieces = _cut_at_capitals(" ".join(text.split()))
    for number, piece in enumerate(pieces, 1):
        piece, start = start + piece, ""
        is_word = " " not in piece
        before = re.split(r"[ -]", names[-1])[-1] if names else ""
        is_last = number == len(pieces)
        follows_prefix = before in _PREFIXES and not (_is_syllable(before) and _is_syllable(piece))
        if before in _NEVER_LAST or (is_word and (follows_prefix or (is_last and _is_syllable(before)))):
            names[-1] += piece
        elif is_word and not is_last and (piece in _PREFIXES or _is_syllable(piece) or len(piece) < 4):
            start = piece  # of a given name: `XiaoMing`, `JoAnn`
        else:
            names.append(piece)
    return names


def _is_syllable(word: str) -> bool:
    return word.lower() in SYLLABLES


def _cut_at_capitals(text: str) -> list[str]:
    cuts = [0]
    for at in range(1, len(text) - 1):
        before, here, after = text[at - 1], text[at], text[at + 1]
        ends_a_word = before.islower() or before == ")"
        ends_in_initial = (before == "." or before.isupper()) and after.islower() and " " in text[cuts[-1] : at]
        if here.isupper() and (ends_a_word or ends_in_initial):
            cuts.append(at)
    return [text[start:end] for start, end in zip(cuts, [*cuts[1:], len(text)], strict=True)]
