"""What people decided, as a table of labelled mentions that `train` and `retrain` read like any other."""

from collections.abc import Sequence
from pathlib import Path

import polars as pl

from and_pipeline.registry.correcting.claims import corrected_mentions
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.mentions import read_mentions
from and_pipeline.registry.storage.papers import PAPER_FIELDS, read_authors, read_papers
from and_pipeline.store.answer import EXCLUDED
from and_pipeline.store.corpus import MENTIONS, PAPERS
from and_pipeline.store.table import Table

LABELS = Table(
    "labels",
    1,
    {
        **{name: MENTIONS[name] for name in ("mention_id", "paper_id", "position", "name", "given", "family")},
        **dict.fromkeys(("affiliation", "email", "author_id"), pl.String),
        **{name: PAPERS[name] for name in PAPER_FIELDS},
    },
)
_COLUMNS = ("paper_id", "position", "profile_id", "basis")


def write_labels(database: Database, path: Path, blocks: Sequence[str] | None) -> int:
    if blocks is None:
        labelled = read_mentions(database, _COLUMNS, number=_vouched_for(database))
    else:
        labelled = read_mentions(database, _COLUMNS, block=blocks).filter(pl.col("basis") != EXCLUDED)
    labelled = labelled.drop_nulls("position").unique(["paper_id", "position"], keep="none")
    rows = (
        read_authors(database, labelled["paper_id"])
        .with_columns(pl.when("name_is_split").then(pl.col("given", "family")), affiliation="org")
        .join(labelled, on=["paper_id", "position"], how="left", maintain_order="left")
        .join(read_papers(database, labelled["paper_id"]), on="paper_id", maintain_order="left")
    )
    LABELS.write(path, rows.rename({"profile_id": "author_id"}))
    return len(labelled)


def _vouched_for(database: Database) -> pl.Series:
    """The profiles that corrections hold. The rest is the model's own guess, and would teach it nothing."""
    corrected = corrected_mentions(database)
    # Mentions excluded together may or may not be one person, so one stands for them all.
    excluded = corrected.filter("excluded").unique("correction", keep="first")
    return pl.concat([corrected.filter("held")["number"], excluded["number"]]).unique()
