"""ORCID iDs: their canonical spelling, and those that cannot be right."""

import re
from collections.abc import Callable, Iterator
from functools import partial

import polars as pl

from and_pipeline.names.matching.compare import compatible
from and_pipeline.names.matching.givens import givens_agree
from and_pipeline.names.matching.name_changes import MOST_FORMS, Use, by_identifier
from and_pipeline.names.matching.readings import readings
from and_pipeline.names.name import Name, from_form

MALFORMED = "not shaped like an ORCID"
BAD_CHECKSUM = "bad checksum"
TWICE_ON_PAPER = "twice on one paper"
OTHER_NAME = "on a wholly different name"

_GAP = r"[-‐‑‒–—\s]?"
_ORCID = re.compile(rf"(?<![0-9])([0-9]{{4}}){_GAP}([0-9]{{4}}){_GAP}([0-9]{{4}}){_GAP}([0-9]{{3}}[0-9Xx])(?![0-9])")


def clean_orcid(text: str | None) -> str | None:
    """`0000-0002-1825-0097` from a URL or a bare id. A bad checksum is kept, for `check_on_papers` to report."""
    match = _ORCID.search(text or "")
    return "-".join(match.groups()).upper() if match else None


def check_on_papers(mentions: pl.DataFrame) -> pl.DataFrame:
    """The mentions of whole papers, with each ORCID's canonical `id`, and a `cause` where the paper shows it wrong."""
    rows = mentions.cast({"orcid": pl.String})
    written = rows["orcid"].drop_nulls().unique()
    ids = [clean_orcid(text) for text in written]
    checked = written.to_frame().with_columns(
        id=pl.Series(ids, dtype=pl.String), cause=pl.Series([_fault(orcid) for orcid in ids], dtype=pl.String)
    )
    twice = pl.when(pl.col("id").is_not_null(), pl.len().over("id", "paper_id") > 1).then(pl.lit(TWICE_ON_PAPER))
    rows = rows.join(checked, on="orcid", how="left", maintain_order="left")
    return rows.with_columns(cause=pl.coalesce("cause", twice))


def stray_forms(uses: pl.DataFrame) -> pl.DataFrame:
    """Each `id` and `form` that do not belong together, given all the USES of those ids."""
    return pl.DataFrame(
        [(orcid, form) for orcid, forms in by_identifier(uses) for form in _strays(forms)],
        schema={"id": pl.String, "form": pl.String},
        orient="row",
    )


def blame_strays(checked: pl.DataFrame, strays: pl.DataFrame) -> pl.DataFrame:
    """The rows of `check_on_papers`, with a `cause` for those among the `stray_forms` too."""
    blamed = strays.with_columns(stray=pl.lit(OTHER_NAME))
    rows = checked.join(blamed, on=["id", "form"], how="left", maintain_order="left")
    return rows.with_columns(cause=pl.coalesce("cause", "stray")).drop("stray")


def valid_orcids(orcids: pl.Series) -> pl.Series:
    """For ids in their canonical spelling: null where the checksum is bad."""
    return orcids.set(
        orcids.is_in([each for each in orcids.drop_nulls().unique() if _fault(each)]).fill_null(False), None
    )


def _fault(orcid: str | None) -> str | None:
    if orcid is None:
        return MALFORMED
    total = 0
    for digit in orcid.replace("-", "")[:-1]:
        total = (total + int(digit)) * 2
    return None if orcid[-1] == "0123456789X"[(12 - total % 11) % 11] else BAD_CHECKSUM


def _strays(forms: dict[str, Use]) -> Iterator[str]:
    """The forms outside the set of related names with the most mentions. In a tie nobody can be trusted."""
    if len(forms) > MOST_FORMS:
        yield from forms
        return
    variant_sets = _joined([[form] for form in forms], _have_related_names)
    variant_sets = _joined(variant_sets, partial(_is_a_change_of_given_name, forms))
    weights = [sum(forms[form].mentions for form in variant_set) for variant_set in variant_sets]
    for variant_set, weight in zip(variant_sets, weights, strict=True):
        if weight < max(weights) or weights.count(weight) > 1:
            yield from variant_set


def _joined(variant_sets: list[list[str]], belong_together: Callable[[list[str], list[str]], bool]) -> list[list[str]]:
    joined: list[list[str]] = []
    for variant_set in variant_sets:
        near = [other for other in joined if belong_together(variant_set, other)]
        joined = [other for other in joined if other not in near]
        joined.append([*variant_set, *(form for other in near for form in other)])
    return joined


def _have_related_names(ours: list[str], theirs: list[str]) -> bool:
    return any(related(from_form(a), from_form(b)) for a in ours for b in theirs)


def _is_a_change_of_given_name(forms: dict[str, Use], ours: list[str], theirs: list[str]) -> bool:
    """A relative with a borrowed ORCID has the same surname, co-authors and place too, but at the same time."""
    if not {from_form(form).family for form in ours} & {from_form(form).family for form in theirs}:
        return False
    one, other = (Use.of_all(forms[form] for form in variant_set) for variant_set in (ours, theirs))
    if one.stands_beside(other) or one.overlaps_in_time(other):
        return False
    return one.shares_a_coauthor(other) or (min(one.mentions, other.mentions) > 1 and one.shares_a_place(other))


def related(a: Name, b: Name) -> bool:
    """Compatible, or the same but for the surname, a middle name or a suffix."""
    x, y = readings(a)[0], readings(b)[0]
    x, y = x._replace(givens=x.givens[:1]), y._replace(givens=y.givens[:1])
    if x.family == y.family and not (x.givens and y.givens):
        return True
    if x.givens and y.givens and (givens_agree(x, y) or givens_agree(y, x)):
        return True
    return compatible(a, b)
