"""Cast a corpus as WhoIsWho tasks. Each function takes the labelled mentions and gives `{file name: content}`."""

from typing import Any

import numpy as np
import polars as pl

from scripts.synthetic.corpus import Corpus

Files = dict[str, Any]

NIL_SHARE = 0.15
NEW_PAPER_SHARE = 0.2
SMALLEST_AUDITED_PROFILE = 6
OUTLIER_SHARE = 0.12


def training_files(corpus: Corpus, labelled: pl.DataFrame) -> Files:
    return {"train_author.json": _truth(labelled), "train_pub.json.gz": _records(corpus, labelled)}


def snd_files(corpus: Corpus, labelled: pl.DataFrame) -> Files:
    return {
        "sna_valid_raw.json": dict(labelled.group_by("name_key").agg("paper_id").sort("name_key").iter_rows()),
        "sna_valid_pub.json.gz": _records(corpus, labelled),
        "sna_valid_ground_truth.json": _truth(labelled),
    }


def rnd_files(rng: np.random.Generator, corpus: Corpus, labelled: pl.DataFrame) -> Files:
    """Each author's latest papers are new, and so are all papers of some authors, who have no profile (NIL)."""
    authors = labelled["author_id"].unique().sort()
    nil_authors = authors.gather(rng.permutation(len(authors))[: round(NIL_SHARE * len(authors))])
    is_nil = pl.col("author_id").is_in(nil_authors.to_list())
    is_late = (pl.int_range(pl.len()) >= (pl.len() * (1 - NEW_PAPER_SHARE)).round()).over("author_id")
    dated = labelled.join(corpus.papers.select("paper_id", "year"), on="paper_id").sort("year", "paper_id")
    dated = dated.with_columns(is_new=is_nil | is_late).sort("paper_id")
    new, known = dated.filter("is_new"), dated.filter(~pl.col("is_new"))
    return {
        "whole_author_profiles.json": {
            author: {"name": name, "pubs": papers} for name, author, papers in _profiles(known)
        },
        "whole_author_profiles_pub.json.gz": _records(corpus, known),
        "cna_valid_unass.json": new.select(pl.format("{}-{}", "paper_id", "position")).to_series().to_list(),
        "cna_valid_unass_pub.json.gz": _records(corpus, new),
        "cna_valid_ground_truth.json": _truth(new.filter(~is_nil)),
    }


def ind_files(rng: np.random.Generator, corpus: Corpus, labelled: pl.DataFrame) -> Files:
    """The larger profiles, each with a few papers of namesakes slipped in."""
    audited, truth = {}, {}
    for name, author, papers in _profiles(labelled):
        others = labelled.filter(pl.col("name_key") == name, pl.col("author_id") != author)["paper_id"]
        if len(papers) >= SMALLEST_AUDITED_PROFILE and len(others):
            outliers = sorted(others.gather(rng.permutation(len(others))[: round(OUTLIER_SHARE * len(papers))]))
            audited[author] = {"name": name, "papers": sorted(papers + outliers)}
            truth[author] = {"name": name, "normal_data": papers, "outliers": outliers}
    used = [paper for profile in audited.values() for paper in profile["papers"]]
    return {
        "ind_valid_author.json": audited,
        "pid_to_info_all.json.gz": _records(corpus, labelled.filter(pl.col("paper_id").is_in(used))),
        "ind_valid_ground_truth.json": truth,
    }


def _profiles(labelled: pl.DataFrame) -> list[tuple[Any, ...]]:
    return labelled.group_by("name_key", "author_id").agg("paper_id").sort("name_key", "author_id").rows()


def _truth(labelled: pl.DataFrame) -> dict[str, dict[str, list[str]]]:
    truth: dict[str, dict[str, list[str]]] = {}
    for name, author, papers in _profiles(labelled):
        truth.setdefault(name, {})[author] = papers
    return truth


def _records(corpus: Corpus, labelled: pl.DataFrame) -> dict[str, dict[str, Any]]:
    """The papers of those mentions. As in the real files, what is missing is empty, and a missing year is 0."""
    author = pl.struct("name", org=pl.col("affiliation").fill_null(""))
    bylines = corpus.mentions.join(labelled, on="paper_id", how="semi", maintain_order="left")
    records = corpus.papers.join(bylines.group_by("paper_id").agg(authors=author), on="paper_id").select(
        pl.col("paper_id").alias("id"),
        "title",
        pl.col("abstract").fill_null(""),
        pl.col("keywords").fill_null([]),
        "authors",
        pl.col("venue").fill_null(""),
        pl.col("year").fill_null(0),
    )
    return {record["id"]: record for record in records.sort("id").iter_rows(named=True)}
