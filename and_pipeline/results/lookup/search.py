"""The profiles that fit a query. `show` and the review page's search both ask here."""

from dataclasses import dataclass, field

import polars as pl

from and_pipeline.names.orcid import valid_orcids
from and_pipeline.results.answer.interface import Answer
from and_pipeline.results.answer.pasted_ids import ids_meant
from and_pipeline.results.lookup.identifiers import dois_in, orcid_in
from and_pipeline.results.lookup.name_match import Fit, SoughtName
from and_pipeline.results.lookup.prefilter import holds_words, may_have_family
from and_pipeline.wording import sentence

_SPELLING = ["name", "form"]
# So many spellings are looked up for each person that is wanted, where not all are.
_SPELLINGS_PER_PERSON = 5


@dataclass
class Finding:
    fits: dict[str, Fit] = field(default_factory=dict)
    """By profile id, the best first."""
    mentions: set[str] = field(default_factory=set)
    """Those that the query names: by their id, their paper or their ORCID."""
    unplaced: list[pl.DataFrame] = field(default_factory=list)
    """Appearances that fit, and are in no profile."""
    notes: list[str] = field(default_factory=list)
    is_cut_short: bool = False

    def add(self, appearances: pl.DataFrame, fit: Fit) -> None:
        for profile_id in appearances["profile_id"].drop_nulls():
            self.fits.setdefault(profile_id, fit)
        self.mentions.update(appearances["mention_id"].drop_nulls())
        self.keep_unplaced(appearances)

    def keep_unplaced(self, appearances: pl.DataFrame) -> None:
        if len(unplaced := appearances.filter(pl.col("profile_id").is_null())):
            self.unplaced.append(unplaced)


def find(answer: Answer, query: str, *, first: int | None = None) -> Finding:
    """Names that only hold the query's words are the last resort.

    One who is still typing asks for the `first` few, and those names fill up what room is left.
    """
    found, text = Finding(), query.strip()
    _by_id(answer, query, found)
    if dois := dois_in(text):
        _by_doi(answer, dois, found)
    elif orcid := orcid_in(text):
        _by_orcid(answer, orcid, found)
    # A mistyped `wang_wei-17` must not pass for the name in it.
    elif " " in text or not any(map(str.isdigit, text)):
        _by_name(answer, SoughtName(text), found, first)
    if first and len(found.fits) > first:
        found.fits, found.is_cut_short = dict(list(found.fits.items())[:first]), True
    return found


def _by_id(answer: Answer, query: str, found: Finding) -> None:
    for wanted in ids_meant(query):
        current = answer.leads_to(wanted)
        if len(rows := answer.appearances("profile_id", [current])):
            found.fits[current] = Fit.ID
            found.notes += [f"{wanted} is now {current}."] if current != wanted else []
            return
        for column, fit in (("mention_id", Fit.ID), ("paper_id", Fit.PAPER)):
            if len(rows := answer.appearances(column, [wanted])):
                found.add(rows.sort("position"), fit)
                return
        if why := answer.why_gone(wanted):
            found.notes.append(sentence(why))
            return


def _by_doi(answer: Answer, dois: list[str], found: Finding) -> None:
    for doi in dois:
        rows, why = answer.appearances("doi", [doi]), answer.why_gone(doi)
        if len(rows) or why:
            found.add(rows.sort("paper_id", "position"), Fit.PAPER)
            # A query that is the paper's id too has been told of already.
            found.notes += [sentence(why)] if why and sentence(why) not in found.notes else []
            return


def _by_orcid(answer: Answer, orcid: str, found: Finding) -> None:
    rows = answer.appearances("orcid", [orcid])
    found.add(rows.sort(pl.len().over("profile_id"), "profile_id", descending=[True, False]), Fit.ORCID)
    if rows.is_empty() and valid_orcids(pl.Series([orcid]))[0] is None:
        found.notes.append(f"{orcid} cannot be an ORCID: its last digit does not check out. Is it mistyped?")


def _by_name(answer: Answer, sought: SoughtName, found: Finding, first: int | None) -> None:
    if not sought.words:
        return
    spellings = answer.spellings(sought.keys, sought.words).sort(
        "mentions", *_SPELLING, descending=[True, False, False]
    )
    room = first * _SPELLINGS_PER_PERSON if first else len(spellings)
    related = _fitting(sought, spellings.filter(may_have_family(sought)))
    whole = related.filter(pl.col("fit") < Fit.PART)
    _add_bearers(answer, sought, whole.head(room), found)
    found.is_cut_short = len(whole) > room
    if len(found.fits) <= first if first else not (found.fits or found.unplaced):
        holding = spellings.filter(holds_words(sought)).join(whole, on=_SPELLING, how="anti", maintain_order="left")
        parts = pl.concat([related.filter(fit=Fit.PART.value), _fitting(sought, holding.head(room))])
        _add_bearers(answer, sought, parts.sort("fit", "mentions", descending=[False, True]).head(room), found)


def _fitting(sought: SoughtName, spellings: pl.DataFrame) -> pl.DataFrame:
    fits = pl.Series([sought.fit(*row) for row in spellings.select(_SPELLING).iter_rows()], dtype=pl.Int8)
    return spellings.with_columns(fit=fits).drop_nulls("fit").sort("fit", maintain_order=True)


def _add_bearers(answer: Answer, sought: SoughtName, spellings: pl.DataFrame, found: Finding) -> None:
    if spellings.is_empty():
        return
    fits = spellings.select(*_SPELLING, "fit").unique()
    rows = answer.appearances("block", spellings["block"].unique().to_list()).join(fits, on=_SPELLING)
    found.keep_unplaced(rows.drop("fit"))
    rows = rows.drop_nulls("profile_id").select("profile_id", "form", "fit").unique()
    people = answer.appearances("profile_id", rows["profile_id"].unique().to_list())
    papers = pl.col("paper_id").drop_nulls().n_unique()
    people = people.group_by("profile_id").agg(forms=pl.col("form").unique(), papers=papers)
    rows = rows.join(people, on="profile_id").sort("fit", "papers", "profile_id", descending=[False, True, False])
    for profile_id, form, fit, forms in rows.select("profile_id", "form", "fit", "forms").iter_rows():
        is_in_doubt = fit in (Fit.SPELLING, Fit.INITIALS) and len(forms) > 1
        if profile_id not in found.fits and not (is_in_doubt and sought.is_belied(form, forms)):
            found.fits[profile_id] = Fit(fit)
