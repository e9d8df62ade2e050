"""A finished run's profiles and near misses into a registry that has its mentions."""

import polars as pl

from and_pipeline.engine.memory import load_size
from and_pipeline.engine.run import Run
from and_pipeline.errors import InputError
from and_pipeline.registry.storage.caches.near_misses import write_near_misses
from and_pipeline.registry.storage.database import AMONG, Database, frame, insert, listed, overwrite
from and_pipeline.registry.storage.mentions import count_mentions, read_mentions
from and_pipeline.registry.updating.placing.near_blocks import join_near_blocks
from and_pipeline.store.answer import MODEL
from and_pipeline.store.schemas.resolver import NEAR_MISSES
from and_pipeline.store.schemas.run import ANSWER_MENTIONS


def load_profiles(database: Database, run: Run, *, is_task: bool) -> int:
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


def load_near_misses(database: Database, run: Run) -> None:
    """A profile is known by its first mention. Near blocks become one."""
    file, size = run.part("cluster", NEAR_MISSES.name), load_size(run.params.engine)
    if not file.is_file():
        return
    query = f"SELECT profile_id, min(number) FROM mentions WHERE profile_id {AMONG} GROUP BY 1"

    def by_number(pairs: pl.DataFrame) -> pl.DataFrame:
        ends = listed(pl.concat([pairs["left_id"], pairs["right_id"]]).unique())
        firsts = frame(database, {"id": pl.String, "number": pl.Int64}, query, ends)
        number = pl.col("left_id", "right_id").replace_strict(*firsts, default=None, return_dtype=pl.Int64)
        return pairs.with_columns(number).rename({"left_id": "left", "right_id": "right"}).drop_nulls()

    total = NEAR_MISSES.scan(file).select(pl.len()).collect().item()
    misses = pl.concat(by_number(NEAR_MISSES.read(file, rows=(first, size))) for first in range(0, total or 1, size))
    profiles = frame(database, {"profile_id": pl.String}, "SELECT profile_id FROM profiles").to_series()
    write_near_misses(database, misses, keep_earlier=False)
    join_near_blocks(database, profiles, misses)
