"""What the registry keeps per block: its revision, and the indexes by which names find it."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

import polars as pl
from anyascii import anyascii

from and_pipeline.names.blocks import block_keys
from and_pipeline.names.locate import name_of_key
from and_pipeline.names.name import from_form
from and_pipeline.names.parse import parse_name
from and_pipeline.registry.storage.database import AMONG, Database, frame, insert, listed, revision_of

_NAMES = {"block": pl.String, "name": pl.String, "form": pl.String, "listed_as": pl.String, "mentions": pl.Int64}


def touch_blocks(database: Database, blocks: Iterable[str]) -> None:
    statement = "INSERT INTO blocks (block, revision) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET revision = ?2"
    revision = revision_of(database)
    database.executemany(statement, ((block, revision) for block in blocks))


def rename_blocks(database: Database, renamed: Mapping[str, str]) -> None:
    """The caller refreshes them."""
    database.executemany("UPDATE mentions SET block = ?2 WHERE block = ?1", renamed.items())


def refresh_blocks(database: Database, blocks: Iterable[str]) -> None:
    """Touch and index them."""
    changed = sorted(set(blocks))
    touch_blocks(database, changed)
    index_blocks(database, changed)


def index_blocks(database: Database, blocks: list[str]) -> None:
    """Call this when mentions have entered or left these blocks."""
    for table in ("names", "block_keys"):
        database.execute(f"DELETE FROM {table} WHERE block {AMONG}", (listed(blocks),))
    query = f"SELECT block, name, form, listed_as, count(*) FROM mentions WHERE block {AMONG} AND +absent IS NULL"
    names = frame(database, _NAMES, f"{query} GROUP BY 1, 2, 3, 4", listed(blocks))
    folded = [" ".join(search_words(f"{name} {form}")) for name, form in names.select("name", "form").iter_rows()]
    insert(database, "names", names.with_columns(folded=pl.Series(folded, dtype=pl.String)))
    keys = {
        (key, block) for block, form, *_ in blocking_forms(names).iter_rows() for key in block_keys(from_form(form))
    }
    database.executemany("INSERT INTO block_keys VALUES (?, ?)", sorted(keys))


def search_words(text: str) -> list[str]:
    return re.findall("[a-z0-9]+", anyascii(text).lower())


def blocking_forms(names: pl.DataFrame) -> pl.DataFrame:
    """`block`, `form`, `listed_as`, `mentions`. Mentions that a WhoIsWho task listed go by the name of the list."""
    keys = names["listed_as"].drop_nulls().unique()
    key_form = pl.col("listed_as").replace(keys, pl.Series([_form_of_key(key) for key in keys], dtype=pl.String))
    forms = names.with_columns(form=pl.coalesce(key_form, "form"))
    return forms.group_by("block", "form", "listed_as").agg(pl.col("mentions").sum())


@lru_cache(maxsize=1 << 12)
def _form_of_key(name_key: str) -> str:
    return parse_name(name_of_key(name_key)).form


def forms_near(database: Database, forms: Iterable[str]) -> pl.DataFrame:
    """The `blocking_forms` of every block that may hold a name compatible with one of these."""
    keys = {key for form in forms for key in block_keys(from_form(form))}
    near = f"SELECT block FROM block_keys WHERE key {AMONG}"
    query = f"SELECT {', '.join(_NAMES)} FROM names WHERE block IN ({near})"
    return blocking_forms(frame(database, _NAMES, query, listed(keys)))


def blocks_in_use(database: Database, blocks: Iterable[str]) -> set[str]:
    return {block for (block,) in database.execute(f"SELECT block FROM names WHERE block {AMONG}", (listed(blocks),))}
