"""Which author of a paper is the person who claims it: Algorithm 1 of LAGOS-AND."""

import polars as pl
from anyascii import anyascii

MARGIN = 0.2
_CANDIDATES_PER_BATCH = 2_000_000


def find_positions(claims: pl.DataFrame, mentions: pl.DataFrame) -> pl.DataFrame:
    """The claims (`paper_id`, `name`), each with the `position` of the author whose name is most like theirs.

    It is null unless that author leads the next by more than the MARGIN.
    """
    wanted = claims.select("paper_id", claimed="name").unique()
    authors = mentions.select("paper_id", "position", "name").join(wanted, on="paper_id", how="semi")
    # A collaboration's paper has thousands of claims on thousands of authors.
    sized = wanted.join(authors.group_by("paper_id").len(), on="paper_id").sort("paper_id")
    batches = sized.with_columns(batch=pl.col("len").cast(pl.Int64).cum_sum() // _CANDIDATES_PER_BATCH)
    found = pl.concat(_clear_best(batch, authors) for batch in batches.partition_by("batch") or [batches])
    return claims.join(found, left_on=["paper_id", "name"], right_on=["paper_id", "claimed"], how="left")


def _clear_best(wanted: pl.DataFrame, authors: pl.DataFrame) -> pl.DataFrame:
    candidates = wanted.join(authors, on="paper_id")
    candidates = candidates.with_columns(similarity=similarity(candidates["claimed"], candidates["name"]))
    best_two = pl.col("similarity").top_k(2)
    lead = best_two.max() - pl.when(pl.len() > 1).then(best_two.min()).otherwise(0)
    ranked = candidates.group_by("paper_id", "claimed").agg(pl.col("position").sort_by("similarity").last(), lead=lead)
    return ranked.filter(pl.col("lead").round(9) > MARGIN).drop("lead")


def similarity(first: pl.Series, second: pl.Series) -> pl.Series:
    """Dice's coefficient of the names' character 2-grams, which hardly minds the order of the words."""
    pairs = pl.DataFrame({"first": first, "second": second})
    grams = _two_grams(pl.concat([pairs["first"], pairs["second"]]))
    for side in ("first", "second"):
        pairs = pairs.join(
            grams.rename({"name": side, "grams": f"{side}_grams"}), on=side, how="left", maintain_order="left"
        )
    a, b = pl.col("first_grams"), pl.col("second_grams")
    return pairs.select((2 * a.list.set_intersection(b).list.len() / (a.list.len() + b.list.len())).fill_null(0))[:, 0]


def _two_grams(names: pl.Series) -> pl.DataFrame:
    distinct = names.rename("name").drop_nulls().unique().to_frame()
    latin = pl.Series([anyascii(name) for name in distinct["name"]], dtype=pl.String)
    spelled = distinct.with_columns(letters=latin.str.to_lowercase().str.replace_all("[^a-z]", ""))
    starts = spelled.with_columns(start=pl.int_ranges(pl.col("letters").str.len_chars().cast(pl.Int64) - 1))
    grams = starts.explode("start").drop_nulls().select("name", gram=pl.col("letters").str.slice(pl.col("start"), 2))
    # Numbered, so that a 2-gram that both names hold twice counts twice.
    numbered = pl.struct("gram", repeat=pl.int_range(pl.len()).over("name", "gram")).hash()
    return grams.with_columns(grams=numbered).group_by("name").agg("grams")
