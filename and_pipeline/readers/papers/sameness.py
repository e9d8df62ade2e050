"""Whether two records are one paper. They are only if a DOI or a title says so, and nothing speaks against it."""

import re
from itertools import accumulate, pairwise
from typing import NamedTuple

import polars as pl

from and_pipeline.readers.papers import titles
from and_pipeline.readers.papers.author_alignment import Signer, are_two_people, match_authors, signers

# These give a work one id. In a table or a reference manager, a paper that is entered twice has two.
CATALOGUES = {"scopus", "wos", "pubmed", "openalex", "dimensions", "lens", "dblp", "arxiv", "inspire", "europepmc"}
# These have one record for a DOI, so another title is a corrected one.
_REGISTRARS = {"crossref", "datacite"}
CATALOGUE_ID = re.compile(r"2-s2\.0-\d+|WOS:\w+|W?\d{7,10}")


class Outline(NamedTuple):
    source: str | None  # whose id it has
    own_id: str | None
    doi: str | None
    title: str | None
    venue: str | None
    year: int | None
    title_recurs: bool  # as that of a journal's column does
    authors: list[Signer]


class _Overlap(NamedTuple):
    agreeing: int
    loose: int
    fewest: int
    most: int


def outlines(papers: pl.DataFrame, mentions: pl.DataFrame, id_column: str) -> list[Outline]:
    """One for each row of `papers`, which has the fields of an outline as columns."""
    rows = papers.select(id_column).with_row_index("row")
    authors = mentions.join(rows, on=id_column).sort("row", "position")
    counts = rows.join(authors.group_by("row").len(), on="row", how="left", maintain_order="left")["len"].fill_null(0)
    everyone, spans = signers(authors), pairwise(accumulate(counts, initial=0))
    described = papers.select(Outline._fields[:-1]).iter_rows()
    return [Outline._make((*row, everyone[start:end])) for row, (start, end) in zip(described, spans, strict=True)]


def are_plainly_two(ones: pl.DataFrame, others: pl.DataFrame) -> pl.Series:
    """Row by row, whether `are_one_paper` would refuse them for their `doi` and `year` alone."""
    return (ones["doi"] != others["doi"]).fill_null(ones["year"] != others["year"]).fill_null(False)


def are_one_paper(one: Outline, other: Outline) -> bool:
    if one.doi and other.doi:
        return one.doi == other.doi and _are_one_under_a_doi(one, other)
    return _are_one_by_title(one, other)


def _are_one_under_a_doi(one: Outline, other: Outline) -> bool:
    """The chapters of a book and the abstracts of a meeting may all carry one DOI."""
    generic = bool(one.title) and titles.is_generic(one.title)
    authors = _overlap(one, other, strictly=generic)
    if one.title and other.title and not (one.source == other.source and one.source in _REGISTRARS):
        if not titles.titles_agree(one.title, other.title, loosely=one.source != other.source):
            return titles.in_different_languages(one.title, other.title) and _are_all_found(authors)
        if generic:
            return authors.agreeing == authors.fewest
    return not authors.fewest or authors.agreeing > 0 or _are_all_found(authors)


def _are_all_found(authors: _Overlap) -> bool:
    return authors.agreeing + authors.loose == authors.fewest > 0


def _are_one_by_title(one: Outline, other: Outline) -> bool:
    if not (one.title and other.title) or "".join(titles.words(one.title)) != "".join(titles.words(other.title)):
        return False
    generic = one.title_recurs or titles.is_generic(one.title)
    weak = generic or titles.is_short(one.title)
    if one.year != other.year and (generic or (one.year and other.year)):
        return False
    is_one_source = one.source == other.source
    ids_differ = is_one_source and one.own_id and other.own_id and one.own_id != other.own_id
    is_catalogued = one.source in CATALOGUES or CATALOGUE_ID.fullmatch(one.own_id or "")
    if ids_differ and (generic or (is_catalogued and (weak or titles.words(one.venue) != titles.words(other.venue)))):
        return False
    # Two sources often name one conference in wholly different ways.
    venues_count = is_one_source or generic or len(titles.words(one.title)) < 3
    if venues_count and one.venue and other.venue and not titles.venues_agree(one.venue, other.venue):
        return False
    authors = _overlap(one, other, strictly=generic)
    may_lack = 0 if generic or (weak and not authors.fewest) else 1 if weak else authors.most
    return authors.agreeing == authors.fewest and authors.most - authors.fewest <= may_lack


def _overlap(one: Outline, other: Outline, strictly: bool) -> _Overlap:
    fewest, most = sorted((one.authors, other.authors), key=len)
    if fewest == most:
        return _Overlap(len(most), 0, len(most), len(most))
    matches = match_authors(most, fewest)
    loose = sum(match.likeness == "loose" for match in matches.values())
    conflicting = sum(
        match.likeness == "same" and are_two_people(fewest[at], most[match.place], strictly=strictly)
        for at, match in matches.items()
    )
    return _Overlap(len(matches) - loose - conflicting, loose, len(fewest), len(most))
