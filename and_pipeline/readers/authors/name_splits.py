"""Given and family names for a column of whole names, as `split_name` gives them but faster."""

import polars as pl

from and_pipeline.names.languages.surnames import SURNAME_RANK
from and_pipeline.names.parse import split_name
from and_pipeline.names.words import ASIDES, PARTICLES

# "Ada Quill", "Ada B. Quill", "A. Quill", and the first in lower case: most names have one of these shapes.
_PLAIN_SHAPE = (
    r"^(?:(?:[A-Z][a-z]{2,}(?:-[A-Za-z][a-z]+)?|[A-Z]|(?:[A-Z]\.)+)(?: [A-Z]\.?)* [A-Z][a-z]+"
    r"|[a-z]{3,}(?: [a-z])* [a-z]{3,})$"
)
_NO_VOWEL = r"(?:^| )[a-z&&[^aeiouy]]{2,}(?: |$)"
_MOST_REMEMBERED = 500_000
_SCHEMA = pl.Schema({"name": pl.String(), "given": pl.String(), "family": pl.String()})


class NameSplitter:
    """Remembers the names it had to split one by one, since the next chunk holds many of them again."""

    def __init__(self) -> None:
        self._known = pl.DataFrame(schema=_SCHEMA)

    def split(self, names: pl.Series) -> pl.DataFrame:
        """`name`, `given` and `family` for each distinct name, and perhaps for others."""
        name = pl.col("name")
        frame = names.drop_nulls().unique().to_frame("name").with_columns(is_plain=_is_plain(name))
        plain = frame.filter("is_plain").select(
            name, given=name.str.replace(r" [^ ]+$", ""), family=name.str.extract(r"([^ ]+)$")
        )
        if self._known.height > _MOST_REMEMBERED:
            self._known = self._known.clear()
        new = frame.filter(~pl.col("is_plain")).join(self._known, on="name", how="anti")["name"].to_list()
        if new:
            columns = dict(zip(_SCHEMA, (new, *zip(*map(split_name, new), strict=True)), strict=True))
            self._known = pl.concat([self._known, pl.DataFrame(columns, _SCHEMA)])
        return pl.concat([plain, self._known])


def _is_plain(name: pl.Expr) -> pl.Expr:
    """Whether the last word is surely the family name: the first is no likelier to be one, and none is a title."""
    words = name.str.to_lowercase().str.split(" ")
    first, last = words.list.first(), words.list.last()
    first_rank, last_rank = (word.replace_strict(SURNAME_RANK, default=0) for word in (first, last))
    return (
        name.str.contains(_PLAIN_SHAPE)
        & ~name.str.contains(_NO_VOWEL)
        & (first_rank <= last_rank)
        & ~first.is_in([*PARTICLES, *ASIDES])
        & ~last.is_in([*ASIDES])
    )
