"""`parse_name` in polars, for tidy names with a comma, initials or a middle name. A property test holds them equal."""

import polars as pl

from and_pipeline.names.languages.surnames import SURNAME_RANK
from and_pipeline.names.parsing.generations import MAY_NAME_A_GENERATION
from and_pipeline.names.parsing.mononyms import FILLER
from and_pipeline.names.parsing.plain import parsed_columns
from and_pipeline.names.parsing.split import PATRONYMIC, VIETNAMESE
from and_pipeline.names.parsing.words import ASIDES, PARTICLES

_WORD = "[A-Z][a-z]{1,20}(?:-[A-Za-z][a-z]{1,20})?"
_INITIALS = r"[A-Z](?:\.-?[A-Z]){0,3}\.?"
_GIVEN = f"(?:{_WORD}|{_INITIALS})"
# Only after a comma are two or three capitals surely initials.
_MARKED = f"^{_WORD},(?: {_GIVEN}){{1,4}}$|^{_WORD}, [A-Z]{{2,3}}$"
_GIVEN_FIRST = f"^(?:{_GIVEN} ){{1,4}}{_WORD}$"
# Case says nothing about these. A short word in lower case, or one without a vowel, may be initials.
_IN_LOWER_CASE = "^(?:[a-z]{3,} )?(?:[a-z] )+[a-z]{3,}$"
NO_VOWEL = r"(?:^| )[a-z&&[^aeiouy]]{2,}(?: |$)"
_DOUBTFUL = rf"{MAY_NAME_A_GENERATION}|(?i:l-?v|n-?v|l-?yu|\b(?:ph|phil|sc)\b)|(?:^| )(?:{FILLER})\.?(?:[ ,]|$)"


def parse_tidy(names: pl.DataFrame) -> pl.DataFrame:
    """The tidy rows of `name`, `given` and `family` (no nulls), with their parsed columns. Other rows are left out."""
    name, given, family, text, keys = map(pl.col, ("name", "given", "family", "text", "keys"))
    # A longer whole name may hold a suffix, and a field with other signs may hold Chinese characters.
    says_no_more = name.str.len_bytes() <= given.str.len_bytes() + family.str.len_bytes() + 2
    is_lower = name.str.contains(_IN_LOWER_CASE) & ~name.str.contains(NO_VOWEL)
    whole = pl.when(is_lower).then(name.str.to_titlecase()).otherwise(name)
    rows = names.filter((name + given + family).str.contains("^[A-Za-z ,.-]*$")).with_columns(
        text=pl.when((given == "") | (family == "")).then(whole).when(says_no_more).then(family + ", " + given)
    )
    rows = rows.filter(text.str.contains(f"{_MARKED}|{_GIVEN_FIRST}")).filter(~text.str.contains(_DOUBTFUL))
    rows = rows.with_columns(is_marked=text.str.contains(",", literal=True), keys=_keys(text))
    surname = pl.when("is_marked").then(keys.list.first()).otherwise(keys.list.last())
    rows = rows.filter(
        ~keys.list.join(" ").str.contains(f"(?:^| )(?:{'|'.join(sorted(ASIDES | PARTICLES))})(?: |$)"),
        keys.list.n_unique() == keys.list.len(),  # else it may be one name said twice
        pl.col("is_marked") | ~_may_start_with_surname(text, keys),
    )
    as_marked = pl.when("is_marked").then(text).otherwise(text.str.replace(r"^(.*) (\S+)$", "${2}, ${1}"))
    spaced = as_marked.str.replace(", ([A-Z])([A-Z])([A-Z]?)$", ", ${1} ${2} ${3}").str.replace_all("[-. ]+", " ")
    halves = spaced.str.strip_chars_end(" ").str.to_lowercase().str.split_exact(", ", 1)
    rows = rows.with_columns(halves=halves.struct.rename_fields(["surnames", "givens"])).unnest("halves")
    # Ou-Yang is one surname.
    is_joined = pl.col("surnames").str.contains(" ", literal=True) & surname.is_in(list(SURNAME_RANK))
    return parsed_columns(rows.filter(~is_joined), names.columns)


def _keys(text: pl.Expr) -> pl.Expr:
    return text.str.to_lowercase().str.replace_all("[-.,]", "").str.split(" ")


def _may_start_with_surname(text: pl.Expr, keys: pl.Expr) -> pl.Expr:
    is_surname = keys.list.first().is_in([*SURNAME_RANK, *VIETNAMESE]) & text.str.contains(r"^\S+ [A-Z][a-z]")
    return is_surname | keys.list.last().str.contains(PATRONYMIC.pattern)
