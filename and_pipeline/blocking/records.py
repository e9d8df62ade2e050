"""Join each mention to be resolved with its paper and co-authors."""

import polars as pl

from and_pipeline.store.records import RECORDS

# Of a longer author list the same alphabetical sample is kept on every paper, so two lists still overlap as they did.
MAX_COAUTHORS = 50
_MAX_ORGS = 12
# A task may list one mention in several profiles.
RECORD_ORDER = ("block", "mention_id", "author_id")


def build_records(
    wanted: pl.DataFrame, authors: pl.DataFrame, papers: pl.DataFrame, carried: tuple[str, ...] = ()
) -> pl.DataFrame:
    """Records for `wanted`, sorted by block and mention id, which makes every later step blind to input order.

    `wanted` has the mention's own columns of a record; `authors` has `paper_id`, `org`, `family_key` and `given_key`
    of everyone on those papers. The columns of `wanted` named in `carried` are kept too.
    """
    person = pl.concat_str("family_key", "given_key", separator=" ")
    teams = (
        authors.select("paper_id", "org", person=person)
        .group_by("paper_id")
        .agg(
            authors=pl.len(),
            team=pl.col("person").unique().sort().head(MAX_COAUTHORS + 1),
            paper_orgs=pl.col("org").drop_nulls().unique().sort().head(_MAX_ORGS).str.join("; "),
        )
    )
    records = wanted.join(papers.select("paper_id", "title", "abstract", "keywords", "venue", "year"), on="paper_id")
    records = records.join(teams, on="paper_id", how="left").with_columns(
        authors=pl.col("authors").fill_null(1),
        coauthors=pl.col("team").fill_null([]).list.set_difference(pl.concat_list(person)).list.sort(),
        paper_orgs=pl.col("paper_orgs").replace("", None),
    )
    return records.select(*RECORDS.names(), *carried).cast(RECORDS).sort(RECORD_ORDER)
