"""Tell which of an update's papers the registry has, and what is new about them."""

from dataclasses import dataclass

import polars as pl
from rapidfuzz import fuzz

from and_pipeline.readers.papers.duplicates import author_key, duplicate_keys
from and_pipeline.readers.papers.text import fold
from and_pipeline.registry.storage.database import AMONG, Database, frame, listed
from and_pipeline.registry.storage.mentions import count_mentions
from and_pipeline.registry.storage.papers import (
    AUTHOR_FIELDS,
    PAPER_FIELDS,
    paper_numbers,
    read_authors,
    read_papers,
    with_mention_ids,
)
from and_pipeline.registry.updating.intake import Intake
from and_pipeline.store.fingerprints import digest

_SIMILAR_TITLE = 85
_NAME = ("name", "given", "family", "name_is_split")


@dataclass(frozen=True)
class Reconciled:
    """The input under the registry's paper ids, each known paper completed with what the registry had."""

    papers: pl.DataFrame
    authors: pl.DataFrame
    listed: pl.DataFrame | None
    new: pl.Series
    refreshed: pl.Series
    warnings: list[str]


def reconcile(database: Database, intake: Intake, merge_duplicates: bool) -> Reconciled:
    ids, warnings = _registry_ids(database, intake, merge_duplicates and intake.listed is None)

    def renamed(rows: pl.DataFrame, ids: pl.DataFrame) -> pl.DataFrame:
        return rows.join(ids, on="paper_id", maintain_order="left").with_columns(paper_id="stored_id").drop("stored_id")

    once = ids.unique("stored_id", keep="first", maintain_order=True)
    papers, authors = renamed(intake.papers, once).select("paper_id", *PAPER_FIELDS), renamed(intake.authors, once)
    old_papers, old_authors = read_papers(database, papers["paper_id"]), read_authors(database, papers["paper_id"])
    is_known = pl.col("paper_id").is_in(old_papers["paper_id"].implode())
    again = old_papers.update(papers, on="paper_id")
    again_authors = _completed(old_authors, authors.filter(is_known))
    changed = [
        now.join(before, on=before.columns, how="anti", nulls_equal=True)["paper_id"]
        for now, before in ((_comparable(again), _comparable(old_papers)), (again_authors, old_authors))
    ]
    return Reconciled(
        pl.concat([again, papers.filter(~is_known)]),
        pl.concat([again_authors, with_mention_ids(authors.filter(~is_known))]),
        None if intake.listed is None else renamed(intake.listed, ids).unique(maintain_order=True),
        papers.filter(~is_known)["paper_id"],
        pl.concat(changed).unique(),
        warnings,
    )


def _comparable(papers: pl.DataFrame) -> pl.DataFrame:
    return papers.with_columns(pl.col("keywords").list.join("\n"))


def _registry_ids(database: Database, intake: Intake, by_content: bool) -> tuple[pl.DataFrame, list[str]]:
    """`paper_id`, `stored_id`. The same paper is told by its id, else by its DOI, else by title, year and authors."""
    ids = intake.papers.select("paper_id", stored_id=pl.lit(None, pl.String))
    taken = paper_numbers(database, ids["paper_id"])["paper_id"]
    if not len(taken) and not (by_content and count_mentions(database)):
        return ids.with_columns(stored_id="paper_id"), []
    keys = duplicate_keys(intake.papers.lazy(), intake.authors.lazy()).collect()
    matches = [_same_under_one_id(database, intake, taken)]
    matches += [_same_by(database, keys, key) for key in ("doi", "title_key") if by_content]
    ids = ids.update(pl.concat(matches).unique("paper_id", keep="first"), on="paper_id")

    clashes = keys.join(
        ids.filter(pl.col("stored_id").is_null(), pl.col("paper_id").is_in(taken.implode())), on="paper_id"
    )
    # The suffix comes from the content, so the paper gets the same id when it is sent again.
    suffixed = [f"{paper_id}~{digest(doi or title_key)[:8]}" for paper_id, doi, title_key, _ in clashes.iter_rows()]
    ids = ids.update(clashes.select("paper_id", stored_id=pl.Series(suffixed, dtype=pl.String)), on="paper_id")
    suffixed = sorted({*suffixed} - {*paper_numbers(database, pl.Series(suffixed, dtype=pl.String))["paper_id"]})
    told = f"{len(suffixed):,} papers have the id of another paper in the registry, and got a suffix, such as "
    warnings = [told + min(suffixed)] if suffixed else []
    return ids.with_columns(pl.col("stored_id").fill_null(pl.col("paper_id"))), warnings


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
    same = (pl.col("doi") == pl.col("doi_old")).fill_null(alike)
    return both.filter(same).select("paper_id", stored_id="paper_id")


def _same_by(database: Database, keys: pl.DataFrame, key: str) -> pl.DataFrame:
    query = f"SELECT paper_id, doi, {key} FROM papers WHERE {key} {AMONG} ORDER BY number"
    columns = dict.fromkeys(("stored_id", "stored_doi", key), pl.String)
    stored = frame(database, columns, query, listed(keys[key].drop_nulls()))
    same = keys.join(stored, on=key, maintain_order="right")
    return same.filter((pl.col("doi") == pl.col("stored_doi")).fill_null(True)).select("paper_id", "stored_id")


def _completed(old: pl.DataFrame, sent: pl.DataFrame) -> pl.DataFrame:
    """The known authors keep their positions, and so their mention ids, and take what is newly said about them."""
    old, sent = (
        rows.with_columns(author=author_key()).with_columns(namesake=pl.int_range(pl.len()).over("paper_id", "author"))
        for rows in (old, sent)
    )
    person, slot = ["paper_id", "author", "namesake"], ["paper_id", "position"]
    matched = sent.drop("position").join(old.select(*person, "position", known="given"), on=person)
    # "W. Li" from another source must not replace "Wei Li".
    letters = [pl.col(given).str.count_matches(r"\p{L}").fill_null(0) for given in ("given", "known")]
    matched = matched.with_columns(pl.when(letters[0] > letters[1]).then(pl.col(_NAME)))
    # An unknown name in the place of one that is gone is that name put right. Other unknown names are further authors.
    unknown, gone = sent.join(old, on=person, how="anti"), old.join(sent, on=person, how="anti")
    respelled, further = (unknown.join(gone, on=slot, how=how) for how in ("semi", "anti"))
    ends = old.group_by("paper_id").agg(end=pl.col("position").max())
    further = further.join(ends, on="paper_id", how="left").sort(slot)
    further = further.with_columns(
        position=pl.col("end").fill_null(-1) + pl.int_range(1, pl.len() + 1, dtype=pl.Int32).over("paper_id")
    )

    columns = ["paper_id", *AUTHOR_FIELDS]
    kept = old.select(columns).update(matched.select(columns), on=slot).update(respelled.select(columns), on=slot)
    kept = kept.update(respelled.select(*slot, *_NAME), on=slot, include_nulls=True)
    return with_mention_ids(pl.concat([kept, further.select(columns)]).sort(slot))
