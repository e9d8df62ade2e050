"""A run's records, profiles and near misses into a registry that has its papers, and no mentions yet."""

import polars as pl

from and_pipeline.engine.memory import load_size
from and_pipeline.engine.parts import parts_here
from and_pipeline.engine.run import Run
from and_pipeline.engine.sorting import sort_parts
from and_pipeline.errors import InputError
from and_pipeline.registry.storage.blocks import refresh_blocks
from and_pipeline.registry.storage.caches.near_misses import write_near_misses
from and_pipeline.registry.storage.database import AMONG, Database, frame, insert, listed, overwrite
from and_pipeline.registry.storage.mentions import add_mentions, count_mentions, read_mentions
from and_pipeline.registry.updating.near_blocks import join_near_blocks
from and_pipeline.resolver.blocking.partition_files import loads_to_predict
from and_pipeline.resolver.blocking.records import OF_PAPER
from and_pipeline.store.answer import MODEL
from and_pipeline.store.schemas.resolver import NEAR_MISSES
from and_pipeline.store.schemas.run import ANSWER_MENTIONS, RECORDS
from and_pipeline.store.table import Table

_OWN_RECORDS = Table("own_records", 1, {name: kind for name, kind in RECORDS.columns.items() if name not in OF_PAPER})
_SPANNING = "SELECT profile_id FROM mentions GROUP BY 1 HAVING min(block) != max(block)"
_COUNT_ID = "INSERT INTO blocks VALUES (?1, 0, ?2) ON CONFLICT DO UPDATE SET last_number = max(last_number, ?2)"


def load_mentions(database: Database, run: Run) -> None:
    """Numbered by block and id, as any update numbers its own."""
    loads = loads_to_predict(run)

    def records(number: int) -> pl.DataFrame:
        return pl.concat(RECORDS.read(run.part("block", name), list(_OWN_RECORDS.columns)) for name in loads[number])

    with parts_here(len(loads), 1) as parts:
        in_order = sort_parts(parts, "records", _OWN_RECORDS, records, {"block": False, "mention_id": False})
        for rows in map(in_order, range(len(loads))):
            add_mentions(database, rows.with_columns(listed_as=pl.lit(None, pl.String)))
            refresh_blocks(database, rows["block"].unique())


def load_profiles(database: Database, run: Run, *, is_task: bool = False) -> int:
    """Put each mention where the run's answer has it. Counts the profiles."""
    answer, size = ANSWER_MENTIONS.scan(run.out / "mentions.parquet"), load_size(run.params.engine)
    # A task may list one mention under two names.
    answer = answer.select("mention_id", "profile_id", "confidence", listed_as="block" if is_task else pl.lit(""))
    total, matched = answer.select(pl.len()).collect().item(), 0
    for first in range(0, total, size):
        rows = answer.slice(first, size).collect()
        stored = read_mentions(database, ("number", "mention_id", "listed_as"), mention_id=rows["mention_id"])
        placed = stored.with_columns(pl.col("listed_as").fill_null("")).join(rows, on=["mention_id", "listed_as"])
        insert(database, "profiles", placed.select(pl.col("profile_id").unique().sort()), "INSERT OR IGNORE")
        placed = placed.sort("number").select("number", "profile_id", "confidence", basis=pl.lit(MODEL))
        overwrite(database, "mentions", placed)
        matched += len(placed)
    if not matched == total == count_mentions(database):
        raise InputError("its answer is not that of its papers as this release reads them; run it again", run.out)
    return int(database.execute("SELECT count(*) FROM profiles").fetchone()[0])


def count_ids_as_given(database: Database) -> None:
    """So that the next id of each name follows the last."""
    ids = (profile_id.rpartition("-") for (profile_id,) in database.execute("SELECT profile_id FROM profiles"))
    database.executemany(_COUNT_ID, ((stem, int(number)) for stem, _, number in ids))


def load_near_misses(database: Database, run: Run, *, known_by: str) -> None:
    """A profile is `known_by` its mention with the lowest value in that column. Near blocks become one."""
    file, size = run.part("cluster", NEAR_MISSES.name), load_size(run.params.engine)
    if not file.is_file():
        return
    query = f"SELECT profile_id, number, min({known_by}) FROM mentions WHERE profile_id {AMONG} GROUP BY 1"

    def by_number(pairs: pl.DataFrame) -> pl.DataFrame:
        ends = listed(pl.concat([pairs["left_id"], pairs["right_id"]]).unique())
        firsts = frame(
            database, {"id": pl.String, "number": pl.Int64}, f"SELECT profile_id, number FROM ({query})", ends
        )
        number = pl.col("left_id", "right_id").replace_strict(*firsts, default=None, return_dtype=pl.Int64)
        return pairs.with_columns(number).rename({"left_id": "left", "right_id": "right"}).drop_nulls()

    total = NEAR_MISSES.scan(file).select(pl.len()).collect().item()
    misses = pl.concat(by_number(NEAR_MISSES.read(file, rows=(first, size))) for first in range(0, total or 1, size))
    write_near_misses(database, misses, keep_earlier=False)
    join_near_blocks(database, frame(database, {"profile_id": pl.String}, _SPANNING), misses)
