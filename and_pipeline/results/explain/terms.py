"""The terms that mentions hold or share, spelled as on the papers rather than as the model stores them."""

import re
from typing import NamedTuple

import polars as pl

from and_pipeline.names.parsing.table import as_person
from and_pipeline.resolver.evidence.embedding import weighted_terms
from and_pipeline.resolver.evidence.text.fields import FIELDS
from and_pipeline.resolver.evidence.text.rarity import Rarity
from and_pipeline.results.explain.coauthors import AuthorsOf, usual_spellings, with_keys
from and_pipeline.results.explain.common_terms import CHECK_TAGS, is_commonplace

_SHOWN = 5
# Below this weight a word is as common as "of" or "university".
_TELLING = 0.45
_FIELDS = {field.name: field for field in FIELDS}
_WRITTEN_IN = ("name", "org", "paper_orgs", "venue", "title", "keywords", "abstract")
_STEMMED = ("org", "paper_org", "venue_word", "title", "text")


class Shared(NamedTuple):
    terms: list[str]
    """The most telling ones on both sides."""
    field: str | None = None
    """The first that has any."""
    is_comparable: bool = True
    """False if a side has none of the fields."""
    is_commonplace: bool = False
    """Whether the sides are much alike in a field, but only by what nearly everything has."""


def shared_terms(
    left: pl.DataFrame, right: pl.DataFrame, fields: tuple[str, ...], rarity: Rarity, authors_of: AuthorsOf | None
) -> Shared:
    comparable = alike = False
    for field in (name for name in fields if name in _FIELDS):
        ours, theirs = (_held(side, field, rarity) for side in (left, right))
        comparable |= bool(len(ours) and len(theirs))
        shared = ours.join(theirs, on="term").with_columns(holders=pl.min_horizontal("holders", "holders_right"))
        if field == "coauthor_initial":
            # Dewen Hu is not Daofu Hu, but either may be D. Hu.
            as_written = pl.concat([left["coauthors"], right["coauthors"]]).explode().drop_nulls()
            shared = shared.filter(pl.col("term").is_in(as_written.implode()))
        if terms := [term for term, _ in _most_telling(shared, field, left, authors_of)]:
            return Shared(terms, field)
        alike |= 2 * shared["is_commonplace"].sum() >= max(min(len(ours), len(theirs)), 1)
    return Shared([], None, comparable, alike)


def common_terms(
    records: pl.DataFrame, fields: tuple[str, ...], rarity: Rarity, authors_of: AuthorsOf
) -> list[tuple[str, int]]:
    """The most telling terms that several of the records hold, and how many do."""
    for field in (name for name in fields if name in _FIELDS):
        held = _held(records, field, rarity).filter(pl.col("holders") > 1)
        if terms := _most_telling(held, field, records, authors_of):
            return sorted(terms, key=lambda found: -found[1])
    return []


def _held(records: pl.DataFrame, field: str, rarity: Rarity) -> pl.DataFrame:
    if field == "text":
        # Or a check tag would come back word by word.
        tag = pl.element().str.to_lowercase().str.replace_all(r"[^\p{L}]+", " ").str.strip_chars()
        records = records.with_columns(pl.col("keywords").list.eval(pl.element().filter(~tag.is_in(CHECK_TAGS))))
    terms = weighted_terms(records, _FIELDS[field], rarity)
    terms = terms.group_by("term").agg(pl.col("weight").max(), holders=pl.len())
    return terms.with_columns(is_commonplace=is_commonplace(terms["term"], field, rarity))


def _most_telling(
    terms: pl.DataFrame, field: str, records: pl.DataFrame, authors_of: AuthorsOf | None
) -> list[tuple[str, int]]:
    terms = terms.filter(~pl.col("is_commonplace"))
    if field in _STEMMED:
        terms = terms.filter(pl.col("weight") >= _TELLING)
    best = terms.sort(pl.col("weight") * pl.col("holders"), "term", descending=[True, False]).head(_SHOWN)
    if _FIELDS[field].rarity == "name":
        written = _coauthors(records, field, authors_of) if authors_of and len(best) else {}
        people = best.select("term", "holders", person=as_person(pl.col("term")))
        return [(written.get(term, person), holders) for term, holders, person in people.iter_rows()]
    columns = records.with_columns(pl.col("keywords").list.join("; ")).select(_WRITTEN_IN)
    text = "\n".join(column.str.join("\n").item() for column in columns)
    return [(_as_written(term, text, field), holders) for term, holders in best.select("term", "holders").iter_rows()]


def _coauthors(records: pl.DataFrame, field: str, authors_of: AuthorsOf) -> dict[str, str]:
    authors = with_keys(authors_of(records["paper_id"]).join(records, on="mention_id", how="anti"))
    if field == "coauthor_initial":
        # The other side may have another given name.
        short = pl.format("{}. {}", pl.col("given").str.head(1), "family")
        authors = authors.with_columns(name=pl.coalesce(short, "name"), coauthors=pl.concat_list("key"))
        authors = authors.with_columns(key=_FIELDS[field].terms.list.first())
    return usual_spellings(authors)


def _as_written(term: str, text: str, field: str) -> str:
    # A stem of full length was cut from a longer word; a shorter one lost at most its plural.
    ending = "" if field not in _STEMMED else r"(?:s?\b|\w*)" if len(term) < 7 else r"\w*"
    found = re.search(r"\b" + r"[\W\d]+".join(map(re.escape, term.split())) + ending, text, re.IGNORECASE)
    return found[0] + ")" * (found[0].count("(") - found[0].count(")")) if found else term
