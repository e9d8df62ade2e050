"""Tell which of an update's papers the registry has, and give the others ids that it does not have."""

import re

import polars as pl
from rapidfuzz import fuzz

from and_pipeline.readers.papers.bylines import author_key
from and_pipeline.readers.papers.duplicates import duplicate_keys, with_title_recurs
from and_pipeline.readers.papers.sameness import are_one_paper, outlines
from and_pipeline.readers.papers.sources import id_source
from and_pipeline.readers.papers.text import fold
from and_pipeline.registry.storage.database import AMONG, Database, frame, listed
from and_pipeline.registry.storage.mentions import count_mentions
from and_pipeline.registry.storage.papers import paper_numbers, read_authors, read_papers
from and_pipeline.registry.updating.intake import Intake
from and_pipeline.store.fingerprints import digest

_SIMILAR_TITLE = 85
# A stored title key starts with the title and a bar, and the brace is the character after the bar.
_BY_TITLE = """SELECT value, paper_id FROM json_each(?) JOIN papers
    ON title_key >= value || '|' AND title_key < value || '}' ORDER BY number"""
_DIGEST = r"^[0-9a-f]{16}(?:~\d+)?$"


def registry_ids(database: Database, intake: Intake, by_content: bool) -> tuple[pl.DataFrame, list[str]]:
    """`paper_id`, `stored_id`. The same paper is told by its id, else as duplicates are in reading."""
    ids = intake.papers.select("paper_id", stored_id=pl.lit(None, pl.String))
    taken = paper_numbers(database, ids["paper_id"])["paper_id"]
    if not len(taken) and not (by_content and count_mentions(database)):
        return ids.with_columns(stored_id="paper_id"), []
    # An id that is only the DOI says no more than the DOI does.
    is_doi = intake.papers.filter(pl.col("paper_id") == pl.col("doi"), pl.lit(by_content))["paper_id"]
    matches = _same_under_one_id(database, intake, taken.filter(~taken.is_in(is_doi.implode())))
    if by_content:
        matches = pl.concat([matches, _same_by_content(database, intake, matches)])
    ids = ids.update(matches, on="paper_id")
    clashing = ids.filter(pl.col("stored_id").is_null(), pl.col("paper_id").is_in(taken.implode()))["paper_id"]
    suffixed = _suffixed(database, intake, clashing)
    ids = ids.update(suffixed, on="paper_id").with_columns(pl.col("stored_id").fill_null(pl.col("paper_id")))
    fresh = sorted({*suffixed["stored_id"]} - {*paper_numbers(database, suffixed["stored_id"])["paper_id"]})
    told = f"{len(fresh):,} papers have the id of another paper in the registry, and got a suffix, such as "
    return ids, [told + fresh[0]] if fresh else []


def _suffixed(database: Database, intake: Intake, clashing: pl.Series) -> pl.DataFrame:
    """The suffix comes from the content, so the paper gets the same id when it is sent again."""
    clashes = pl.col("paper_id").is_in(clashing.implode())
    papers, authors = intake.papers.filter(clashes), intake.authors.filter(clashes)
    keys = duplicate_keys(papers.lazy(), authors.lazy()).collect()
    usual = [f"{paper_id}~{digest(doi or title_key)[:8]}" for paper_id, doi, title_key in keys.iter_rows()]
    pairs = papers.select("paper_id", stored_id=pl.Series(usual, dtype=pl.String))
    # Several works may have one DOI, or one title key, and so the same suffix.
    held = pairs.join(paper_numbers(database, pairs["stored_id"]), left_on="stored_id", right_on="paper_id", how="semi")
    others = held.join(_judged(database, intake, held), on="paper_id", how="anti")["paper_id"]
    names = authors.group_by("paper_id").agg(pl.col("name").str.join(";"))
    told_apart = papers.filter(pl.col("paper_id").is_in(others.implode()), pl.col("title").is_not_null())
    told_apart = told_apart.join(names, on="paper_id", how="left").select(
        "paper_id", "doi", "title", "year", "venue", "name"
    )
    longer = [(row[0], f"{row[0]}~{digest(row)[:8]}") for row in told_apart.iter_rows()]
    return pairs.update(pl.DataFrame(longer, pairs.schema, orient="row"), on="paper_id")


def _same_under_one_id(database: Database, intake: Intake, taken: pl.Series) -> pl.DataFrame:
    """Many exports number their rows from 1, so an id alone does not make two records one paper."""

    def outline(papers: pl.DataFrame, authors: pl.DataFrame) -> pl.DataFrame:
        teams = (
            authors.filter(pl.col("paper_id").is_in(taken.implode())).group_by("paper_id").agg(team=author_key().sort())
        )
        rows = papers.filter(pl.col("paper_id").is_in(taken.implode())).join(teams, on="paper_id", how="left")
        return rows.select("paper_id", "doi", "year", "team", title=fold(pl.col("title")))

    both = outline(intake.papers, intake.authors).join(
        outline(read_papers(database, taken), read_authors(database, taken)), on="paper_id", suffix="_old"
    )
    likeness = [fuzz.ratio(a, b) for a, b in both.select("title", "title_old").iter_rows()]
    share_an_author = pl.col("team").list.set_intersection("team_old").list.len() > 0
    alike = pl.any_horizontal(
        (pl.col("title") == pl.col("title_old")).fill_null(share_an_author).fill_null(True),
        pl.lit(pl.Series(likeness, dtype=pl.Float64) >= _SIMILAR_TITLE) & share_an_author,
        (pl.col("team") == pl.col("team_old")) & (pl.col("year") == pl.col("year_old")),
    )
    # The chapters of one book may share their DOI, and their number in two exports too.
    has_doi = (pl.col("doi") == pl.col("doi_old")) & (alike.fill_null(False) | share_an_author.fill_null(True))
    return both.filter(has_doi.fill_null(alike)).select("paper_id", stored_id="paper_id")


def _same_by_content(database: Database, intake: Intake, matched: pl.DataFrame) -> pl.DataFrame:
    sent = intake.papers.join(matched, on="paper_id", how="anti")
    sent = sent.select("paper_id", "doi", folded=fold(pl.col("title")).replace("", None))
    queries = {"doi": f"SELECT doi, paper_id FROM papers WHERE doi {AMONG} ORDER BY number", "folded": _BY_TITLE}
    proposed = []
    for key, query in queries.items():
        stored = frame(
            database, dict.fromkeys((key, "stored_id"), pl.String), query, listed(sent[key].drop_nulls().unique())
        )
        proposed.append(sent.join(stored, on=key, maintain_order="right_left").select("paper_id", "stored_id"))
    pairs = pl.concat(proposed).unique(maintain_order=True)
    pairs = pairs.sort(pl.col("paper_id") != pl.col("stored_id"), maintain_order=True)
    # Two papers that reading kept apart do not become one by way of a third.
    claimed, found = set(matched["stored_id"]), {}
    for paper_id, stored_id in _judged(database, intake, pairs).iter_rows():
        if paper_id not in found and stored_id not in claimed:
            found[paper_id] = stored_id
            claimed.add(stored_id)
    return pl.DataFrame(list(found.items()), pairs.schema, orient="row")


def _judged(database: Database, intake: Intake, pairs: pl.DataFrame) -> pl.DataFrame:
    """Those of the pairs of `paper_id` and `stored_id` that are one paper."""
    if pairs.is_empty():
        return pairs
    sent = intake.papers.join(pairs, on="paper_id", how="semi")
    sources = {name: id_source(name) for name in sent["source_format"].unique()}
    sent = sent.with_columns(source=pl.col("source_format").replace_strict(sources))
    stored = read_papers(database, pairs["stored_id"]).with_columns(source=pl.lit(None, pl.String))
    new, old = (
        dict(zip(papers["paper_id"], outlines(_described(papers, authors), authors, "paper_id"), strict=True))
        for papers, authors in ((sent, intake.authors), (stored, read_authors(database, pairs["stored_id"])))
    )
    verdicts = []
    for paper_id, stored_id in pairs.iter_rows():
        one, other = new[paper_id], old[stored_id]
        # A registry does not keep where a paper came from. Ids that look alike are taken to be of one source.
        if _shape(one.own_id) == _shape(other.own_id):
            other = other._replace(source=one.source)
        verdicts.append(are_one_paper(one, other))
    return pairs.filter(pl.Series(verdicts))


def _described(papers: pl.DataFrame, authors: pl.DataFrame) -> pl.DataFrame:
    given_id = pl.col("paper_id").str.replace(r"~[0-9a-f]{8}(?:~\d+)?$", "")
    is_own = given_id.ne_missing(pl.col("doi")) & ~given_id.str.contains(_DIGEST)
    papers = papers.with_columns(folded=fold(pl.col("title")), own_id=pl.when(is_own).then(given_id))
    return with_title_recurs(papers, authors.join(papers, on="paper_id", how="semi"), "paper_id")


def _shape(own_id: str | None) -> str | None:
    """Its punctuation, and what comes before its first digit."""
    return own_id and re.split(r"\d", own_id)[0] + re.sub(r"\w", "", own_id)
