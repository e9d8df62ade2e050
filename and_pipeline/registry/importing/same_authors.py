"""Which author of a record is which of a known paper's: by ORCID, e-mail, name and affiliation, and never by slot.

Merging duplicates takes a loose likeness for one author, lest a person be on a paper twice. Here that would hand one
person's ids to another, so in doubt they are two.
"""

import re
from functools import cache, lru_cache
from itertools import starmap

import polars as pl
from rapidfuzz import fuzz, process, utils

from and_pipeline.names.name import from_form
from and_pipeline.names.orcid import related, valid_orcids
from and_pipeline.names.parsing.table import name_table
from and_pipeline.readers.papers.author_alignment import author_key
from and_pipeline.readers.papers.titles import words
from and_pipeline.registry.importing.candidates import PAIRS, candidates, candidates_in_crowds
from and_pipeline.registry.importing.pairing import one_to_one
from and_pipeline.registry.importing.spellings import Written, abbreviates, is_garbled, is_latin
from and_pipeline.resolver.names.nearness import NEAR, standings

# The likeness of two affiliations, of 100, where one is missing.
_UNKNOWN = 60
_IN_ANY_AFFILIATION = re.compile(
    r"(?:univ|dep|inst|fac|sch|coll|lab|cent|ctr|div|hosp|acad|nat|sci|res)\w*|the|and|for"
)
_BEST_FIRST = ("same_orcid", "same_email", "same_id", "standing", "org_likeness", "same_name", "is_current")
# In a crowd of namesakes, one whose best candidate went to another has not yet met all who are as good. So the first
# rounds let nobody settle for less, and those who are left meet new neighbours.
_ONLY_THE_BEST = (True, True, False, False)


def with_forms(authors: pl.DataFrame) -> pl.DataFrame:
    marked = authors.select("name", pl.when("name_is_split").then(pl.col("given", "family")))
    return authors.with_columns(name_table(marked)["form"])


def sound_orcids(authors: pl.DataFrame, key: str) -> pl.Series:
    """Null where one has a bad checksum, or stands twice on a paper."""
    is_once = pl.len().over(key, "orcid") == 1
    return authors.select(orcid=pl.when(is_once).then(pl.lit(valid_orcids(authors["orcid"]))))["orcid"]


def same_authors(known: pl.DataFrame, sent: pl.DataFrame, key: str, world: pl.DataFrame) -> pl.DataFrame:
    """`sent`, `known`: the rows that are one person, within each value of `key`. `known` has `is_current`."""
    ours = _described(
        known.with_columns(sound_orcids(known.with_columns(part=pl.struct(key, "is_current")), "part")), key
    )
    theirs = _described(sent.with_columns(sound_orcids(sent, key)), key)
    ours, theirs = ours.with_row_index("known"), theirs.with_row_index("sent")
    alone = ~pl.col("has_namesake")
    plain = theirs.filter(alone).join(ours.filter(alone, "is_current"), on=[key, "name"])
    plain = plain.filter(~_differ("orcid"), ~_differ("email"), ~_other_id()).select(PAIRS.names())
    ours, theirs = _left_over(ours, theirs, plain, key)
    if ours.is_empty():
        return plain
    ours, theirs, found = with_forms(ours), with_forms(theirs), [plain]
    for only_the_best in _ONLY_THE_BEST:
        if (pairs := candidates_in_crowds(ours, theirs, key)).is_empty():
            break
        found.append(_chosen(pairs, ours, theirs, world, only_the_best=only_the_best))
        ours, theirs = _left_over(ours, theirs, found[-1], key)
    return pl.concat([*found, _chosen(candidates(ours, theirs, key), ours, theirs, world)])


def _left_over(
    ours: pl.DataFrame, theirs: pl.DataFrame, paired: pl.DataFrame, key: str
) -> tuple[pl.DataFrame, pl.DataFrame]:
    ours, theirs = ours.join(paired, on="known", how="anti"), theirs.join(paired, on="sent", how="anti")
    return ours.join(theirs, on=key, how="semi").sort("known"), theirs.join(ours, on=key, how="semi").sort("sent")


def _chosen(
    pairs: pl.DataFrame, ours: pl.DataFrame, theirs: pl.DataFrame, world: pl.DataFrame, *, only_the_best: bool = False
) -> pl.DataFrame:
    pairs = _judged(pairs.join(theirs, on="sent").join(ours, on="known").filter(~_differ("orcid")), world)
    pairs = pairs.sort(
        *_BEST_FIRST, "closeness", "sent", "known", descending=[True] * len(_BEST_FIRST) + [True, False, False]
    )
    if only_the_best:
        grade = pl.col("grade")
        pairs = pairs.with_columns(grade=pl.struct(_BEST_FIRST).rle_id())
        pairs = pairs.filter(grade == grade.min().over("sent"), grade == grade.min().over("known"))
    return one_to_one(pairs.select(PAIRS.names()))


def _described(authors: pl.DataFrame, key: str) -> pl.DataFrame:
    is_latin_only = ~pl.col("name").str.contains(r"[\p{L}&&\P{Latin}]")
    return authors.with_columns(
        short=author_key(),
        has_namesake=pl.len().over(key, author_key()) > 1,
        place=pl.int_range(pl.len()).over(key),
        team=pl.len().over(key),
        latin_share=is_latin_only.mean().over(key),
    )


def _differ(column: str) -> pl.Expr:
    return (pl.col(column) != pl.col(f"{column}_right")).fill_null(False)


def _same(column: str) -> pl.Expr:
    return (pl.col(column) == pl.col(f"{column}_right")).fill_null(False)


def _judged(pairs: pl.DataFrame, world: pl.DataFrame) -> pl.DataFrame:
    """Those that may be one person, with the columns to rank them by."""
    pairs = pairs.with_columns(
        standings(pairs["form"], pairs["form_right"], world),
        same_orcid=_same("orcid"),
        same_email=_same("email"),
        same_id=_same("source_author_id"),
        same_name=_same("name"),
        closeness=-(pl.col("place") - pl.col("place_right")).abs(),
    )
    is_vouched_for = pl.any_horizontal("same_orcid", "same_email", "same_id")
    # Where a whole list comes in another script, its order is all that is left to go by.
    is_transcribed = ((pl.col("latin_share") - pl.col("latin_share_right")).abs() == 1) & _same("team") & _same("place")
    may_be_garbled = pl.any_horizontal(pl.col("name", "name_right").str.contains("[?\ufffd]"))
    pairs = pairs.filter(
        (pl.col("standing") >= NEAR) | is_vouched_for | is_transcribed | may_be_garbled | _same("short")
    )
    sides = (
        map(Written._make, pairs.select(name + side for name in Written._fields).iter_rows()) for side in ("", "_right")
    )
    named = zip(*sides, *pairs.select("form", "form_right", is_vouched_for.alias("vouched")), strict=True)
    pairs = pairs.with_columns(
        org_likeness=_likeness(pairs["org"], pairs["org_right"]),
        is_same_anyway=pl.Series(list(starmap(cache(_is_same_anyway), named)), dtype=pl.Boolean),
    )
    # A new affiliation alone is a correction. With any other sign, it is another person.
    orgs = pairs.select("org", "org_right").iter_rows()
    is_elsewhere = pl.lit(pl.Series([bool(a and b) and not _share_a_word(a, b) for a, b in orgs], dtype=pl.Boolean))
    is_in_doubt = pl.any_horizontal("has_namesake", "has_namesake_right", ~pl.col("is_current"), _differ("email"))
    if "from_one_source" in pairs.columns:
        is_in_doubt |= pl.col("from_one_source") & _differ("form")
    is_near = pl.col("standing") == NEAR
    is_stranger = is_near & _other_id() | is_elsewhere & (is_near | is_in_doubt | _other_id())
    fits = (pl.col("standing") >= NEAR) | is_transcribed | pl.col("is_same_anyway")
    return pairs.filter(fits, is_vouched_for | ~is_stranger)


def _other_id() -> pl.Expr:
    """Ids of one length are taken to be of one source."""
    lengths = [pl.col(f"source_author_id{side}").str.len_chars() for side in ("", "_right")]
    return _differ("source_author_id") & (lengths[0] == lengths[1])


def _is_same_anyway(one: Written, other: Written, form: str, other_form: str, is_vouched_for: bool) -> bool:
    """An identifier vouches for a changed surname or another script, but it may also stand in the wrong slot."""
    if any(is_garbled(a.name, b.name) or abbreviates(a, b) for a, b in ((one, other), (other, one))):
        return True
    return is_vouched_for and (
        is_latin(one.name) != is_latin(other.name) or related(from_form(form), from_form(other_form))
    )


def _share_a_word(one: str, other: str) -> bool:
    """Or an abbreviation of one. Where either has only words that any affiliation has, nothing tells them apart."""
    ours, theirs = _telling_words(one), _telling_words(other)
    return not (ours and theirs) or not ours.isdisjoint(theirs)


@lru_cache(maxsize=2**12)
def _telling_words(org: str) -> frozenset[str]:
    return frozenset(word[:4] for word in words(org) if len(word) > 2 and not _IN_ANY_AFFILIATION.fullmatch(word))


def _likeness(ours: pl.Series, theirs: pl.Series) -> pl.Expr:
    if ours.is_empty():
        return pl.lit(0.0)
    left, right = (side.fill_null("").to_list() for side in (ours, theirs))
    scores = [
        process.cpdist(left, right, scorer=scorer, processor=utils.default_process)
        for scorer in (fuzz.token_set_ratio, fuzz.token_sort_ratio)
    ]
    is_known = ours.is_not_null() & theirs.is_not_null()
    return pl.when(pl.lit(is_known)).then(pl.lit(pl.Series((2 * scores[0] + scores[1]) / 3))).otherwise(_UNKNOWN)
