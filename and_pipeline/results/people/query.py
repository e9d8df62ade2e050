"""What a user says of the person whom they seek, checked against the answer."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.names.name import from_form
from and_pipeline.names.orcid import clean_orcid, related, valid_orcids
from and_pipeline.resolver.names.nearness import DIFFERENT, standings
from and_pipeline.results.answer.interface import Answer
from and_pipeline.results.answer.pasted_ids import ids_meant
from and_pipeline.results.lookup.identifiers import dois_in

_NAMED = 8


@dataclass(frozen=True)
class Query:
    name: str
    papers: Sequence[str] = ()
    not_papers: Sequence[str] = ()
    orcid: str | None = None
    affiliation: str | None = None

    def __post_init__(self) -> None:
        for text in (self.name, *self.papers, *self.not_papers, self.orcid or "", self.affiliation or ""):
            if any("\ud800" <= each <= "\udfff" for each in text):
                raise InputError(f"{text!a} is not valid text; check the terminal's encoding")
        if not self.name.strip():
            raise InputError("the name is empty")

    @property
    def is_name_alone(self) -> bool:
        return not (self.papers or self.not_papers or self.orcid or self.affiliation)

    def checked_orcid(self) -> str | None:
        if not self.orcid:
            return None
        if not (orcid := clean_orcid(self.orcid)):
            raise InputError(f"{self.orcid[:60]!r} is not shaped like an ORCID, such as 0000-0002-1825-0097")
        if valid_orcids(pl.Series([orcid]))[0] is None:
            raise InputError(f"{orcid} cannot be an ORCID: its last digit does not check out")
        return orcid


def own_mention(answer: Answer, paper: str, name: str, form: str) -> pl.DataFrame:
    """The appearance of the person on a paper that is theirs. A mention's id says which author they are."""
    authors, is_picked = _authors(answer, paper)
    if is_picked:
        return authors.head(1)
    rows = _fitting(answer, authors, paper, name, form)
    rows = rows.filter(pl.col("fit") == pl.col("fit").max().over("paper_id"))
    if rows["mention_id"].n_unique() > 1:
        ways = " or ".join(f"{each} ({written})" for each, written in rows["mention_id", "name"].head(_NAMED).rows())
        raise InputError(f"{paper} has several authors who could be {name}; give the mention instead: {ways}")
    return rows.drop("fit").head(1)


def foreign_mentions(answer: Answer, paper: str, name: str, form: str) -> pl.DataFrame:
    """Those who could be taken for the person on a paper that is not theirs."""
    authors, is_picked = _authors(answer, paper)
    return authors if is_picked else _fitting(answer, authors, paper, name, form).drop("fit")


def bearers_of(answer: Answer, orcid: str, name: str, form: str) -> pl.DataFrame:
    """The appearances with this ORCID, under the name or after a new surname."""
    rows = answer.appearances("orcid", [orcid])
    is_related = pl.Series([related(from_form(form), from_form(each)) for each in rows["form"]], dtype=pl.Boolean)
    fitting = rows.filter((_standings(answer, rows, form) != DIFFERENT) | is_related)
    if len(rows) and fitting.is_empty():
        raise InputError(f"{orcid} is the ORCID of {rows['name'].mode().sort()[0]}, not of {name}")
    return fitting


def _authors(answer: Answer, paper: str) -> tuple[pl.DataFrame, bool]:
    """Also says whether the text named one of them."""
    ways = [(column, each) for each in ids_meant(paper) for column in ("paper_id", "mention_id")]
    for column, value in (*ways, *(("doi", doi) for doi in dois_in(paper.strip()))):
        if len(rows := answer.appearances(column, [value]).drop_nulls("mention_id")):
            return rows.sort("paper_id", "position", "profile_id"), column == "mention_id"
        if why := answer.why_gone(value):
            raise InputError(why, answer.folder)
    raise InputError(f"there is no paper with the id or DOI {paper[:200]!r}; mentions.csv lists them", answer.folder)


def _fitting(answer: Answer, authors: pl.DataFrame, paper: str, name: str, form: str) -> pl.DataFrame:
    rows = authors.with_columns(fit=_standings(answer, authors, form) + (pl.col("form") == form))
    if (fitting := rows.filter(pl.col("fit") != DIFFERENT)).is_empty():
        listed = ", ".join(f"{written} ({each})" for each, written in authors["mention_id", "name"].head(_NAMED).rows())
        more = ", and others" * (len(authors) > _NAMED)
        raise InputError(
            f"no author of {paper} fits the name {name}. To say who is meant, give their mention: {listed}{more}"
        )
    return fitting


def _standings(answer: Answer, rows: pl.DataFrame, form: str) -> pl.Series:
    return standings(rows["form"], pl.Series([form] * len(rows), dtype=pl.String), answer.resolver.name_words)
