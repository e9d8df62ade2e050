"""Users' text inside XML and HTML."""

import polars as pl

_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}
# XML has no way to write these at all.
_FORBIDDEN = r"[\x00-\x08\x0b\x0c\x0e-\x1f\x{fffe}\x{ffff}]"


def escaped(column: str) -> pl.Expr:
    """Fit for an element or an attribute."""
    text = pl.col(column).cast(pl.String)
    return text.str.replace_all(_FORBIDDEN, "\ufffd").str.replace_many(_ESCAPES)
