"""Keep the report small whatever the corpus: texts are clipped, and each list gets a number of bytes."""

import msgspec
import polars as pl
import polars.selectors as cs

_TEXT_CHARACTERS = 160
LIST_ITEMS = 10
# Inside a script element these would end it, or start a comment.
_ESCAPES = {b"<": rb"\u003c", b">": rb"\u003e"}


def script_safe_json(content: object) -> bytes:
    text = msgspec.json.encode(content)
    for character, escape in _ESCAPES.items():
        text = text.replace(character, escape)
    return text


def clipped(text: pl.Expr, characters: int = _TEXT_CHARACTERS) -> pl.Expr:
    too_long = text.str.len_chars() > characters
    return pl.when(too_long).then(text.str.slice(0, characters - 1) + "…").otherwise(text)


def within(rows: pl.DataFrame, budget: int, characters: int = _TEXT_CHARACTERS) -> msgspec.Raw:
    """As many of the first rows as fit in `budget` bytes, as a JSON array of objects."""
    short = rows.with_columns(
        *(clipped(pl.col(name), characters) for name in rows.select(cs.string() - cs.ends_with("_id")).columns),
        cs.by_dtype(pl.List(pl.String)).list.head(LIST_ITEMS).list.eval(clipped(pl.element())),
        cs.float().cast(pl.Float64).fill_nan(None).round(4),
    )
    if short.is_empty():
        return msgspec.Raw(b"[]")
    escapes = {character.decode(): escape.decode() for character, escape in _ESCAPES.items()}
    lines = short.select(pl.struct(pl.all()).struct.json_encode().str.replace_many(escapes)).to_series()
    fitting = lines.filter((lines.str.len_bytes() + 1).cum_sum() <= budget)
    return msgspec.Raw(f"[{fitting.str.join(',').item()}]".encode())
