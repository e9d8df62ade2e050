"""Citation counts as numbers. What `1.234` means is told from the other counts of its file, or left open."""

from collections.abc import Sequence

import polars as pl

from and_pipeline.readers.papers.tallies import added_up, showing, tallied
from and_pipeline.readers.record import Paper

_EXAMPLE_LENGTH = 40
_PLAIN = r"^[0-9]{1,9}$"
_ONE_GROUP = r"^[1-9][0-9]{0,2}([.,])[0-9]{3}$"
_SCIENTIFIC = r"^[0-9](?:[.,]([0-9]+))?[eE]\+?0?([0-8])$"
_IDS = r"[0-9]{4}[\s,;|]+[0-9]{4}"
_WITNESSES = {"source_file": pl.String, "citations": pl.Int64, "odd_count": pl.String, "omits_zero": pl.Boolean}

Witness = tuple[str, int | None, str | None, bool]


def first_reading(papers: list[Paper]) -> pl.DataFrame:
    """`citations` where it is mere digits, any other text as `odd_count`, and `omits_zero`."""
    written = pl.Series("written", [paper.citations for paper in papers], dtype=pl.String)
    text = pl.col("written").str.strip_chars().replace("", None)
    is_plain = text.str.contains(_PLAIN)
    return written.to_frame().select(
        citations=pl.when(is_plain).then(text.cast(pl.Int64, strict=False)),
        odd_count=pl.when(~is_plain).then(text.str.head(_EXAMPLE_LENGTH)),
        omits_zero=pl.Series([paper.omits_zero for paper in papers], dtype=pl.Boolean),
    )


def witnesses(keys: pl.DataFrame) -> list[Witness]:
    """A few counts that say as much about their files as all of these do."""
    text, rows = pl.col("text"), keys.select(*_WITNESSES).unique(maintain_order=True).with_columns(text=_text())
    signs = (
        *(each.is_null() for each in (pl.col("citations"), text, _whole_number())),
        *(text.str.contains(_IDS), text.str.ends_with("000"), *_mark_and_point()),
    )
    kind = pl.struct("source_file", "omits_zero", *(sign.alias(str(number)) for number, sign in enumerate(signs)))
    return rows.filter(kind.is_first_distinct()).drop("text").rows()


def with_counts_settled(keys: pl.DataFrame, others: Sequence[Witness]) -> pl.DataFrame:
    """`others` stand for the rest of their files. Afterwards `odd_count` holds only what could not be read."""
    count, files = len(keys), set(keys["source_file"].unique()) if others else ()
    if others := [witness for witness in others if witness[0] in files]:
        keys = pl.concat([keys, pl.DataFrame(others, _WITNESSES, orient="row")], how="diagonal")
    citations, odd = pl.col("citations"), pl.col("odd_count")
    if keys["odd_count"].count():
        read = keys.select("source_file", "citations", text=_text()).with_columns(citations.fill_null(_whole_number()))
        read = read.with_columns(citations.fill_null(_one_group()))
        # Some tables list the citing papers under such a header, and one id alone looks like a count.
        keys = keys.with_columns(read.select(pl.when(~_in_file(pl.col("text").str.contains(_IDS))).then(citations)))
        keys = keys.with_columns(pl.when(citations.is_null()).then(odd))
    if keys["omits_zero"].any():
        is_zero = pl.col("omits_zero") & odd.is_null() & _in_file(pl.col("omits_zero") & citations.is_not_null())
        keys = keys.with_columns(citations.fill_null(pl.when(is_zero).then(0)))
    return keys.head(count).drop("omits_zero")


def odd_counts(keys: pl.DataFrame) -> pl.DataFrame:
    """A tally."""
    odd = keys.lazy().drop_nulls("odd_count").with_columns(paper_id=None)
    return tallied(showing(odd, "odd_count", "odd_count"))


def unreadable_counts(tally: pl.DataFrame) -> list[str]:
    return [
        f"{file}: citation counts that are not plainly whole numbers are left out "
        f"({count:,}, such as {example!r}{f' in line {line}' if line else ''}); write them as digits alone"
        for file, (count, example, _, line) in added_up(tally)["odd_count"].items()
    ]


def _text() -> pl.Expr:
    return pl.col("odd_count").str.normalize("NFKC").str.strip_chars("'=\" ")


def _in_file(condition: pl.Expr) -> pl.Expr:
    return condition.any().over("source_file")


def _digits(text: pl.Expr) -> pl.Expr:
    return text.str.replace_all("[^0-9]", "").str.extract(f"({_PLAIN})").cast(pl.Int64)


def _whole_number() -> pl.Expr:
    """Where the text can mean only one: 12.0, 1 234, 1,234.00, 1.234.567, 1.234E+03."""
    text = pl.col("text")
    shapes = (
        r"^([0-9]+)(?:[.,]0+)?$",
        r"^([1-9][0-9]{0,2}(?:[ '’][0-9]{3})+)(?:[.,]0+)?$",
        r"^([1-9][0-9]{0,2}(?:,[0-9]{3})+)(?:\.0+)?$",
        r"^([1-9][0-9]{0,2}(?:\.[0-9]{3})+)(?:,0+)?$",
    )
    written_out = _digits(pl.coalesce(text.str.extract(shape) for shape in shapes))
    number = text.str.replace(",", ".").cast(pl.Float64, strict=False)
    # 1.23E+03 has lost its last digit.
    decimals = text.str.extract(_SCIENTIFIC, 1).str.len_bytes().fill_null(0)
    has_all_digits = decimals >= text.str.extract(_SCIENTIFIC, 2).cast(pl.UInt32)
    scientific = pl.when(has_all_digits, number == number.round()).then(number.cast(pl.Int64, strict=False))
    return pl.when(~text.str.contains(_ONE_GROUP)).then(pl.coalesce(written_out, scientific))


def _mark_and_point() -> tuple[pl.Expr, pl.Expr]:
    """The mark in a count such as 1,234, and in any other the mark that is surely a decimal point."""
    text = pl.col("text")
    mark = text.str.extract(_ONE_GROUP)
    decimal = pl.when(mark.is_null()).then(text.str.extract(r"([.,])(?:[0-9]{1,2}|[0-9]{4,})(?:[eE].*)?$"))
    return mark, pl.coalesce(decimal, text.str.extract(r"^(?:0|[0-9]{4,})([.,])[0-9]{3}$"))


def _one_group() -> pl.Expr:
    """1,234 is above a thousand if the file has sure counts, and nothing shows that mark to be its decimal point."""
    text = pl.col("text")
    mark, point = _mark_and_point()
    # Only one of the two marks can group, so each speaks against the other.
    may_group = {own: ~_in_file((point == own) | (mark == other)) for own, other in (",.", ".,")}
    is_grouped = (mark == ",") & may_group[","] | (mark == ".") & may_group["."]
    # Three decimals are rare, but 12,000 is what they would make of every count.
    is_likely = _in_file(pl.col("citations").is_not_null()) | _in_file((mark == ",") & ~text.str.ends_with("000"))
    return pl.when(is_grouped, is_likely).then(_digits(text))
