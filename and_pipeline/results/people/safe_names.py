"""People's names as the names of tabs and of files, no two of them alike."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from anyascii import anyascii

_LONGEST_TAB, _LONGEST_FILE = 31, 80
# Excel counts a character beyond the basic plane twice, and reads _x0041_ as an escape.
_NOT_IN_A_TAB = re.compile(r"(?:[\[\]:*?/\\\s\x00-\x1f\x7f-\x9f\ufffe-\U0010ffff]|_(?=x[0-9a-fA-F]{4}_))+")
_EXCELS_OWN = ("history",)
_DEVICES_OF_WINDOWS = ("con", "prn", "aux", "nul", *(f"{port}{n}" for port in ("com", "lpt") for n in range(10)))


def tab_names(names: Iterable[str]) -> list[str]:
    plain = (_NOT_IN_A_TAB.sub(" ", unicodedata.normalize("NFC", name)).strip(" '") for name in names)
    return list(_unique(plain, _LONGEST_TAB, " ({})", _EXCELS_OWN))


def file_names(names: Iterable[str]) -> list[str]:
    """Without an extension. In small ASCII letters, which every file system and archive leaves as they are."""
    plain = ("-".join(re.findall(r"\w+", anyascii(name).lower().replace("'", ""))) for name in names)
    return list(_unique(plain, _LONGEST_FILE, "-{}", _DEVICES_OF_WINDOWS))


def _unique(names: Iterable[str], longest: int, numbering: str, reserved: Iterable[str]) -> Iterator[str]:
    """Names that differ in case are one name."""
    taken = {name.upper().casefold() for name in reserved}
    for name in names:
        ending, number = "", 1
        while (fitted := (name or "person")[: longest - len(ending)].rstrip(" '") + ending).upper().casefold() in taken:
            number += 1
            ending = numbering.format(number)
        taken.add(fitted.upper().casefold())
        yield fitted
