"""A fictional collection as Scopus exports it, to try the main job on."""

from pathlib import Path

import numpy as np
import polars as pl

from scripts.synthetic import naming
from scripts.synthetic.authorships import draw_teams, plan_papers
from scripts.synthetic.corpus import Corpus, draw_staff, publish
from scripts.synthetic.draws import weighted
from scripts.synthetic.population import LAST_YEAR, draw_labs

LABS, PAPERS, MOST_OUTPUT = 40, 300, 30
# Invented names are rare, and most namesakes have common ones. Each of these goes to two people.
SHARED_NAMES = (("Wei", "Wang"), ("Jing", "Li"), ("Min", "Kim"), ("Yan", "Zhang"))


def draw_collection(rng: np.random.Generator) -> Corpus:
    labs = draw_labs(rng, LABS)
    people = draw_staff(rng, labs, naming.coin_words(rng, naming.FAMILY_SYLLABLES))
    bearers = people["output"].arg_sort(descending=True).gather_every(3).head(2 * len(SHARED_NAMES))
    names = pl.DataFrame(SHARED_NAMES * 2, ["given", "family"], orient="row").with_columns(
        index=bearers, middle=pl.lit(None, pl.String)
    )
    people = people.with_row_index().update(names, on="index", include_nulls=True).drop("index")
    people = people.with_columns(pl.col("output").clip(0, MOST_OUTPUT))
    plans = plan_papers(rng, labs, people, weighted(rng, people["output"].to_numpy(), PAPERS))
    return publish(rng, labs, people, plans, draw_teams(rng, labs, people, plans))


def write_scopus_export(path: Path, seed: int = 0) -> None:
    rng = np.random.default_rng(seed)
    corpus = draw_collection(rng)
    given, family = (pl.col("name").str.extract(r"(.+) (\S+)", part) for part in (1, 2))
    short = pl.format("{}, {}", family, given.str.replace_all(r"(\p{Lu})\S*\s?", "${1}."))
    authors = corpus.mentions.group_by("paper_id").agg(
        short.str.join("; ").alias("Authors"),
        pl.format("{}, {}", family, given).str.join("; ").alias("Author full names"),
        pl.col("affiliation").drop_nulls().unique(maintain_order=True).str.join("; ").alias("Affiliations"),
        pl.concat_str(short, "affiliation", separator=", ", ignore_nulls=True).str.join("; ").alias("entries"),
    )
    papers = corpus.papers.join(authors, on="paper_id", maintain_order="left")
    number = pl.int_range(1, pl.len() + 1).cast(pl.String)
    age = LAST_YEAR + 1 - pl.col("year").fill_null(LAST_YEAR)
    table = papers.select(
        "Authors",
        "Author full names",
        pl.col("title").alias("Title"),
        pl.col("year").alias("Year"),
        pl.col("venue").alias("Source title"),
        (age * pl.Series(rng.lognormal(size=PAPERS))).cast(pl.Int32).alias("Cited by"),
        # The prefix that is kept for examples.
        ("10.5555/sample." + number).alias("DOI"),
        "Affiliations",
        pl.col("entries").alias("Authors with affiliations"),
        pl.col("abstract").fill_null("[No abstract available]").alias("Abstract"),
        pl.col("keywords").list.join("; ").alias("Author Keywords"),
        pl.lit("Article").alias("Document Type"),
        pl.lit("Scopus").alias("Source"),
        ("2-s2.0-" + number.str.zfill(4)).alias("EID"),
    )
    table.cast(pl.String).fill_null("").write_csv(path, include_bom=True, quote_style="always")
