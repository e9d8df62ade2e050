"""The labelled data that the built-in model learns from."""

import tempfile
from pathlib import Path

import polars as pl

from and_pipeline.names.matching.locate import locate_authors
from and_pipeline.readers.labels import MENTION, read_labels
from and_pipeline.readers.whoiswho.task import train_listing
from and_pipeline.resolver.blocking.targets import parse_authors
from and_pipeline.stages.ingesting.corpus import read_corpus
from and_pipeline.store.params.ingest import IngestParams
from and_pipeline.training.collections.labelled import Labelled


def read_collection(folder: Path, *, noisy: bool) -> Labelled:
    """A folder with papers.parquet and labels.parquet."""
    papers, mentions = _read([folder / "papers.parquet"])
    return Labelled(folder.name, papers, _with_labels(mentions, read_labels(folder / "labels.parquet")), noisy)


def read_own_ids(folder: Path) -> pl.DataFrame | None:
    """Those of the database that the collection is from, if it has them."""
    if not (file := folder / "peer.parquet").is_file():
        return None
    return pl.read_parquet(file).select(mention_id=pl.format("{}-{}", *MENTION), claim="profile_id")


def read_ambiguous_names(folder: Path) -> Labelled:
    """A WhoIsWho folder's train papers with all their authors, as a search for those names would export them."""
    listing = train_listing(folder)
    if listing is None:
        raise SystemExit(f"{folder} has no train labels")
    papers, mentions = _read(listing.paper_files)
    located = locate_authors(listing.targets.drop("position"), parse_authors(mentions, use_orcid=False)[0])
    labels = located.drop_nulls("position").select(*MENTION, "author_id").unique(MENTION, keep="none")
    papers = papers.join(labels, on="paper_id", how="semi", maintain_order="left")
    mentions = mentions.join(papers, on="paper_id", how="semi", maintain_order="left")
    return Labelled(folder.name, papers, _with_labels(mentions, labels))


def _read(files: list[Path]) -> tuple[pl.DataFrame, pl.DataFrame]:
    with tempfile.TemporaryDirectory() as scratch:
        corpus = read_corpus(
            [str(file) for file in files], IngestParams(merge_duplicates=False), Path(scratch), keep_ids=True
        )
        return corpus.papers.collect(), corpus.mentions.collect()


def _with_labels(mentions: pl.DataFrame, labels: pl.DataFrame) -> pl.DataFrame:
    labels = labels.rename({"author_id": "source_author_id"})
    return mentions.drop("source_author_id").join(labels, on=MENTION, how="left", maintain_order="left")
