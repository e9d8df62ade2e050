"""The profiles that the report lists, and the plots over all of them."""

import io

import polars as pl

from and_pipeline.report.budget import LIST_ITEMS, clipped
from and_pipeline.store.tables import ANSWER_PROFILES

_LARGEST = 6_000
_DOUBTFUL = 50
_CONFIDENCE_BINS = 20
_PAPERS_EACH = 4
_TOP = 50
_PROFILE_BYTES, _PAPER_BYTES = 280, 140
_SHOWN = tuple(ANSWER_PROFILES.columns)


def streamed(query: pl.LazyFrame) -> pl.DataFrame:
    """For a few rows of a large table. Collected, each text would keep all of its row group's in memory."""
    query.sink_ipc(rows := io.BytesIO(), compression="uncompressed", compat_level=pl.CompatLevel.oldest())
    return pl.read_ipc(io.BytesIO(rows.getvalue()))


def doubtful_profiles(profiles: pl.LazyFrame) -> pl.DataFrame:
    """Those with the most papers that are expected to be misplaced."""
    at_risk = profiles.with_columns(at_risk=pl.col("papers") * (1 - pl.col("confidence"))).filter(pl.col("at_risk") > 0)
    worst = streamed(at_risk.top_k(_DOUBTFUL, by=["at_risk", "profile_id"], reverse=[False, True]))
    return worst.sort("at_risk", "profile_id", descending=[True, False]).select(
        "profile_id", "name", "papers", "confidence", "at_risk"
    )


def largest_profiles(profiles: pl.LazyFrame) -> pl.DataFrame:
    return _highest(profiles.select(_SHOWN), "papers", _LARGEST)


def top_authors(profiles: pl.LazyFrame, largest: pl.DataFrame) -> pl.DataFrame:
    """The first by papers, by citations and by h-index, so that the page can rank by each."""
    cited = profiles.select(_SHOWN).drop_nulls("citations")
    firsts = [largest.head(_TOP), *(_highest(cited, measure, _TOP) for measure in ("citations", "h_index"))]
    top = pl.concat(firsts).filter(pl.col("papers") > 0).unique("profile_id")
    return _ranked(top, "papers").select("profile_id", "papers", "citations", "h_index")


def _highest(profiles: pl.LazyFrame, measure: str, count: int) -> pl.DataFrame:
    order = list(dict.fromkeys((measure, "papers")))
    keys = profiles.select(*order, "profile_id")
    chosen = streamed(keys.top_k(count, by=[*order, "profile_id"], reverse=[*(False for _ in order), True]))
    return _ranked(streamed(profiles.filter(pl.col("profile_id").is_in(chosen["profile_id"].implode()))), *order)


def _ranked(profiles: pl.DataFrame, *measures: str) -> pl.DataFrame:
    return profiles.sort(*measures, "profile_id", descending=[*(True for _ in measures), False])


def listed_profiles(
    profiles: pl.LazyFrame, mentions: pl.LazyFrame, largest: pl.DataFrame, linked: pl.Series, budget: int
) -> pl.DataFrame:
    """The `linked` profiles, then the `largest`, each with its papers per year and its least certain papers."""
    wanted = streamed(profiles.select(_SHOWN).filter(pl.col("profile_id").is_in(linked.implode())))
    wanted = linked.to_frame("profile_id").join(wanted, on="profile_id", maintain_order="left")
    chosen = pl.concat([wanted, largest]).unique("profile_id", keep="first", maintain_order=True)
    # Spares the work on those that would hardly fit into `budget` bytes.
    texts = pl.col("organisations").list.head(LIST_ITEMS).list.join("").str.len_chars().fill_null(0)
    size = _PROFILE_BYTES + _PAPER_BYTES * pl.col("papers").clip(0, _PAPERS_EACH) + texts.clip(0, _PROFILE_BYTES * 2)
    chosen = chosen.filter(size.cast(pl.Int64).cum_sum() <= budget)

    own = mentions.filter(pl.col("profile_id").is_in(chosen["profile_id"].implode()))
    own_rows = streamed(own.select("profile_id", "mention_id", "confidence", "year"))
    per_year = own_rows.drop_nulls("year").group_by("profile_id", "year").len().sort("year")
    timelines = per_year.group_by("profile_id").agg(years="year", counts="len")
    weakest = own_rows.sort("confidence", "mention_id", nulls_last=True)
    weakest = weakest.filter(pl.int_range(pl.len()).over("profile_id") < _PAPERS_EACH)
    sampled = mentions.filter(pl.col("mention_id").is_in(weakest["mention_id"].implode()))
    titles = streamed(sampled.select("mention_id", clipped(pl.col("title")))).unique("mention_id")
    by_profile = weakest.join(titles, on="mention_id", maintain_order="left").group_by("profile_id")
    samples = by_profile.agg(weakest=pl.struct("mention_id", "title", "year", pl.col("confidence").round(2)))
    return chosen.join(timelines, on="profile_id", how="left", maintain_order="left").join(
        samples, on="profile_id", how="left", maintain_order="left"
    )


def size_counts(profiles: pl.LazyFrame) -> list[int]:
    """Profiles with 1, 2, 3-4, 5-8, ... papers."""
    return _counts(profiles.filter(pl.col("papers") > 0).select((pl.col("papers").log(2) - 1e-9).ceil()), 1)


def confidence_counts(mentions: pl.LazyFrame) -> list[int]:
    """Mentions in each equal step of confidence from 0 to 1."""
    step = (pl.col("confidence").fill_nan(None) * _CONFIDENCE_BINS).floor().clip(0, _CONFIDENCE_BINS - 1)
    return _counts(mentions.select(step), _CONFIDENCE_BINS)


def _counts(bins: pl.LazyFrame, at_least: int) -> list[int]:
    found = dict(streamed(bins.drop_nulls().group_by(pl.first().cast(pl.Int32)).len()).iter_rows())
    return [found.get(number, 0) for number in range(max(at_least, max(found, default=0) + 1))]
