"""What the registry keeps per block: its revision, and the indexes by which names find it."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

import polars as pl
from anyascii import anyascii

from and_pipeline.names.matching.blocks import block_keys
from and_pipeline.names.matching.locate import name_of_key
from and_pipeline.names.name import from_form
from and_pipeline.names.parsing.parse import parse_name
from and_pipeline.registry.storage.batches import batches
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


def index_blocks(database: Database, blocks: list[str], *, afresh: bool = False) -> None:
    """Call this when mentions have entered or left these blocks. Unless `afresh`, what is indexed already is kept."""
    for some in batches(pl.Series("block", blocks, pl.String).to_frame(), "block"):
        _index(database, some["block"].to_list(), afresh)


def _index(database: Database, blocks: list[str], afresh: bool) -> None:
    query = f"SELECT {', '.join(_NAMES)}, folded FROM names WHERE block {AMONG}"
    before = frame(database, _NAMES | {"folded": pl.String}, query, listed([] if afresh else blocks))
    query = f"SELECT block, name, form, listed_as, count(*) FROM mentions WHERE block {AMONG} AND +absent IS NULL"
    names = frame(database, _NAMES, f"{query} GROUP BY 1, 2, 3, 4", listed(blocks))
    spelling = ["block", "name", "form", "listed_as"]
    names = names.join(before.drop("mentions"), on=spelling, how="left", nulls_equal=True, maintain_order="left")
    # No key says which name it is of, so a block that has lost a name gets all its keys again.
    shrunk = blocks if afresh else before.join(names, on=spelling, how="anti", nulls_equal=True)["block"].to_list()
    unkeyed = blocking_forms(names.filter(pl.col("folded").is_null() | pl.col("block").is_in(shrunk)))
    written = names.select("name", "form", "folded").iter_rows()
    folded = [known or " ".join(search_words(f"{name} {form}")) for name, form, known in written]

    database.execute(f"DELETE FROM names WHERE block {AMONG}", (listed(blocks),))
    insert(database, "names", names.with_columns(folded=pl.Series(folded, dtype=pl.String)))
    database.execute(f"DELETE FROM block_keys WHERE block {AMONG}", (listed(shrunk),))
    keys = {(key, block) for block, form, *_ in unkeyed.iter_rows() for key in block_keys(from_form(form))}
    database.executemany("INSERT OR IGNORE INTO block_keys VALUES (?, ?)", sorted(keys))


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
    """The `blocking_forms` that these may have to be linked to, with all the mentions of their blocks.

    A form that the registry has was linked when it came, so it needs only itself.
    """
    keys = {form: block_keys(from_form(form)) for form in forms}
    query = f"SELECT key, block FROM block_keys WHERE key {AMONG}"
    near = frame(database, {"key": pl.String, "block": pl.String}, query, listed(set().union(*keys.values())))
    query = f"SELECT {', '.join(_NAMES)} FROM names WHERE block {AMONG}"
    known = blocking_forms(frame(database, _NAMES, query, listed(near["block"].unique())))
    new_keys = {key for form in keys.keys() - set(known["form"]) for key in keys[form]}
    is_wanted = pl.col("block").is_in(near.filter(pl.col("key").is_in(list(new_keys)))["block"].implode())
    wanted = known.with_columns(size=pl.sum("mentions").over("block")).filter(
        is_wanted | pl.col("form").is_in(list(keys))
    )
    # The limit on the size of a block must see those that are left out too.
    left_out = (pl.col("size") - pl.sum("mentions").over("block")) * pl.col("block").is_first_distinct()
    return wanted.sort("block", "form", "listed_as").with_columns(pl.col("mentions") + left_out).drop("size")


def blocks_in_use(database: Database, blocks: Iterable[str]) -> set[str]:
    return {block for (block,) in database.execute(f"SELECT block FROM names WHERE block {AMONG}", (listed(blocks),))}
