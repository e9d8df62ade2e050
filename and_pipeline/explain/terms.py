"""The terms that mentions hold or share, spelled as on the papers rather than as the model stores them."""

import re

import polars as pl

from and_pipeline.evidence.embedding import weighted_terms
from and_pipeline.evidence.fields import FIELDS
from and_pipeline.evidence.rarity import Rarity
from and_pipeline.names.table import as_person

_SHOWN = 5
# Below this weight a word is as common as "of" or "university".
_TELLING = 0.45
_FIELDS = {field.name: field for field in FIELDS}
_WRITTEN_IN = ("name", "org", "paper_orgs", "venue", "title", "keywords", "abstract")
_STEMMED = ("org", "paper_org", "venue_word", "title", "text")


def shared_terms(left: pl.DataFrame, right: pl.DataFrame, fields: tuple[str, ...], rarity: Rarity) -> list[str] | None:
    """The most telling terms on both sides, from the first field that has any. None if a side has no such field."""
    comparable = False
    for field in (name for name in fields if name in _FIELDS):
        ours, theirs = (_held(side, field, rarity) for side in (left, right))
        comparable |= bool(len(ours) and len(theirs))
        shared = ours.join(theirs, on="term").with_columns(holders=pl.min_horizontal("holders", "holders_right"))
        if terms := [term for term, _ in _most_telling(shared, field, left)]:
            return terms
    return [] if comparable else None


def common_terms(records: pl.DataFrame, fields: tuple[str, ...], rarity: Rarity) -> list[tuple[str, int]]:
    """The most telling terms that several of the records hold, and how many do."""
    for field in (name for name in fields if name in _FIELDS):
        if terms := _most_telling(_held(records, field, rarity).filter(pl.col("holders") > 1), field, records):
            return sorted(terms, key=lambda found: -found[1])
    return []


def _held(records: pl.DataFrame, field: str, rarity: Rarity) -> pl.DataFrame:
    return (
        weighted_terms(records, _FIELDS[field], rarity).group_by("term").agg(pl.col("weight").max(), holders=pl.len())
    )


def _most_telling(terms: pl.DataFrame, field: str, records: pl.DataFrame) -> list[tuple[str, int]]:
    if field in _STEMMED:
        terms = terms.filter(pl.col("weight") >= _TELLING)
    best = terms.sort(pl.col("weight") * pl.col("holders"), "term", descending=[True, False]).head(_SHOWN)
    if _FIELDS[field].rarity == "name":
        return best.select(as_person(pl.col("term")), "holders").rows()
    columns = records.with_columns(pl.col("keywords").list.join("; ")).select(_WRITTEN_IN)
    text = "\n".join(column.str.join("\n").item() for column in columns)
    return [(_as_written(term, text, field), holders) for term, holders in best.select("term", "holders").iter_rows()]


def _as_written(term: str, text: str, field: str) -> str:
    # A stem of full length was cut from a longer word; a shorter one lost at most its plural.
    ending = "" if field not in _STEMMED else r"(?:s?\b|\w*)" if len(term) < 7 else r"\w*"
    found = re.search(r"\b" + r"[\W\d]+".join(map(re.escape, term.split())) + ending, text, re.IGNORECASE)
    return found[0] if found else term
