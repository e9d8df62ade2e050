"""Scores of a whole collection. A person or a profile may span blocks, so nothing here looks at blocks."""

import polars as pl

_TOP_PEOPLE = 100
_WHOLE = 0.95
_SURE = 0.95


def collection_scores(rows: pl.DataFrame) -> dict[str, float]:
    """`split`, `merged`, `top_split`, `top_merged` and `sure_wrong`, from `author_id`, `profile_id` and `confidence`.

    Rows without an `author_id` do not count, and one without a `profile_id` is a profile of its own. A share of no
    mentions is zero. Without a `confidence` column there is no `sure_wrong`.
    """
    judged = judge_mentions(rows)
    of_person, of_profile = pl.col("in_both") / pl.col("in_person"), pl.col("in_both") / pl.col("in_profile")
    top = _main_profiles(judged).head(_TOP_PEOPLE)
    scores = {
        "split": _mean(judged.filter(pl.col("in_person") > 1), 1 - of_person),
        "merged": _mean(judged, 1 - of_profile),
        "top_split": len(top.filter(of_person < _WHOLE)),
        "top_merged": len(top.filter(of_profile < _WHOLE)),
    }
    if "confidence" in rows.columns:
        sure = judged.filter(pl.col("confidence").is_between(_SURE, float("inf")))
        scores["sure_wrong"] = _mean(sure, ~pl.col("right"))
    return scores


def bare_name(name: pl.Expr) -> pl.Expr:
    """What matching by name compares."""
    return name.str.normalize("NFKC").str.to_lowercase().str.replace_all(r"[^\p{L}\p{M}\p{N}]", "")


def name_matching_scores(rows: pl.DataFrame) -> dict[str, float]:
    """The scores of one profile per `name`, whatever its case, punctuation and spacing, against `author_id`."""
    letters = bare_name(pl.col("name").cast(pl.String))
    return collection_scores(rows.select("author_id", profile_id=pl.when(letters != "").then(letters)))


def judge_mentions(rows: pl.DataFrame) -> pl.DataFrame:
    """The labelled rows with how many mentions are `in_person`, `in_profile` and `in_both`, and whether it is `right`.

    Right is a profile that is mostly the mention's person and holds most of that person.
    """

    def sharing(*columns: str) -> pl.Expr:
        return pl.when(pl.col("profile_id").is_null()).then(1).otherwise(pl.len().over(columns))

    counted = rows.drop_nulls("author_id").with_columns(
        in_person=pl.len().over("author_id"),
        in_profile=sharing("profile_id"),
        in_both=sharing("author_id", "profile_id"),
    )
    return counted.with_columns(right=2 * pl.col("in_both") > pl.max_horizontal("in_person", "in_profile"))


def _main_profiles(judged: pl.DataFrame) -> pl.DataFrame:
    """A row per person, the most prolific first, for the profile with most of them; of two such, the purer."""
    main = pl.col("in_both") == pl.col("in_both").max()
    people = judged.group_by("author_id").agg(
        pl.col("in_person", "in_both").max(), pl.col("in_profile").filter(main).min()
    )
    return people.sort("in_person", "author_id", descending=[True, False])


def _mean(rows: pl.DataFrame, value: pl.Expr) -> float:
    # Rounded, since the order of summing depends on the number of threads.
    return round(rows.select(value.mean()).item() or 0.0, 10)
