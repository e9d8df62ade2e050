"""`parse_name` in polars, for the plain two-word names that most mentions have. A property test holds them equal."""

import polars as pl

from and_pipeline.names.languages.surnames import SURNAME_RANK
from and_pipeline.names.languages.syllables import SYLLABLES, fits_east_asian_given, is_pinyin, syllable_initials
from and_pipeline.names.parsing.generations import MAY_NAME_A_GENERATION
from and_pipeline.names.parsing.mononyms import FILLER
from and_pipeline.names.parsing.split import RANK_MARGIN
from and_pipeline.names.parsing.word_columns import mapped, without_umlauts
from and_pipeline.names.parsing.words import ASIDES, PARTICLES

_WORD = "[A-Za-z]{2,40}(?:-[A-Za-z]{2,40})?"
_GIVENS = pl.concat_str("given_1", "given_2", separator=" ", ignore_nulls=True)


def parse_plain(names: pl.DataFrame) -> pl.DataFrame:
    """The plain rows of `name`, `given` and `family` (no nulls), with their parsed columns. Other rows are left out."""
    parts = _in_parts(names).select(*names.columns, surnames="family_1", givens=_GIVENS)
    return parsed_columns(parts, names.columns)


def split_plain(names: pl.Series) -> pl.DataFrame:
    """`name`, and `given` and `family` as `split_name` gives them, of the plain ones."""
    parts = _in_parts(names.to_frame("name").with_columns(given=pl.lit(""), family=pl.lit("")))
    return parts.select("name", given="written_given", family="written_family")


def _in_parts(names: pl.DataFrame) -> pl.DataFrame:
    words = _two_words(names)
    # Whether a word is made of syllables matters only beside an East Asian surname.
    beside = [
        words.filter(pl.col(f"{other}_rank") > 0)[f"{word}_{piece}"]
        for word, other in (("first", "last"), ("last", "first"))
        for piece in (1, 2)
    ]
    pieces = pl.concat(beside).drop_nulls().unique()
    sayable = pieces.filter(pl.Series([fits_east_asian_given(piece) for piece in pieces], dtype=pl.Boolean))
    words = words.with_columns(
        (
            pl.col(f"{word}_1").is_in(sayable.implode()) & pl.col(f"{word}_2").is_in(sayable.implode()).fill_null(True)
        ).alias(f"{word}_syllabic")
        for word in ("first", "last")
    ).filter(_is_ordinary("first", "last"), _is_ordinary("last", "first"), _key("first") != _key("last"))

    parts = words.with_columns(surname_first=_is_surname_first(words)).select(
        *names.columns,
        *[
            pl.when("surname_first").then(first + piece).otherwise(last + piece).alias(name)
            for part, first, last in (("family", "first", "last"), ("given", "last", "first"))
            for piece, name in (("_1", f"{part}_1"), ("_2", f"{part}_2"), ("", f"written_{part}"))
        ],
    )
    return parts.filter(pl.col("family_2").is_null())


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
        ~pl.col("text").str.contains(f"(?i:l-?v|n-?v|l-?yu)|{MAY_NAME_A_GENERATION}"),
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
    last_is_pinyin = mapped(words, pl.col("last_1"), is_pinyin, pl.Boolean(), where=(rank == 1) & (last_rank == 0))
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


def parsed_columns(parts: pl.DataFrame, keep: list[str]) -> pl.DataFrame:
    """From `surnames` and `givens`, which hold folded words with spaces between them."""
    surnames, first, second, rest = map(pl.col, ("surnames", "first", "second", "rest"))
    words = parts["givens"].str.splitn(" ", 3).struct.rename_fields(["first", "second", "rest"]).struct.unnest()
    east_asian = surnames.is_in(list(SURNAME_RANK))
    syllables = pl.Series([syllable for syllable in SYLLABLES if len(syllable) > 1]).implode()
    joined = east_asian & first.is_in(syllables) & second.is_in(syllables)
    parts = (
        parts.select(*keep, "surnames")
        .hstack(words)
        .with_columns(
            first=pl.when(joined).then(first + second).otherwise(first),
            rest=pl.concat_str(pl.when(joined).then(None).otherwise(second), rest, separator=" ", ignore_nulls=True),
        )
    )
    per_syllable = mapped(parts, first, syllable_initials, pl.String(), where=east_asian)
    return parts.select(
        *keep,
        form=(surnames + "," + first + " " + rest).str.strip_chars_end(" "),
        family_key=without_umlauts(parts, surnames),
        given_key=without_umlauts(parts, first),
        initials=pl.coalesce(per_syllable, first.str.head(1)) + rest.str.replace_all(r"\B[a-z]+| ", ""),
    )
