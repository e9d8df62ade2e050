"""What an update says that is new about the papers that the registry has."""

from dataclasses import dataclass

import polars as pl

from and_pipeline.readers.papers.bylines import author_key
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.papers import (
    AUTHOR_FIELDS,
    PAPER_FIELDS,
    read_authors,
    read_papers,
    with_mention_ids,
)
from and_pipeline.registry.updating.intake import Intake
from and_pipeline.registry.updating.paper_ids import registry_ids

_NAME = ("name", "given", "family", "name_is_split")


@dataclass(frozen=True)
class Reconciled:
    """The input under the registry's paper ids, each known paper completed with what the registry had."""

    papers: pl.DataFrame
    authors: pl.DataFrame
    listed: pl.DataFrame | None
    sources: pl.DataFrame
    new: pl.Series
    refreshed: pl.Series
    warnings: list[str]


def reconcile(database: Database, intake: Intake, merge_duplicates: bool) -> Reconciled:
    ids, warnings = registry_ids(database, intake, merge_duplicates and intake.listed is None)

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
        intake.sources.with_columns(pl.col("paper_id").replace(ids["paper_id"], ids["stored_id"])),
        papers.filter(~is_known)["paper_id"],
        pl.concat(changed).unique(),
        warnings,
    )


def _comparable(papers: pl.DataFrame) -> pl.DataFrame:
    return papers.with_columns(pl.col("keywords").list.join("\n"))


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
