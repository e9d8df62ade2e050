"""Profile ids, such as `bell_damon-2`: the person's own name, and a rank by size among those who bear it."""

import polars as pl

NAME_COLUMNS = ("form", "family_key")
_GIVENS = pl.col("form").str.extract(r"^[^,|;]*,([^|;]+)")
# As blocks are called.
NAME_LABEL = pl.concat_str(
    pl.col("family_key").replace("", "unnamed"), _GIVENS.str.replace_all(" ", "_"), separator="_", ignore_nulls=True
)
BLOCK_LABEL = pl.col("block").str.replace(r"(?:_\d+)+$", "")


def own_names(mentions: pl.DataFrame, profile: str) -> pl.DataFrame:
    """The column `profile`, the `block` that holds most of it, and the `stem` of its id.

    That is the block's name if one of its mentions bears it or a task listed it so, and else its commonest full name.
    """
    is_listed = pl.col("listed_as").is_not_null() if "listed_as" in mentions.columns else pl.lit(False)
    rows = mentions.select(
        profile, "block", label=NAME_LABEL, is_listed=is_listed, is_full=_GIVENS.str.contains(r"^\S\S")
    )
    rows = rows.with_columns(in_block=pl.len().over(profile, "block"), times=pl.len().over(profile, "label"))
    homes = rows.sort("in_block", "block", descending=[True, False]).unique(profile, keep="first")
    rows = rows.drop("block").join(homes.select(profile, "block"), on=profile)
    rows = rows.with_columns(bears_it=pl.col("is_listed") | (pl.col("label") == BLOCK_LABEL))
    best = rows.sort("bears_it", "is_full", "times", "label", descending=[True, True, True, False], nulls_last=True)
    stem = pl.when("bears_it").then("block").otherwise("label")
    return best.unique(profile, keep="first").select(profile, "block", stem=stem)


def number_across_blocks(mentions: pl.DataFrame) -> pl.DataFrame:
    """Adds `profile_id` to all the mentions of a collection."""
    return _numbered(mentions, own_names(mentions, "profile"))


def number_profiles(mentions: pl.DataFrame, shared: pl.DataFrame | None) -> pl.DataFrame:
    """Adds `profile_id` to some whole blocks, within each of which `profile` is numbered.

    `shared` is `names_in_several_blocks`; or None for a task, whose profiles go by the name that lists them.
    """
    rows = mentions.with_columns(profile=pl.struct("block", "profile").rank("dense"))
    if shared is None:
        stems = rows.select("profile", stem="block").unique()
    else:
        stems = own_names(rows, "profile").with_columns(label="stem").update(shared, on=["block", "label"])
    return mentions.with_columns(_numbered(rows, stems)["profile_id"])


def names_in_several_blocks(records: pl.LazyFrame) -> pl.DataFrame:
    """`block`, `label`, and a `stem` that no other block uses, since blocks are numbered each on their own."""
    names = records.select("block", label=NAME_LABEL).unique().collect().filter(pl.len().over("label") > 1)
    names = names.with_columns(stem=pl.format("{}.{}", "label", pl.col("block").rank("dense").over("label")))
    return names.filter(pl.col("label") != pl.col("block"))


def in_order_of_ids(mentions: pl.DataFrame, stems: pl.DataFrame, profile: str) -> pl.DataFrame:
    """The column `profile` and its `stem`, the largest of each stem first."""
    sizes = mentions.group_by(profile).agg(pl.len(), pl.col("mention_id").min()).join(stems, on=profile)
    return sizes.sort("stem", "len", "mention_id", descending=[False, True, False]).select(profile, "stem")


def _numbered(mentions: pl.DataFrame, stems: pl.DataFrame) -> pl.DataFrame:
    profile_id = pl.format("{}-{}", "stem", pl.int_range(1, pl.len() + 1).over("stem"))
    ids = in_order_of_ids(mentions, stems, "profile").select("profile", profile_id=profile_id)
    return mentions.join(ids, on="profile", maintain_order="left")
