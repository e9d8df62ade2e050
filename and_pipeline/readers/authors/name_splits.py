"""Given and family names for a column of whole names, as `split_name` gives them but faster."""

import polars as pl

from and_pipeline.names.languages.surnames import SURNAME_RANK
from and_pipeline.names.parsing.parse import split_name
from and_pipeline.names.parsing.plain import split_plain
from and_pipeline.names.parsing.tidy import NO_VOWEL
from and_pipeline.names.parsing.words import ASIDES, PARTICLES

# "Ada Quill", "Ada B. Quill", "A. Quill", and the same in lower case: most names have one of these shapes.
_PLAIN_SHAPE = (
    r"^(?:(?:[A-Z][a-z]{2,}(?:-[A-Za-z][a-z]+)?|[A-Z]|(?:[A-Z]\.)+)(?: [A-Z]\.?)* [A-Z][a-z]+"
    r"|(?:[a-z]{3,}|[a-z])(?: [a-z])* [a-z]{3,})$"
)
# "Quill, Ada", "Quill, Ada B.", "Quill, A.B." and "Quill, AB".
_WORD = r"[A-Z][a-z]+(?:-[A-Za-z][a-z]+)?"
_INVERTED_SHAPE = rf"^{_WORD},(?: (?:{_WORD}|[A-Z]{{1,3}}|(?:[A-Z]\.)+))+$"
_MOST_REMEMBERED = 500_000
_WORTH_POLARS = 1_000
_SCHEMA = pl.Schema({"name": pl.String(), "given": pl.String(), "family": pl.String()})


class NameSplitter:
    """Remembers the names it had to split one by one, since the next chunk holds many of them again."""

    def __init__(self) -> None:
        self._known = pl.DataFrame(schema=_SCHEMA)

    def split(self, names: pl.Series) -> pl.DataFrame:
        """`name`, `given` and `family` for each distinct name, and perhaps for others."""
        name = pl.col("name")
        frame = names.drop_nulls().unique().to_frame("name")
        words = name.str.to_lowercase().str.split(" ")
        frame = frame.with_columns(words=words).with_columns(
            first=pl.col("words").list.first(), last=pl.col("words").list.last()
        )
        frame = frame.with_columns(is_plain=_is_plain(name, pl.col("first"), pl.col("last")))
        plain = frame.filter("is_plain").select(
            name, given=name.str.replace(r" [^ ]+$", ""), family=name.str.extract(r"([^ ]+)$")
        )
        frame = frame.filter(~pl.col("is_plain")).with_columns(is_inverted=_is_inverted(name))
        inverted = frame.filter("is_inverted").select(
            name, given=name.str.replace(r"^[^,]*, ", ""), family=name.str.replace(r",.*", "")
        )
        known = self._known  # read once, since another thread may replace it
        if known.height > _MOST_REMEMBERED:
            known = known.clear()
        new = frame.filter(~pl.col("is_inverted")).join(known, on="name", how="anti")["name"]
        if len(new) >= _WORTH_POLARS:
            self._known = known = pl.concat([known, two_words := split_plain(new)])
            new = new.filter(~new.is_in(two_words["name"].implode()))
        if len(new):
            columns = dict(zip(_SCHEMA, (new, *zip(*map(split_name, new.to_list()), strict=True)), strict=True))
            self._known = known = pl.concat([known, pl.DataFrame(columns, _SCHEMA)])
        return pl.concat([plain, inverted, known])


def _is_inverted(name: pl.Expr) -> pl.Expr:
    """Whether the comma alone decides: no word is a title, or a particle that would go to the family name."""
    bare = name.str.to_lowercase().str.replace_all("[.-]", "")
    has_aside = bare.str.contains(f"(?:^| )(?:{'|'.join(sorted(ASIDES | PARTICLES))})(?:[ ,]|$)")
    return name.str.contains(_INVERTED_SHAPE) & ~has_aside


def _is_plain(name: pl.Expr, first: pl.Expr, last: pl.Expr) -> pl.Expr:
    """Whether the last word is surely the family name: the first is no likelier to be one, and none is a title."""
    first_rank, last_rank = (word.replace_strict(SURNAME_RANK, default=0) for word in (first, last))
    return (
        name.str.contains(_PLAIN_SHAPE)
        & ~name.str.contains(NO_VOWEL)
        & (first_rank <= last_rank)
        & ~first.is_in([*PARTICLES, *ASIDES])
        & ~last.is_in([*ASIDES])
    )
