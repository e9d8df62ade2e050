"""The fields that two mentions can share, and the terms that a record holds in each."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import distinct_hashes
from and_pipeline.resolver.evidence.text.terms import TermLists, find_terms, value_hashes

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


def _without_emails(text: pl.Expr) -> pl.Expr:
    return _plain(text.str.replace_all(_EMAIL, ""))


def _place_stems(text: pl.Expr) -> pl.Expr:
    return _stems(_without_emails(text))


def _beyond_one_letter(column: str) -> pl.Expr:
    return pl.when(pl.col(column).str.len_chars() > 1).then(column)


def _by_initial(person: pl.Expr) -> pl.Expr:
    return person.str.extract(r"^\S* \S?", 0)


def _as_it_is(piece: pl.Expr) -> pl.Expr:
    return piece


@dataclass(frozen=True)
class Field:
    name: str
    pieces: pl.Expr
    """A string or a list of strings per record, cut so that the same ones come up often."""
    refine: Callable[[pl.Expr], pl.Expr]
    """From a piece to its term, or to a list of terms."""
    rarity: str | None
    """The field whose counts say how rare a term is; "name" for people; None where all terms weigh the same."""

    @property
    def columns(self) -> list[str]:
        return sorted(set(self.pieces.meta.root_names()))

    @property
    def terms(self) -> pl.Expr:
        """A list per record, for a field that has a list of pieces and a term for each."""
        return self.pieces.list.eval(self.refine(pl.element()))


_TEXT = pl.concat_str("title", pl.col("keywords").list.join(" "), "abstract", separator=" ", ignore_nulls=True)
_OWN_EMAIL = pl.coalesce("email", pl.col("org").str.extract(_EMAIL, 0)).str.to_lowercase()

FIELDS = (
    Field("coauthor", pl.col("coauthors"), _as_it_is, "name"),
    Field("coauthor_initial", pl.col("coauthors"), _by_initial, "name"),
    Field("org", pl.col("org").str.split(" "), _place_stems, "org"),
    Field("org_part", _without_emails(pl.col("org")).str.extract_all(r"[^,;()]+"), _letters, "org_part"),
    Field("paper_org", pl.col("paper_orgs").str.split(" "), _place_stems, "org"),
    Field("venue", _plain(pl.col("venue")), _letters, "venue"),
    Field("venue_word", _plain(pl.col("venue")), _stems, "venue_word"),
    Field("title", pl.col("title").str.split(" "), _stems, "text"),
    Field("text", _TEXT.str.split(" "), _stems, "text"),
    Field("keyword", pl.col("keywords"), _letters, "keyword"),
    Field("email", _OWN_EMAIL, _as_it_is, None),
    Field("given", _beyond_one_letter("given_key"), _as_it_is, None),
    Field("initials", _beyond_one_letter("initials"), _as_it_is, None),
)
FIELD_INDEX = {field.name: index for index, field in enumerate(FIELDS)}


def term_lists(records: pl.DataFrame, field: str) -> tuple[TermLists, pl.Series]:
    """Each record's distinct terms in the order written, and the term that each number stands for."""
    wanted = FIELDS[FIELD_INDEX[field]]
    examples, value = distinct_hashes(value_hashes(records, wanted.columns))
    lists, terms = find_terms(records.select(wanted.columns)[examples], wanted.pieces, wanted.refine)
    return lists.take(value), terms


def terms_of(records: pl.DataFrame, field: str) -> pl.DataFrame:
    """The same as `row` and `term`."""
    lists, terms = term_lists(records, field)
    row = np.repeat(np.arange(len(records), dtype=np.uint32), np.diff(lists.starts))
    return pl.DataFrame({"row": row, "term": terms.gather(lists.terms)})
