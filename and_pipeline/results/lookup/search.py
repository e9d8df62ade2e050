"""The profiles that fit a query. `show` and the review page's search both ask here."""

import polars as pl

from and_pipeline.names.orcid import valid_orcids
from and_pipeline.results.answer.interface import Answer
from and_pipeline.results.answer.pasted_ids import ids_meant
from and_pipeline.results.lookup.finding import Finding
from and_pipeline.results.lookup.identifiers import dois_in, orcid_in
from and_pipeline.results.lookup.name_match import Fit
from and_pipeline.results.lookup.name_search import NameSearch
from and_pipeline.wording import sentence


def find(answer: Answer, query: str, *, first: int | None = None, renamed: pl.DataFrame | None = None) -> Finding:
    """Names that only hold the query's words are the last resort.

    One who is still typing needs only the `first` few, and those names fill up what room is left. `renamed` has the
    `profile_id` and `name` of those who go by a name that is neither on their papers nor on the staff list.
    """
    found, text = Finding(), query.strip()
    _by_id(answer, query, found)
    if dois := dois_in(text):
        _by_doi(answer, dois, found)
    elif orcid := orcid_in(text):
        _by_orcid(answer, orcid, found)
    # A mistyped `wang_wei-17` must not pass for the name in it.
    elif " " in text or not any(map(str.isdigit, text)):
        NameSearch(answer, renamed, first).add_to(found, text)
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
