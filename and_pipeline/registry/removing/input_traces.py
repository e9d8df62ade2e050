"""Keep an erased person out of what a registry says about its input: the files, their records, and the bad ones."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import polars as pl

from and_pipeline.readers.origins import Origin
from and_pipeline.registry.importing.erased_authors import marked_as
from and_pipeline.registry.importing.known_papers import Reconciled
from and_pipeline.registry.importing.messages import ALL_ERASED
from and_pipeline.registry.importing.versions import read_versions
from and_pipeline.registry.removing.erased_names import Telltales, mark_names
from and_pipeline.registry.removing.log_traces import ERASED
from and_pipeline.registry.removing.paper_traces import erase_from_papers
from and_pipeline.registry.storage.database import AMONG, Database, listed
from and_pipeline.registry.storage.marks import Marks
from and_pipeline.registry.storage.papers import note_erased_authors, read_papers, with_erased_authors
from and_pipeline.resolver.blocking.targets import with_parsed_names
from and_pipeline.store.destinations import OutputFolder
from and_pipeline.store.folder_kinds import REGISTRY, REJECTS_FILE, SOURCES_FILE

# For the names that 0.1.0 erased. A file that is called after somebody has their papers among its first.
_PAPERS_TRIED = 50


class InputReport(NamedTuple):
    """What an update has to say about its input."""

    origins: list[Origin]
    sources: pl.DataFrame | pl.LazyFrame
    rejects: pl.DataFrame


def telltales_of(database: Database, paper_ids: pl.Series) -> Telltales:
    """With all that is marked on these papers."""
    marks = Marks(database)
    return Telltales(marks, [each[0] for each in marked_as(marks, read_papers(database, paper_ids)) if each])


def erase_from_inputs(database: Database, folder: Path, telltales: Telltales) -> None:
    files = database.execute("SELECT rowid, location, name FROM inputs").fetchall()
    naming = listed(row for row, location, name in files if telltales.in_path(location, name))
    database.execute(f"DELETE FROM inputs WHERE rowid {AMONG}", (naming,))
    for name in OutputFolder(folder, REGISTRY).own_files([SOURCES_FILE, REJECTS_FILE]):
        (folder / name).unlink()


def without_the_erased(database: Database, folder: Path, sent: Reconciled, report: InputReport) -> InputReport:
    """Once an update has placed its mentions. What it stored of a paper of theirs is searched as in an erasure."""
    names = with_parsed_names(sent.left_out, use_orcid=False)
    mark_names(Marks(database), names["name"].unique(), names["family_key"].drop_nulls().unique())
    note_erased_authors(database, sent.left_out.with_columns(position=-1))
    records = sent.records.filter(pl.col("stored_id").is_in(with_erased_authors(database).implode()))
    paper_ids = records["stored_id"].unique(maintain_order=True)
    telltales = telltales_of(database, paper_ids.head(_PAPERS_TRIED))
    renamed = erase_from_papers(database, folder, records.filter(pl.col("seen_as").is_null())["stored_id"].unique())
    return InputReport(
        [origin for origin in report.origins if not telltales.in_path(*origin)],
        _clean_sources(database, telltales, report.sources.lazy().collect(), paper_ids.replace(renamed), renamed),
        _clean_rejects(telltales, report.rejects),
    )


def _clean_sources(
    database: Database, telltales: Telltales, sources: pl.DataFrame, paper_ids: pl.Series, renamed: Mapping[str, str]
) -> pl.DataFrame:
    """`paper_ids` are those that somebody was erased from, as they are now. Their records go by their stored ids."""
    marks, paper_id, source_id = Marks(database), pl.col("paper_id"), pl.col("source_id")
    stored = read_versions(database, "paper_id", paper_ids).select(
        paper_id="stored_id", source_id="own_id", is_stored=True
    )
    rows = sources.with_columns(paper_id.replace(renamed))
    rows = rows.join(stored.unique(), on=["paper_id", "source_id"], how="left", maintain_order="left")
    is_hidden = paper_id.is_in(paper_ids.implode()) & pl.col("is_stored").is_null() & (source_id != paper_id)
    stand_ins = {key: marks.stand_in(key) for key in rows.filter(is_hidden)["source_id"]}
    stays = pl.col("merged_because").ne_missing(ALL_ERASED)
    bodies = rows.filter(paper_id.is_in(paper_ids.implode()))["not_persons"].drop_nulls().unique()
    return rows.with_columns(
        _clean_files(telltales, rows),
        pl.when(stays).then(pl.col("not_persons").replace(dict.fromkeys(filter(telltales.in_text, bodies), ERASED))),
        source_id=pl.when(is_hidden).then(source_id.replace(stand_ins)).when(stays).then(source_id),
    ).select(sources.columns)


def _clean_rejects(telltales: Telltales, rejects: pl.DataFrame) -> pl.DataFrame:
    """A record that cannot be read does not say whose it is, so none is quoted."""
    naming = dict.fromkeys(filter(telltales.in_text, rejects["cause"].unique()), ERASED)
    return rejects.with_columns(
        _clean_files(telltales, rejects), pl.col("cause").replace(naming), record=pl.lit(None, pl.String)
    )


def _clean_files(telltales: Telltales, rows: pl.DataFrame) -> pl.Expr:
    # In an archive, the file's own name may stand at any depth.
    naming = [file for file in rows["file"].drop_nulls().unique() if telltales.in_path(file, file.partition(".")[2])]
    return pl.col("file").replace(dict.fromkeys(naming, ERASED))
