"""How common the words of names are in the world. A model holds this table; it has single words, never whole names."""

import polars as pl

# The row that holds how many distinct names were counted.
TOTAL = ""
_MOST_WORDS = 6
_ROW, _PART = pl.int_range(pl.len()), pl.col("name") * 2 + pl.col("is_family")
# Of a word within its part, where the words of each part lie together.
PLACE = _ROW - pl.when(_PART.ne_missing(_PART.shift())).then(_ROW).forward_fill()


def words_of(forms: pl.Series) -> pl.DataFrame:
    """`name` (the row in `forms`), `word`, `is_family` and `place` within its part, of each form's best reading."""
    parts = pl.DataFrame({"form": forms}).with_row_index("name")
    halves = [
        parts.select("name", word=pl.col("form").str.extract(pattern).str.split(" "), is_family=is_family)
        for pattern, is_family in ((r"^([a-z? ]*),", True), (r"^[a-z? ]*,([a-z? ]*)", False))
    ]
    words = pl.concat(halves).explode("word").filter(pl.col("word") != "").sort("name", maintain_order=True)
    return words.with_columns(place=PLACE).filter(pl.col("place") < _MOST_WORDS)


def count_words(forms: pl.Series) -> pl.DataFrame:
    """`word`, and how many of the distinct forms have it in their `family` name and among their `given` names."""
    forms = forms.unique()
    words = words_of(forms).filter(pl.col("word").str.len_bytes() > 1)
    counts = words.group_by("word").agg(family=pl.col("is_family").sum(), given=(~pl.col("is_family")).sum())
    spelled = words.filter(~pl.col("is_family"))["name"].n_unique()
    return pl.concat([pl.DataFrame([(TOTAL, len(forms), spelled)], counts.schema, orient="row"), counts])
