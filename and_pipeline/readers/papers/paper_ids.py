"""Choose the record that stands for each paper, and the paper's id. Neither depends on the order of the input."""

import polars as pl

from and_pipeline.readers.papers.duplicates import same_paper_label

_RICHEST_FIRST = ("persons", "name_length", "details", "content", "own_id")


def assign_ids(keys: pl.DataFrame, merge_duplicates: bool, keep_ids: bool) -> pl.DataFrame:
    """The keys in record order, with `lead` (the richest record of the same paper), `first` and `paper_id`."""
    own_record = pl.format("#{}", "record")
    if keep_ids:
        label = pl.coalesce(pl.lit("id ") + pl.col("own_id"), own_record)
    elif merge_duplicates:
        # With no key to go by, only an exact copy is the same paper.
        label = pl.coalesce(same_paper_label(), pl.format("{} {}", "content", pl.col("own_id").fill_null("")))
    else:
        label = own_record
    keys = keys.with_columns(label=label).sort(_RICHEST_FIRST, descending=True, nulls_last=True, maintain_order=True)
    papers = keys.group_by("label", maintain_order=True).agg(
        lead=pl.col("record").first(),
        first=pl.col("record").min(),
        own_id=pl.col("own_id").first(ignore_nulls=True),
        doi=pl.col("doi").min(),
        digest=pl.col("digest").first(),
    )
    paper_id = pl.col("paper_id")
    papers = (
        papers.with_columns(paper_id=pl.coalesce("own_id", "doi", "digest"))
        .with_columns(id_clashes=paper_id.is_duplicated() & pl.col("own_id").is_not_null())
        .with_columns(
            _suffixed(paper_id.is_duplicated() & (paper_id != pl.col("digest")), pl.col("digest").str.head(8))
        )
    )
    copy_number = pl.int_range(1, pl.len() + 1).over("paper_id")
    while papers["paper_id"].is_duplicated().any():  # unmerged copies
        papers = papers.with_columns(_suffixed(copy_number > 1, copy_number))
    return (
        keys.join(papers.select("label", "lead", "first", "paper_id", "id_clashes"), on="label")
        .drop("label")
        .sort("record")
    )


def _suffixed(condition: pl.Expr, suffix: pl.Expr) -> pl.Expr:
    return pl.when(condition).then(pl.format("{}~{}", "paper_id", suffix)).otherwise("paper_id").alias("paper_id")
