"""Split a list of authors that is written as one string."""

import re

from and_pipeline.readers import limits
from and_pipeline.readers.record import SUFFIX

_SUFFIX = re.compile(SUFFIX)
_CONJUNCTION = re.compile(r",? (?:and|AND|&) ")
_ET_AL = re.compile(r",? et\.? al\.?$")
_ENTITY_OR_SEMICOLON = re.compile(r"(&#?\w{2,8};)|[;；]")
_INITIALLED_NAME = re.compile(rf"[^.]{{2,60}} (?!I{{2,3}}$|IV$|JR$)(?:[A-Z]\.?-?){{1,4}}(?: {SUFFIX})?")
_PARTICLE = re.compile(r"(?i:van|von|de|del|della|der|den|di|da|dos|du|la|le|el|al|ter|ten|st\.?) ")


def split_at_semicolons(text: str) -> list[str]:
    """The semicolon that ends an HTML entity (`M&uuml;ller`) separates nothing."""
    if "&" in text or "；" in text:
        return [item.strip() for item in _ENTITY_OR_SEMICOLON.sub(lambda match: match[1] or "\0", text).split("\0")]
    return [item.strip() for item in text.split(";", limits.AUTHORS_PER_PAPER)]


def split_authors(text: str, *, commas_separate: bool = True) -> list[str]:
    """Split at `;`, else `|`, else "and" and commas. A comma may also stand inside a name: `Quill, Ada`."""
    if len(names := split_at_semicolons(text)) == 1:
        names = [name.strip() for name in re.split("[|、，]", text, maxsplit=limits.AUTHORS_PER_PAPER)]
    if len(names) == 1:
        text = " ".join(text.split())
        if commas_separate:
            whole, cut = _ET_AL.subn("", text)
            names = [name for part in _CONJUNCTION.split(whole) for name in split_at_commas(part)] + ["et al."] * cut
    return [name.removeprefix("and ") for item in names if item for name in _split_initialled_names(item)]


def _split_initialled_names(text: str) -> list[str]:
    """PubMed writes `Quill AB, Roe B; Tide Group`: there, commas separate even beside a semicolon."""
    if "," not in text:
        return [text]
    parts = [part.strip() for part in _ET_AL.sub("", text).split(",", limits.AUTHORS_PER_PAPER)]
    return split_at_commas(text) if len(parts) > 1 and all(map(_INITIALLED_NAME.fullmatch, parts)) else [text]


def split_at_commas(text: str) -> list[str]:
    """`Ada Quill, Ben Roe`, `Quill A., Roe B.` and `Quill, A., Roe, B.` are two names each; `Quill, Ada` is one."""
    parts: list[str] = []
    for part in filter(None, map(str.strip, text.split(",", 2 * limits.AUTHORS_PER_PAPER))):
        if parts and (_SUFFIX.fullmatch(part) or (_is_initials(part) and not _has_given_name(parts[-1]))):
            parts[-1] += f", {part}"
        else:
            parts.append(part)
    if len(parts) % 2 == 0 and not any(map(_has_given_name, parts[::2])):
        pairs = list(zip(parts[::2], parts[1::2], strict=True))
        if any(" " not in family or " " not in given or _PARTICLE.match(family) for family, given in pairs):
            return [f"{family}, {given}" for family, given in pairs]
    return parts


def _is_initials(text: str) -> bool:
    if text.isupper() and all(len(word) == 1 for word in re.findall(r"\w+", text)):
        return True
    return re.fullmatch(r"[A-Z]{2,3}\.?|(?:[^\W\d_]{1,2}\.[ -]*)+", text) is not None


def _has_given_name(name: str) -> bool:
    """Whether initials or an earlier comma show that this is more than a family name."""
    words = [word for word in name.replace(",", " , ").split() if not _SUFFIX.fullmatch(word)]
    if words[-1:] == [","]:
        words.pop()
    return "," in words or (len(words) > 1 and any(_is_initials(word) and word != "St." for word in words))
