"""ORCID iDs: their canonical spelling, and those that cannot be right."""

import re
from collections.abc import Iterator

import polars as pl

from and_pipeline.names.compare import compatible
from and_pipeline.names.givens import givens_agree
from and_pipeline.names.name import Name, from_form
from and_pipeline.names.readings import readings

MALFORMED = "not shaped like an ORCID"
BAD_CHECKSUM = "bad checksum"
TWICE_ON_PAPER = "twice on one paper"
OTHER_NAME = "on a wholly different name"

# Nobody writes one name in more ways than this; such an id is a placeholder.
_MOST_FORMS = 100
_GAP = r"[-‐‑‒–—\s]?"
_ORCID = re.compile(rf"(?<![0-9])([0-9]{{4}}){_GAP}([0-9]{{4}}){_GAP}([0-9]{{4}}){_GAP}([0-9]{{3}}[0-9Xx])(?![0-9])")


def clean_orcid(text: str | None) -> str | None:
    """`0000-0002-1825-0097` from a URL or a bare id. A bad checksum is kept, for `screen_orcids` to report."""
    match = _ORCID.search(text or "")
    return "-".join(match.groups()).upper() if match else None


def screen_orcids(mentions: pl.DataFrame) -> pl.DataFrame:
    """`mention_id`, `orcid` and `cause` of each ORCID that cannot be right, sorted by `mention_id`."""
    rows = check_on_papers(mentions.select("mention_id", "paper_id", "orcid", "form").drop_nulls("orcid"))
    counts = rows.filter(pl.col("cause").is_null()).group_by("id", "form").agg(mentions=pl.len())
    rows = blame_strays(rows, stray_forms(counts))
    return rows.select("mention_id", "orcid", "cause").drop_nulls("cause").sort("mention_id")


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


def stray_forms(counts: pl.DataFrame) -> pl.DataFrame:
    """Each `id` and `form` that do not belong together, given the `mentions` of all the forms that those ids have."""
    shared = counts.filter(pl.len().over("id") > 1).sort("form").group_by("id").agg("form", "mentions")
    return pl.DataFrame(
        [(orcid, form) for orcid, forms, sizes in shared.iter_rows() for form in _strays(forms, sizes)],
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


def _strays(forms: list[str], sizes: list[int]) -> Iterator[str]:
    """The forms outside the set of related names with the most mentions. In a tie nobody can be trusted."""
    if len(forms) > _MOST_FORMS:
        yield from forms
        return
    names = [from_form(form) for form in forms]
    circles: list[list[int]] = []
    for place, name in enumerate(names):
        near = [circle for circle in circles if any(related(name, names[other]) for other in circle)]
        circles = [circle for circle in circles if circle not in near]
        circles.append([place, *(other for circle in near for other in circle)])
    weights = [sum(sizes[place] for place in circle) for circle in circles]
    for circle, weight in zip(circles, weights, strict=True):
        if weight < max(weights) or weights.count(weight) > 1:
            yield from (forms[place] for place in circle)


def related(a: Name, b: Name) -> bool:
    """Compatible, or the same but for the surname, a middle name or a suffix."""
    x, y = readings(a)[0], readings(b)[0]
    x, y = x._replace(givens=x.givens[:1]), y._replace(givens=y.givens[:1])
    if x.family == y.family and not (x.givens and y.givens):
        return True
    if x.givens and y.givens and (givens_agree(x, y) or givens_agree(y, x)):
        return True
    return compatible(a, b)
