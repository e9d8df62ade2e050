"""`parse_name` in polars, for the plain two-word names that most mentions have. A property test holds them equal."""

from collections.abc import Callable

import polars as pl

from and_pipeline.names.languages.spelling import fold_umlauts
from and_pipeline.names.languages.surnames import SURNAME_RANK
from and_pipeline.names.languages.syllables import SYLLABLES, fits_east_asian_given, is_pinyin, syllable_initials
from and_pipeline.names.mononyms import FILLER
from and_pipeline.names.split import RANK_MARGIN
from and_pipeline.names.words import ASIDES, PARTICLES

_WORD = "[A-Za-z]{2,40}(?:-[A-Za-z]{2,40})?"


def parse_plain(names: pl.DataFrame) -> pl.DataFrame:
    """The plain rows of `name`, `given` and `family` (no nulls), with their parsed columns. Other rows are left out."""
    words = _two_words(names)
    pieces = pl.concat([words[column] for column in ("first_1", "first_2", "last_1", "last_2")]).drop_nulls().unique()
    sayable = pieces.filter(pl.Series([fits_east_asian_given(piece) for piece in pieces], dtype=pl.Boolean))
    words = words.with_columns(
        (
            pl.col(f"{word}_1").is_in(sayable.implode()) & pl.col(f"{word}_2").is_in(sayable.implode()).fill_null(True)
        ).alias(f"{word}_syllabic")
        for word in ("first", "last")
    ).filter(_is_ordinary("first", "last"), _is_ordinary("last", "first"), _key("first") != _key("last"))

    surname_first = _is_surname_first(words)
    parts = words.select(
        *names.columns,
        *[
            pl.when(surname_first).then(f"{first}_{piece}").otherwise(f"{last}_{piece}").alias(f"{part}_{piece}")
            for part, first, last in (("family", "first", "last"), ("given", "last", "first"))
            for piece in (1, 2)
        ],
    )
    return _parsed_columns(parts.filter(pl.col("family_2").is_null()), names.columns)


def _two_words(names: pl.DataFrame) -> pl.DataFrame:
    name, given, family = pl.col("name"), pl.col("given"), pl.col("family")
    marked = (given != "") & (family != "")
    # A longer whole name may hold a suffix, and capitals in a marked given name may be initials.
    is_simple = (name.str.len_chars() <= given.str.len_chars() + family.str.len_chars() + 2) & given.str.contains(
        "^[A-Z][a-z]"
    )
    text = pl.when(~marked).then(name).when(is_simple & ~given.str.contains(" ")).then(given + " " + family)
    words = names.with_columns(marked=marked, text=text).filter(
        pl.col("text").str.contains(f"^{_WORD} {_WORD}$"),
        ~pl.col("text").str.contains("(?i)l-?v|n-?v|l-?yu"),
        ~pl.col("text").str.contains(f"(?:^| )(?:{FILLER})(?: |$)"),
    )
    words = words.with_columns(pl.col("text").str.split_exact(" ", 1).struct.rename_fields(["first", "last"])).unnest(
        "text"
    )
    for word in ("first", "last"):
        pieces = (
            pl.col(word).str.to_lowercase().str.split_exact("-", 1).struct.rename_fields([f"{word}_1", f"{word}_2"])
        )
        words = words.with_columns(pieces=pieces).unnest("pieces")
        words = words.with_columns(
            pl.col(word).str.contains("^[A-Z-]+$").alias(f"{word}_capitals"),
            pl.when(pl.col(f"{word}_2").is_null())
            .then(pl.col(f"{word}_1").replace_strict(SURNAME_RANK, default=0, return_dtype=pl.Int8))
            .otherwise(0)
            .alias(f"{word}_rank"),
        )
    return words


def _key(word: str) -> pl.Expr:
    return pl.concat_str(f"{word}_1", f"{word}_2", ignore_nulls=True)


def _is_ordinary(word: str, other: str) -> pl.Expr:
    """Whether the word is surely no title, particle or run of initials."""
    text, key = pl.col(word), _key(word)
    is_long = (key.str.len_bytes() > 4) | pl.col(f"{word}_2").is_not_null()
    is_lower = text.str.contains("^[a-z]{3,}$") & text.str.contains("[aeiouy]")
    is_surname = (pl.col(f"{word}_rank") > 0) & pl.col(f"{other}_syllabic")
    if word == "last":
        is_surname &= ~pl.col("last_capitals") | (key.str.len_bytes() > 2)
    is_name = is_long | is_lower | is_surname | text.str.contains("^[A-Z][a-z]+$")
    return is_name & ~key.is_in(sorted(ASIDES | (PARTICLES - SURNAME_RANK.keys())))


def _is_surname_first(words: pl.DataFrame) -> pl.Expr:
    rank, last_rank = pl.col("first_rank"), pl.col("last_rank")
    last_is_pinyin = _mapped(words, pl.col("last_1"), is_pinyin, pl.Boolean(), where=(rank == 1) & (last_rank == 0))
    by_rank = (
        pl.when(last_rank > 0)
        .then(rank - last_rank >= RANK_MARGIN)
        .otherwise((rank > 1) | pl.col("last_2").is_not_null() | last_is_pinyin)
    )
    return (
        pl.when("marked")
        .then(False)
        .when(pl.col("first_capitals") != pl.col("last_capitals"))
        .then("first_capitals")
        .otherwise((rank > 0) & pl.col("last_syllabic") & by_rank)
    )


def _parsed_columns(parts: pl.DataFrame, keep: list[str]) -> pl.DataFrame:
    family, first, second = pl.col("family_1"), pl.col("given_1"), pl.col("given_2")
    east_asian = family.is_in(list(SURNAME_RANK))
    syllables = sorted(SYLLABLES)
    joined = east_asian & first.is_in(syllables) & second.is_in(syllables)
    parts = parts.with_columns(
        given_1=pl.when(joined).then(first + second).otherwise(first),
        given_2=pl.when(joined).then(None).otherwise(second),
    )
    family_key, given_key = (
        pl.coalesce(_mapped(parts, word, fold_umlauts, pl.String(), where=word.str.contains("[aou]e")), word)
        for word in (family, first)
    )
    per_syllable = _mapped(parts, first, syllable_initials, pl.String(), where=east_asian)
    return parts.select(
        *keep,
        form=family + "," + pl.concat_str(first, second, separator=" ", ignore_nulls=True),
        family_key=family_key,
        given_key=given_key,
        initials=pl.coalesce(per_syllable, first.str.head(1)) + second.str.head(1).fill_null(""),
    )


def _mapped(
    rows: pl.DataFrame, word: pl.Expr, function: Callable[[str], object], dtype: pl.DataType, where: pl.Expr
) -> pl.Expr:
    """`function` of the word where a condition holds, else null. It is called once per distinct word."""
    distinct = rows.filter(where).select(word.unique()).to_series()
    results = pl.Series([function(text) for text in distinct], dtype=dtype)
    return pl.when(where).then(word.replace_strict(distinct, results, default=None, return_dtype=dtype))
