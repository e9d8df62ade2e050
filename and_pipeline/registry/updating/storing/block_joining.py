"""Fit freshly blocked records to the blocks that exist. A name that links two blocks makes them one."""

from collections.abc import Callable, Iterable
from itertools import count

import polars as pl

from and_pipeline.names.matching.blocks import build_blocks
from and_pipeline.registry.storage.blocks import blocking_forms
from and_pipeline.resolver.blocking.targets import join_blocks_by

# Where a block comes from, in the order in which they get to name a joined one.
_KNOWN, _LISTED, _FRESH = "0", "1", "2"
InUse = Callable[[Iterable[str]], set[str]]


def forms_of(records: pl.DataFrame) -> pl.DataFrame:
    return blocking_forms(records.with_columns(mentions=pl.lit(1, pl.Int64)))


def join_blocks(
    fresh: pl.DataFrame, known: pl.DataFrame, in_use: InUse, max_linked: int
) -> tuple[pl.Expr, dict[str, str]]:
    """The final block of a record, and the new name of each known block that went into another.

    `fresh` is `forms_of` the records, and `known` the `blocking_forms` of the blocks that they might belong to.
    """
    origin = pl.when(pl.col("listed_as").is_null()).then(pl.lit(_FRESH)).otherwise(pl.lit(_LISTED))
    source = (origin + pl.col("block")).alias("source")
    forms = pl.concat([known.with_columns(source=_KNOWN + pl.col("block")), fresh.with_columns(source)])
    forms = forms.with_columns(block="source")
    if forms["listed_as"].has_nulls() and forms["source"].str.head(1).n_unique() > 1:
        linked = forms.join(build_blocks(forms, max_linked).blocks.rename({"block": "link"}), on="form")
        # Two listed names stay apart, as their task has them, unless a mention from elsewhere could be either.
        link = pl.when(pl.col("listed_as").is_null().any().over("link")).then("link")
        forms = join_blocks_by(linked.with_columns(link=link), "link")
    forms = join_blocks_by(forms, "listed_as")

    sources = forms.group_by("block", "source").agg(pl.col("mentions").sum())
    sources = sources.sort(pl.col("source").str.head(1), -pl.col("mentions"), "source")
    sources = sources.select("source", leader=pl.col("source").first().over("block"))
    names = _distinct_names(sources["leader"].unique().sort().to_list(), in_use)
    final = {source: names[leader] for source, leader in sources.iter_rows()}
    renamed = {source[1:]: name for source, name in final.items() if source[0] == _KNOWN and source[1:] != name}
    return source.replace_strict(final, return_dtype=pl.String), renamed


def _distinct_names(leaders: list[str], in_use: InUse) -> dict[str, str]:
    """A new block may happen to be called like one that it has nothing to do with."""
    names = {leader: leader[1:] for leader in leaders}
    taken, wished = in_use(names.values()), set(names.values())
    for leader, name in names.items():
        if leader[0] != _KNOWN and name in taken:
            numbered = (f"{name}_{number}" for number in count(2))
            names[leader] = next(
                other for other in numbered if not (other in taken or other in wished or in_use([other]))
            )
        taken.add(names[leader])
    return names
