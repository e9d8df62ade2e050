"""A row per profile, from a row per mention."""

import polars as pl

_MAX_ORGANISATIONS = 10


def summarise_profiles(mentions: pl.DataFrame) -> pl.DataFrame:
    """From `profile_id`, `name`, `org`, `year`, `orcid` and `confidence`. The largest profile comes first."""
    name = pl.col("name")
    # Spelled out beats initials, accents beat their absence, and ordinary case beats capitals.
    fullness = [
        name.str.count_matches(r"\p{L}") + 3 * name.str.count_matches(r"[\p{Han}\p{Hangul}]"),
        name.str.count_matches(r"[\p{L}&&[^a-zA-Z]]"),
        name.str.contains(r"\p{Lu}\p{Ll}") & ~name.str.contains(r"\p{Lu}{3}"),
        pl.col("len"),
    ]
    names = (
        _most_used_first(mentions, "name")
        .sort(fullness, descending=True, maintain_order=True)
        .group_by("profile_id")
        .agg(name.first(), variants=name)
    )
    organisations = (
        _most_used_first(mentions, "org")
        .group_by("profile_id")
        .agg(organisations=pl.col("org").head(_MAX_ORGANISATIONS))
    )
    totals = mentions.group_by("profile_id").agg(
        first_year=pl.col("year").min(),
        last_year=pl.col("year").max(),
        papers=pl.len(),
        orcid=pl.col("orcid").min(),
        # Summed as integers, so that the order of the mentions cannot move the last digit.
        confidence=((pl.col("confidence") * 10_000).round().cast(pl.Int64).mean() / 10_000).round(4),
    )
    return largest_first(
        totals.join(names, on="profile_id", how="left")
        .join(organisations, on="profile_id", how="left")
        .with_columns(pl.col("organisations").fill_null([]))
    )


def largest_first(profiles: pl.DataFrame) -> pl.DataFrame:
    return profiles.sort("papers", "profile_id", descending=[True, False])


def _most_used_first(mentions: pl.DataFrame, column: str) -> pl.DataFrame:
    counts = mentions.drop_nulls(column).group_by("profile_id", column).len()
    return counts.sort("len", column, descending=[True, False])


def number_profiles(mentions: pl.DataFrame) -> pl.DataFrame:
    """Adds `profile_id`: the block and the rank by size of `profile` within it, such as `wang_xiaojun-2`."""
    profiles = mentions.group_by("block", "profile").agg(pl.len(), pl.col("mention_id").min())
    profiles = profiles.sort("len", "mention_id", descending=[True, False]).select(
        "block", "profile", profile_id=pl.format("{}-{}", "block", pl.int_range(1, pl.len() + 1).over("block"))
    )
    return mentions.join(profiles, on=["block", "profile"], maintain_order="left")


def number_across_blocks(mentions: pl.DataFrame) -> pl.DataFrame:
    """As `number_profiles`, where a `profile` may span blocks. It is named after the one that holds most of it."""
    homes = mentions.drop("block").join(home_blocks(mentions, "profile"), on="profile", maintain_order="left")
    return mentions.with_columns(number_profiles(homes)["profile_id"])


def home_blocks(mentions: pl.DataFrame, profile: str) -> pl.DataFrame:
    """The column `profile`, and the `block` that holds most of its mentions."""
    counts = mentions.group_by(profile, "block").len().sort("len", "block", descending=[True, False])
    return counts.unique(profile, keep="first").drop("len")
