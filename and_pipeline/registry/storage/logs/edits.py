"""The log of what newer records changed in known papers."""

import polars as pl
import polars.selectors as cs

from and_pipeline.registry.storage.database import Database, frame, insert
from and_pipeline.registry.storage.papers import paper_numbers
from and_pipeline.registry.storage.stamps import now

# An author who came has no `old`, and one who went has no `new`. `position` is null for a field of the paper.
EDITS = pl.Schema(
    {"paper_id": pl.String(), "position": pl.Int32(), **dict.fromkeys(("field", "old", "new"), pl.String())}
)
AUTHOR = "author"
_LONGEST = 500


def write_edits(database: Database, edits: pl.DataFrame) -> None:
    rows = edits.join(paper_numbers(database, edits["paper_id"]), on="paper_id", maintain_order="left")
    texts = pl.col("old", "new").str.head(_LONGEST)
    insert(database, "edits", rows.select("paper", "position", "field", texts).with_columns(time=pl.lit(now())))


def read_edits(database: Database) -> pl.DataFrame:
    columns = dict.fromkeys(("time", "paper_id", "mention_id", "field", "old", "new"), pl.String)
    values = "time, paper_id, paper_id || '-' || position, field, old, new"
    return frame(database, columns, f"SELECT {values} FROM edits JOIN papers ON number = paper ORDER BY edits.rowid")


def edits_between(old: pl.DataFrame, new: pl.DataFrame, key: list[str], fields: tuple[str, ...]) -> pl.DataFrame:
    """For papers, or with `position` in the key for their authors."""

    def values(rows: pl.DataFrame, name: str) -> pl.DataFrame:
        texts = rows.select(*key, *fields).with_columns(cs.by_dtype(pl.List(pl.String)).list.join("; "))
        return texts.cast(dict.fromkeys(fields, pl.String)).unpivot(index=key, variable_name="field", value_name=name)

    both = values(old, "old").join(values(new, "new"), on=[*key, "field"], maintain_order="left")
    changed = both.filter(pl.col("old").fill_null("") != pl.col("new").fill_null(""))
    changed = changed.with_columns(pl.col("field").replace("org", "affiliation"))
    return pl.concat([EDITS.to_frame(), changed], how="diagonal")
