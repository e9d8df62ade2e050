"""How like the whole input a gold set is. People with an ORCID are no random sample of authors."""

from collections.abc import Mapping

import polars as pl

from and_pipeline.metrics.facets import by_facet, describe, ranges, record_facets


def described_input(authors: pl.DataFrame, papers: pl.DataFrame) -> pl.DataFrame:
    """A row per mention, with what the facets look at."""
    initial = pl.col("given_key").str.slice(0, 1)
    records = authors.join(papers, on="paper_id").with_columns(
        authors=pl.len().over("paper_id"),
        place=pl.col("position").rank("ordinal").over("paper_id"),
        family_uses=pl.len().over("family_key"),
        short_name_uses=pl.len().over("family_key", initial),
    )
    return describe(records.lazy(), "mention_id", "place", "family_uses", "short_name_uses").collect()


def compare_facets(everyone: pl.DataFrame, forms: Mapping[str, pl.Series]) -> pl.DataFrame:
    """`facet`, `value`, and the share of mentions with that value in the `input` and among each form's ids."""
    facets = {
        **record_facets(everyone),
        "position": ranges(pl.col("place"), 1, 2, 3, 4, 6, 11),
        "family_name_mentions": ranges(pl.col("family_uses"), 1, 2, 10, 100, 1000),
        "family_name_and_initial_mentions": ranges(pl.col("short_name_uses"), 1, 2, 10, 100, 1000),
    }
    marked = everyone.with_columns(pl.col("mention_id").is_in(ids.implode()).alias(form) for form, ids in forms.items())
    shares = {form: pl.col(form).sum() / max(len(ids), 1) for form, ids in forms.items()}
    compared = by_facet(marked, facets, input=pl.len() / len(everyone), **shares)
    return compared.drop("mentions").with_columns(pl.col("input", *forms).round(4))
