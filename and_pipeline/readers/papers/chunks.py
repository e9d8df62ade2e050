"""Clean records a chunk at a time and keep them on disk. Only a few small keys per paper stay in memory."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from and_pipeline.readers.authors.name_splits import NameSplitter
from and_pipeline.readers.papers.cleaning import clean_mentions, clean_papers
from and_pipeline.readers.papers.duplicates import duplicate_keys
from and_pipeline.readers.record import Paper

# A chunk is full at this weight: about one per mention, and one per 200 characters of text.
CHUNK_WEIGHT = 300_000
_NO_DIGESTS = pl.DataFrame(schema={"title_key": pl.String, "digest": pl.String})


@dataclass(frozen=True)
class Chunk:
    papers: Path
    mentions: Path
    first_record: int
    size: int


class ChunkWriter:
    """Numbers the records in input order."""

    def __init__(self, folder: Path, keep_ids: bool) -> None:
        self.chunks: list[Chunk] = []
        self.count = 0
        self._folder, self._keep_ids = folder, keep_ids
        self._waiting: list[Paper] = []
        self._weight = 0
        self._splitter = NameSplitter()
        self._keys: list[pl.DataFrame] = []

    def add(self, paper: Paper) -> None:
        self._waiting.append(paper)
        self.count += 1
        characters = len(paper.abstract or "") + len(paper.title or "")
        if paper.authors:  # the first affiliation stands for all
            characters += len(paper.authors) * len(paper.authors[0].org or "")
        self._weight += 3 + len(paper.authors) + characters // 200
        if self._weight >= CHUNK_WEIGHT:
            self._flush()

    def finish(self) -> pl.DataFrame:
        """A row of keys per record."""
        if self._waiting:
            self._flush()
        return pl.concat([_NO_DIGESTS, *self._keys], how="diagonal", rechunk=True)

    def _flush(self) -> None:
        first = self.count - len(self._waiting)
        papers = clean_papers(self._waiting, first)
        mentions, cut_short = clean_mentions(self._waiting, first, self._splitter)
        self._waiting, self._weight = [], 0
        papers = papers.with_columns(pl.col("authors_cut_short") | pl.col("record").is_in(cut_short.implode()))
        keys = _light_keys(papers, mentions)
        if not self._keep_ids or keys["own_id"].has_nulls():
            keys = keys.hstack(_identity_keys(papers, mentions))
        chunk = Chunk(self._folder / f"papers-{first}", self._folder / f"mentions-{first}", first, papers.height)
        papers.drop("own_id", "authors_cut_short", "year_is_unreadable").write_ipc(chunk.papers)
        mentions.write_ipc(chunk.mentions)
        self.chunks.append(chunk)
        self._keys.append(keys)


def _light_keys(papers: pl.DataFrame, mentions: pl.DataFrame) -> pl.DataFrame:
    """What ranks the records of one paper. `content` only breaks ties and spots exact copies, and is never stored."""
    details = pl.col("org", "email", "orcid", "source_author_id")
    authors = mentions.group_by("record").agg(
        persons=pl.len(),
        name_length=pl.col("name").str.len_bytes().sum(),
        details=pl.sum_horizontal(details.is_not_null()).sum(),
        content=(pl.struct(pl.exclude("record")).hash() // 2**20).sum(),
    )
    content = pl.struct("title", "abstract", pl.col("keywords").list.join(";"), "venue", "year", "doi", "content")
    return papers.join(authors, on="record", how="left", maintain_order="left").select(
        "record",
        "own_id",
        "doi",
        "authors_cut_short",
        "year_is_unreadable",
        pl.col("persons", "name_length", "details").fill_null(0),
        content=content.hash(),
    )


def _identity_keys(papers: pl.DataFrame, mentions: pl.DataFrame) -> pl.DataFrame:
    """Short digests that are the same on every machine and day, since ids are made from them."""
    names = mentions.group_by("record").agg(pl.col("name").str.join(";"))
    described = papers.join(names, on="record", how="left", maintain_order="left").select(
        pl.concat_str(pl.col("title", "year", "venue", "doi", "name").cast(pl.String).fill_null(""), separator="|")
    )
    title_keys = duplicate_keys(papers.lazy(), mentions.lazy(), "record").collect()["title_key"]
    return pl.DataFrame({"title_key": _digests(title_keys), "digest": _digests(described.to_series())})


def _digests(texts: pl.Series) -> pl.Series:
    digests = [text and hashlib.blake2b(text.encode(), digest_size=8).hexdigest() for text in texts.to_list()]
    return pl.Series(digests, dtype=pl.String)
