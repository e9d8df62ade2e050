"""Ids as people paste them from our CSV files, which put an apostrophe before text that a spreadsheet would run."""

import re

_FORMULA_GUARD = re.compile(r"^'(?=[=+\-@\t\r])")


def ids_meant(pasted: str) -> list[str]:
    """The text itself comes first, since an id may begin with an apostrophe of its own."""
    return list(dict.fromkeys(way for text in (pasted, pasted.strip()) for way in (text, _FORMULA_GUARD.sub("", text))))
