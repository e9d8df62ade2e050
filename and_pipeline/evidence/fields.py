"""The fields that two mentions can share, and the terms that a record holds in each."""

from dataclasses import dataclass

import polars as pl

_EMAIL = r"[\w.+-]+@[\w-]+(?:\.[\w-]+)+"
# Chinese and Japanese have no spaces, so a character stands for a word.
_WORD = r"\p{Han}|[\p{L}&&\P{Han}][\p{L}\d&&\P{Han}]+"
# Cutting a word short is a stemmer that works in every language, and costs nothing.
_STEM_LETTERS = 7


def _stems(text: pl.Expr) -> pl.Expr:
    words = text.str.to_lowercase().str.extract_all(_WORD)
    return words.list.eval(pl.element().str.slice(0, _STEM_LETTERS).str.strip_suffix("s"))


def _plain(text: pl.Expr) -> pl.Expr:
    return text.str.normalize("NFKD").str.replace_all(r"\p{M}", "").str.to_lowercase()


def _letters(text: pl.Expr) -> pl.Expr:
    return text.str.to_lowercase().str.replace_all(r"[^\p{L}]+", " ").str.strip_chars()


def _without_emails(column: str) -> pl.Expr:
    return _plain(pl.col(column).str.replace_all(_EMAIL, ""))


def _one(term: pl.Expr) -> pl.Expr:
    return pl.concat_list(term)


def _beyond_one_letter(column: str) -> pl.Expr:
    return _one(pl.when(pl.col(column).str.len_chars() > 1).then(column))


@dataclass(frozen=True)
class Field:
    name: str
    terms: pl.Expr
    """A list of strings per record."""
    rarity: str | None
    """The field whose counts say how rare a term is; "name" for people; None where all terms weigh the same."""


_KEYWORDS = pl.col("keywords").list.join(" ")
_OWN_EMAIL = pl.coalesce("email", pl.col("org").str.extract(_EMAIL, 0)).str.to_lowercase()

FIELDS = (
    Field("coauthor", pl.col("coauthors"), "name"),
    Field("coauthor_initial", pl.col("coauthors").list.eval(pl.element().str.extract(r"^\S* \S?", 0)), "name"),
    Field("org", _stems(_without_emails("org")), "org"),
    Field(
        "org_part", _without_emails("org").str.extract_all(r"[^,;()]+").list.eval(_letters(pl.element())), "org_part"
    ),
    Field("paper_org", _stems(_without_emails("paper_orgs")), "org"),
    Field("venue", _one(_letters(_plain(pl.col("venue")))), "venue"),
    Field("venue_word", _stems(_plain(pl.col("venue"))), "venue_word"),
    Field("title", _stems(pl.col("title")), "text"),
    Field("text", _stems(pl.concat_str("title", _KEYWORDS, "abstract", separator=" ", ignore_nulls=True)), "text"),
    Field("keyword", pl.col("keywords").list.eval(_letters(pl.element())), "keyword"),
    Field("email", _one(_OWN_EMAIL), None),
    Field("given", _beyond_one_letter("given_key"), None),
    Field("initials", _beyond_one_letter("initials"), None),
)
FIELD_INDEX = {field.name: index for index, field in enumerate(FIELDS)}


def terms_of(records: pl.DataFrame, field: str) -> pl.DataFrame:
    """`row`, `term`: each distinct term of each record, in the order written."""
    terms = records.lazy().select(term=FIELDS[FIELD_INDEX[field]].terms).with_row_index("row").explode("term")
    first_time = (pl.col("term").hash() + pl.col("row")).is_first_distinct()
    return terms.collect().filter(pl.col("term").str.len_bytes() > 0).filter(first_time)
