"""The profiles that the report lists, and the plots over all of them."""

import polars as pl

from and_pipeline.report.budget import clipped

_LARGEST = 6_000
_DOUBTFUL = 50
_CONFIDENCE_BINS = 20
_PAPERS_EACH = 4
_SHOWN = ("profile_id", "name", "variants", "organisations", "first_year", "last_year", "papers", "orcid", "confidence")


def streamed(query: pl.LazyFrame) -> pl.DataFrame:
    return query.collect(engine="streaming")


def doubtful_profiles(profiles: pl.LazyFrame) -> pl.DataFrame:
    """Those with the most papers that are expected to be misplaced."""
    at_risk = profiles.with_columns(at_risk=pl.col("papers") * (1 - pl.col("confidence"))).filter(pl.col("at_risk") > 0)
    worst = streamed(at_risk.top_k(_DOUBTFUL, by=["at_risk", "profile_id"], reverse=[False, True]))
    return worst.sort("at_risk", "profile_id", descending=[True, False]).select(
        "profile_id", "name", "papers", "confidence", "at_risk"
    )


def listed_profiles(
    profiles: pl.LazyFrame, mentions: pl.LazyFrame, papers: pl.LazyFrame, linked: pl.Series
) -> pl.DataFrame:
    """The `linked` profiles, then the largest, each with its papers per year and its least certain papers."""
    profiles = profiles.select(_SHOWN)
    largest = streamed(profiles.top_k(_LARGEST, by=["papers", "profile_id"], reverse=[False, True]))
    wanted = streamed(profiles.filter(pl.col("profile_id").is_in(linked.implode()))).sort("profile_id")
    chosen = pl.concat([wanted, largest.sort("papers", "profile_id", descending=[True, False])])
    chosen = chosen.unique("profile_id", keep="first", maintain_order=True)

    own = mentions.filter(pl.col("profile_id").is_in(chosen["profile_id"].implode()))
    own = own.select("profile_id", "paper_id", "mention_id", "confidence")
    own_rows = streamed(own.join(papers.select("paper_id", "year"), on="paper_id"))
    per_year = own_rows.drop_nulls("year").group_by("profile_id", "year").len().sort("year")
    timelines = per_year.group_by("profile_id").agg(years="year", counts="len")
    weakest = own_rows.sort("confidence", "mention_id", nulls_last=True).group_by("profile_id").head(_PAPERS_EACH)
    titles = papers.filter(pl.col("paper_id").is_in(weakest["paper_id"].implode()))
    weakest = weakest.join(streamed(titles.select("paper_id", title=clipped(pl.col("title")))), on="paper_id")
    by_profile = weakest.sort("confidence", "mention_id", nulls_last=True).group_by("profile_id")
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
