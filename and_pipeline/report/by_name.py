"""What disambiguation changed against counting by name: spellings that are one person, and names that are several."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import polars as pl

from and_pipeline.answers.parts import Parts
from and_pipeline.metrics.collection import bare_name
from and_pipeline.report.budget import clipped
from and_pipeline.report.profiles import detached, streamed
from and_pipeline.store.answer_tables import NAME_CELLS, SPELLINGS

_SHOWN = 100
_PARTS = 6


@dataclass(frozen=True)
class Wholes:
    """Profiles in their spellings, or names in their people."""

    count: int
    divided: int
    """How many have several parts."""
    parts_of_divided: int
    shown: pl.DataFrame
    """Those with the most papers outside their largest part."""


@dataclass(frozen=True)
class ByName:
    joined: Wholes
    split: Wholes
    counted: pl.DataFrame
    """For the profiles asked for: `profile_id`, its commonest `spelling`, and all papers under that, `by_name`."""


def against_names(mentions: pl.LazyFrame, profile_ids: pl.Series, parts: Parts) -> ByName:
    """From the `profile_id` and `name` of the mentions."""
    mentions, numbers = mentions.select("profile_id", "name"), range(parts.count)
    slices = parts.slices(mentions)
    written = parts.regroup("spellings", SPELLINGS, lambda n: _spellings(slices(n).lazy()), pl.col("profile_id"))
    cells = parts.keep("cells", NAME_CELLS, lambda n: _cells(_added_up(written(n)) if parts.count > 1 else written(n)))
    by_key = parts.regroup("cells-by-key", NAME_CELLS, cells.part, pl.col("key"))

    theirs = _cells(_spellings(mentions.filter(pl.col("profile_id").is_in(profile_ids.implode()))))
    theirs = _largest_first(theirs).unique("profile_id", keep="first").select("profile_id", "key", spelling="name")
    totals = []

    def names() -> Iterator[pl.DataFrame]:
        for rows in map(by_key, numbers):
            own = rows.join(theirs, on="key", how="semi")
            totals.append(detached(own.group_by("key").agg(by_name=pl.sum("papers"))))
            yield rows

    joined, split = _wholes(map(cells.part, numbers), "profile_id", "name"), _wholes(names(), "key", "profile_id")
    return ByName(joined, split, theirs.join(pl.concat(totals), on="key").drop("key"))


def _spellings(mentions: pl.LazyFrame) -> pl.DataFrame:
    return streamed(mentions.drop_nulls().group_by("profile_id", "name").agg(papers=pl.len()))


def _added_up(spellings: pl.DataFrame) -> pl.DataFrame:
    return spellings.group_by("profile_id", "name").agg(pl.sum("papers"))


def _cells(written: pl.DataFrame) -> pl.DataFrame:
    """The `papers` of each profile under each name: its `key`, and as it is mostly written."""
    written = written.with_columns(key=bare_name(pl.col("name")))
    is_alone = pl.col("profile_id").is_unique()
    several = _largest_first(written.filter(~is_alone)).group_by("profile_id", "key")
    several_joined = several.agg(pl.col("name").first(), pl.sum("papers"))
    return pl.concat([written.filter(is_alone), several_joined.select(written.columns)])


def _largest_first(cells: pl.DataFrame) -> pl.DataFrame:
    return cells.sort("papers", "name", "profile_id", descending=[True, False, False])


def _wholes(passes: Iterable[pl.DataFrame], whole: str, part: str) -> Wholes:
    count, divided, parts, shown, papers = 0, 0, 0, [], pl.col("papers")
    for cells in passes:
        several = cells.filter(pl.col(whole).is_duplicated())
        totals = several.group_by(whole).agg(papers.sum(), moved=papers.sum() - papers.max(), part_count=pl.len())
        count += len(cells) - len(several) + len(totals)
        divided, parts = divided + len(totals), parts + len(several)
        most = _most_moved(totals, whole)
        details = _largest_first(several.join(most, on=whole, how="semi")).with_columns(clipped(pl.col("name")))
        details = details.group_by(whole).agg(pl.col("name").first(), parts=pl.struct(part, "papers").head(_PARTS))
        shown.append(detached(most.join(details, on=whole)))
    return Wholes(count, divided, parts, _most_moved(pl.concat(shown), whole).drop("key", strict=False))


def _most_moved(wholes: pl.DataFrame, whole: str) -> pl.DataFrame:
    return wholes.sort("moved", "papers", whole, descending=[True, True, False]).head(_SHOWN)
