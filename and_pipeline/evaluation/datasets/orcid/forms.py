"""The labelled mentions as the files of a WhoIsWho folder or a pairs folder, split by name."""

import hashlib
from typing import Any

import numpy as np
import polars as pl

from and_pipeline.evaluation.datasets.orcid.sources import Sources

SPLITS = ("train", "valid", "test")
# The paper's 50:25:25.
_DEAL = ("train", "valid", "train", "test")
# Some sources print the ORCID in the affiliation or the abstract.
_ORCID = (
    r"(?i)(?:orcid(?:\s*id)?\W{0,3})?(?:(?:https?://)?(?:www\.)?orcid\.org/)?"
    r"\b000\d(?:[-‐‑‒–— ]?\d{4}){2}[-‐‑‒–— ]?\d{3}[\dx]\b"
)
# In the CSV files of pairs it keeps a spreadsheet from taking an id for a formula or a number.
PAIR_ID_PREFIX = "p:"

Files = dict[str, Any]


def split_by_name(labelled: pl.DataFrame) -> pl.DataFrame:
    """Adds `split`. Wei Li and W. Li share one, and the ambiguous names are dealt out evenly, as they may be few."""
    ambiguous = pl.col("author_id").n_unique().over("name_key") > 1
    names = labelled.with_columns(ambiguous=ambiguous).group_by("short_name").agg(pl.col("ambiguous").any())
    # A hash, not a random generator, gives the same split on every version of every library.
    lottery = pl.Series([hashlib.sha256(name.encode()).hexdigest() for name in names["short_name"]], dtype=pl.String)
    names = names.with_columns(lottery=lottery).sort("ambiguous", "lottery", descending=[True, False])
    dealt = names.select("short_name", split=pl.Series(_DEAL).gather(np.arange(len(names)) % len(_DEAL)))
    return labelled.join(dealt, on="short_name", maintain_order="left")


def trimmed(labelled: pl.DataFrame) -> pl.DataFrame:
    """Only the names that two or more people share. On the others, calling everyone one person is unbeatable."""
    return labelled.filter(pl.col("author_id").n_unique().over("name_key") > 1)


def draw_pairs(labelled: pl.DataFrame) -> pl.DataFrame:
    """`split`, `name`, `paper_a`, `paper_b`, `same_author`: each name's papers, paired off at random."""
    shuffled = labelled[np.random.default_rng(0).permutation(len(labelled))].sort("name_key", maintain_order=True)
    partner = {f"next_{column}": pl.col(column).shift(-1).over("name_key") for column in ("paper_id", "author_id")}
    firsts = shuffled.with_columns(**partner).filter(pl.int_range(pl.len()).over("name_key") % 2 == 0)
    same = (pl.col("author_id") == pl.col("next_author_id")).cast(pl.Int8)
    pairs = firsts.select("split", name="name_key", paper_a="paper_id", paper_b="next_paper_id", same_author=same)
    return pairs.drop_nulls()


def whoiswho_files(labelled: pl.DataFrame, papers: pl.DataFrame) -> Files:
    """`papers` is from `paper_records`."""
    files: Files = {}
    for split in SPLITS:
        rows = labelled.filter(split=split)
        truth: dict[str, dict[str, list[str]]] = {}
        for name, author, ids in rows.group_by("name_key", "author_id", maintain_order=True).agg("paper_id").rows():
            truth.setdefault(name, {})[author] = ids
        if split == "train":
            files |= {"train_author.json": truth, "train_pub.json.gz": paper_file(papers, rows["paper_id"])}
        else:
            # Sorted, because the order of the labels would give the authors away.
            listed = rows.group_by("name_key", maintain_order=True).agg(pl.col("paper_id").sort())
            files[f"sna_{split}_raw.json"] = dict(listed.iter_rows())
            files[f"sna_{split}_pub.json.gz"] = paper_file(papers, rows["paper_id"])
            files[f"sna_{split}_ground_truth.json"] = truth
    return files


def paper_file(papers: pl.DataFrame, ids: pl.Series) -> Files:
    return {paper["id"]: paper for paper in papers.filter(pl.col("id").is_in(ids.implode())).iter_rows(named=True)}


def paper_records(sources: Sources, labelled: pl.DataFrame) -> pl.DataFrame:
    """The labelled papers in WhoIsWho's layout, which has no place for an ORCID or a source's author id."""

    def cleaned(text: pl.Expr) -> pl.Expr:
        return text.str.replace_all(_ORCID, "").str.strip_chars().fill_null("")

    mentions = sources.mentions.join(labelled, on="paper_id", how="semi").sort("paper_id", "position")
    # The layout knows only an order, so a family name that the source marked is set off by a comma.
    marked = pl.when("name_is_split").then(pl.concat_str("family", "given", separator=", "))
    org = pl.concat_str("org", "email", separator="; ", ignore_nulls=True)
    author = pl.struct(name=cleaned(pl.coalesce(marked, "name")), org=cleaned(org))
    papers = sources.papers.join(mentions.group_by("paper_id").agg(authors=author), on="paper_id")
    return papers.sort("paper_id").select(
        pl.col("paper_id").alias("id"),
        cleaned(pl.col("title", "abstract", "venue")),
        pl.col("keywords").list.eval(cleaned(pl.element())).fill_null([]),
        "authors",
        pl.col("year").fill_null(0),
    )
