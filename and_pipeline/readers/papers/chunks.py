"""Clean records a chunk at a time and keep them on disk. Only a few small keys per paper stay in memory."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from and_pipeline.readers.authors.name_splits import NameSplitter
from and_pipeline.readers.papers.cleaning import clean_mentions, clean_papers
from and_pipeline.readers.papers.counts import first_reading
from and_pipeline.readers.papers.text import fold
from and_pipeline.readers.record import Paper

# A chunk is full at this weight: about one per mention, and one per 200 characters of text.
CHUNK_WEIGHT = 300_000
_NO_DIGESTS = pl.DataFrame(schema={"digest": pl.String})
_KEYS_ONLY = ("own_id", "line", "revision", "authors_cut_short", "year_is_unreadable", "not_persons", "several_names")


@dataclass(frozen=True)
class Chunk:
    papers: Path
    mentions: Path
    first_record: int
    size: int

    def holds(self, record: str) -> pl.Expr:
        return pl.col(record).is_between(self.first_record, self.first_record + self.size - 1)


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
        mentions, remarks = clean_mentions(self._waiting, first, self._splitter)
        counts = first_reading(self._waiting)
        self._waiting, self._weight = [], 0
        papers = papers.join(remarks, on="record", how="left", maintain_order="left")
        papers = papers.with_columns(pl.col("authors_cut_short") | pl.col("says_et_al").fill_null(False))
        keys = _light_keys(papers, mentions).hstack(counts)
        if not self._keep_ids or keys["own_id"].has_nulls():
            keys = keys.with_columns(
                digest=_digests(papers, ["title", "year", "venue", "doi"], mentions, pl.col("name"))
            )
        chunk = Chunk(self._folder / f"papers-{first}", self._folder / f"mentions-{first}", first, papers.height)
        papers.drop(*_KEYS_ONLY, "says_et_al").write_ipc(chunk.papers)
        mentions.write_ipc(chunk.mentions)
        self.chunks.append(chunk)
        self._keys.append(keys)


def read_records(chunks: list[Chunk], wanted: pl.DataFrame) -> Iterator[tuple[pl.DataFrame, pl.DataFrame]]:
    """The papers and mentions of some records, chunk by chunk. The papers get the further columns of `wanted`."""
    for chunk in chunks:
        if len(here := wanted.filter(chunk.holds("record"))):
            papers, mentions = (pl.scan_ipc(path, glob=False) for path in (chunk.papers, chunk.mentions))
            yield (
                papers.join(here.lazy(), on="record", maintain_order="left").collect(),
                mentions.join(here.lazy(), on="record", how="semi", maintain_order="left").collect(),
            )


def content_digests(papers: pl.DataFrame, mentions: pl.DataFrame) -> pl.DataFrame:
    """`record`, and `content`: a digest of all that it says."""
    papers = papers.with_columns(pl.col("keywords").list.join(";"))
    fields = ["title", "abstract", "keywords", "venue", "year", "doi"]
    return papers.select("record", content=_digests(papers, fields, mentions, _as_one_text(pl.exclude("record"))))


def _light_keys(papers: pl.DataFrame, mentions: pl.DataFrame) -> pl.DataFrame:
    """What finds the records of one paper, and ranks them."""
    details = pl.col("org", "email", "orcid", "source_author_id")
    authors = mentions.group_by("record").agg(
        persons=pl.len(),
        name_length=pl.col("name").str.len_bytes().sum(),
        details=pl.sum_horizontal(details.is_not_null()).sum(),
    )
    title = fold(pl.col("title"))
    return papers.join(authors, on="record", how="left", maintain_order="left").select(
        "record",
        "doi",
        *_KEYS_ONLY,
        pl.col("persons", "name_length", "details").fill_null(0),
        has_venue=pl.col("venue").is_not_null(),
        # Its value differs between versions of polars, so it is only ever tested for equality.
        title_hash=pl.when(title != "").then(title.hash()),
    )


def _as_one_text(columns: pl.Expr) -> pl.Expr:
    return pl.concat_str(columns.cast(pl.String).fill_null(""), separator="|")


def _digests(papers: pl.DataFrame, fields: list[str], mentions: pl.DataFrame, author: pl.Expr) -> pl.Series:
    """Short, and the same on every machine and day, since ids are made from them."""
    authors = mentions.select("record", authors=author).group_by("record").agg(pl.col("authors").str.join(";"))
    papers = papers.join(authors, on="record", how="left", maintain_order="left")
    texts = papers.select(_as_one_text(pl.col(*fields, "authors"))).to_series().to_list()
    return pl.Series([hashlib.blake2b(text.encode(), digest_size=8).hexdigest() for text in texts], dtype=pl.String)
