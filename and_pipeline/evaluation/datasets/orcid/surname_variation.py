"""How often a byline shows another surname than the person's own: the mentions that blocking by name would lose."""

from typing import Any

import polars as pl
from anyascii import anyascii


def surname_variation(labelled: pl.DataFrame, mentions: pl.DataFrame) -> list[dict[str, Any]]:
    """The share of variants by each measure, with accents counted as a difference and without.

    Against a person's usual byline it is only a lower bound, so those mentions are told apart from the ones that
    have an ORCID record to compare with.
    """
    rows = labelled.drop_nulls("true_family").join(mentions.drop_nulls("family"), on="mention_id")
    byline = pl.concat_str("given", "family", separator=" ", ignore_nulls=True)
    texts = rows.select("family", "true_family", byline=byline).select(pl.all().str.normalize("NFC"))
    distinct = pl.concat(texts.get_columns()).unique()
    in_ascii = texts.select(pl.all().replace(distinct, pl.Series(map(anyascii, distinct), dtype=pl.String)))
    measures = {
        "ends_with": ~pl.col("byline").str.ends_with(pl.col("true_family")),
        "parsed": pl.col("family") != pl.col("true_family"),
    }

    def share(names: pl.DataFrame, chosen: pl.Series, varies: pl.Expr) -> float:
        return round(names.filter(chosen).select(pl.all().str.to_lowercase()).select(varies.mean()).item(), 6)

    return [
        {
            "against": against,
            "measure": measure,
            "mentions": chosen.sum(),
            "with_accents": share(texts, chosen, varies),
            "without_accents": share(in_ascii, chosen, varies),
        }
        for against, chosen in (("orcid_record", rows["has_record"]), ("usual_byline", ~rows["has_record"]))
        if chosen.any()
        for measure, varies in measures.items()
    ]
