"""A weighing without its numbers: only what a reader can check against the papers, the weightiest first."""

import polars as pl

from and_pipeline.resolver.blocking.records import MAX_COAUTHORS
from and_pipeline.resolver.evidence.text.rarity import Rarity
from and_pipeline.results.explain.reasons import NEGLIGIBLE, Reason, Weighing

# By field. Single words of an abstract, an affiliation or a venue tell a reader nothing.
_SHARED = {
    "coauthor": "shared co-authors",
    "coauthor_initial": "co-authors who may be the same ({})",
    "org_part": "the affiliations overlap",
    "venue": "the same venue",
    "keyword": "shared keywords",
    "title": "the titles share words ({})",
    "email": "the same e-mail address",
}
# By heading.
_DIFFERENT = {
    "co-authors": "no co-author in common",
    "organisation": "different affiliations",
    "topics": "different topics",
    "e-mail": "different e-mail addresses",
}
_TERMS_SHOWN = 3
_YEARS_APART = 5
# In nats, as surprising as Maria Garcia. No name is called rare, since the counts know little of many countries.
_COMMON_NAME = 13.5
_Fact = tuple[bool, str]
"""Whether it speaks for one person, and what it is."""


def for_and_against(
    weighing: Weighing, left: pl.DataFrame, right: pl.DataFrame, rarity: Rarity
) -> tuple[list[str], list[str]]:
    reasons = sorted(weighing.reasons, key=lambda each: -abs(each.weight or 0))
    facts = [fact for reason in reasons if (fact := _fact(reason, left, right, rarity))]
    return [words for is_for, words in facts if is_for], [words for is_for, words in facts if not is_for]


def _fact(reason: Reason, left: pl.DataFrame, right: pl.DataFrame, rarity: Rarity) -> _Fact | None:
    if reason.field in _SHARED and (reason.field != "title" or len(reason.terms) > 1):
        return True, _SHARED[reason.field].format(", ".join(reason.terms[:_TERMS_SHOWN]))
    if reason.differ and reason.heading in _DIFFERENT:
        return (False, _DIFFERENT[reason.heading]) if _surely_differ(reason, left, right) else None
    if reason.heading == "years":
        return _years(left["year"].drop_nulls().to_list(), right["year"].drop_nulls().to_list())
    if reason.heading == "the name":
        return _commonness(pl.concat([left, right]), rarity)
    return None


def _surely_differ(reason: Reason, *sides: pl.DataFrame) -> bool:
    if reason.heading == "co-authors":
        # Of a longer list, a record holds only a sample.
        return all((side["authors"] <= MAX_COAUTHORS + 1).all() for side in sides)
    # Topics may be close without a word in common.
    return reason.heading != "topics" or (reason.weight or 0) < -NEGLIGIBLE


def _years(ours: list[int], theirs: list[int]) -> _Fact | None:
    if not (ours and theirs):
        return None
    gap = max(min(ours) - max(theirs), min(theirs) - max(ours))
    if gap <= 0:
        return True, "active in the same years"
    return (False, f"{gap} years lie between them") if gap >= _YEARS_APART else None


def _commonness(records: pl.DataFrame, rarity: Rarity) -> _Fact | None:
    names = records.select(pl.concat_str("family_key", "given_key", separator=" ").unique()).to_series()
    return (False, "a common name") if (rarity.of_names(names) < _COMMON_NAME).all() else None
