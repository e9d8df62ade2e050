"""Clean records a chunk at a time, and give each a few small keys by which its copies are found."""

import hashlib
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

import polars as pl

from and_pipeline.readers.authors.name_splits import NameSplitter
from and_pipeline.readers.papers.cleaning import clean_mentions, clean_papers
from and_pipeline.readers.papers.counts import first_reading
from and_pipeline.readers.papers.text import fold
from and_pipeline.readers.record import Paper

# A chunk is full at this weight: about one per mention, and one per 200 characters of text.
CHUNK_WEIGHT = 120_000
BYTES_IN_MEMORY = 160 * 2**20
_CLEANED_AT_ONCE = 2
_KEYS_ONLY = ("own_id", "line", "revision", "authors_cut_short", "year_is_unreadable", "not_persons", "several_names")


@dataclass(frozen=True)
class Chunk:
    papers: pl.LazyFrame
    mentions: pl.LazyFrame
    first_record: int
    size: int
    files: tuple[Path, ...] = ()
    """What the frames scan, unless they are in memory."""

    @classmethod
    def on_disk(cls, stem: Path, papers: pl.DataFrame, mentions: pl.DataFrame, first_record: int) -> "Chunk":
        files = stem.with_suffix(".papers"), stem.with_suffix(".mentions")
        papers.write_ipc(files[0])
        mentions.write_ipc(files[1])
        return cls(
            pl.scan_ipc(files[0], glob=False), pl.scan_ipc(files[1], glob=False), first_record, len(papers), files
        )

    def holds(self, record: str) -> pl.Expr:
        return pl.col(record).is_between(self.first_record, self.first_record + self.size - 1)


class Cleaned(NamedTuple):
    """The rows of a chunk. `keys` has one per record."""

    keys: pl.DataFrame
    papers: pl.DataFrame
    mentions: pl.DataFrame


class ChunkCleaner(ABC):
    """Numbers the records in input order, and cleans each full chunk on another thread while the next is read."""

    def __init__(self, keep_ids: bool) -> None:
        self.count = 0
        self._keep_ids = keep_ids
        self._waiting: list[Paper] = []
        self._weight = 0
        self._splitter = NameSplitter()
        self._threads = ThreadPoolExecutor(_CLEANED_AT_ONCE)
        self._under_way: deque[Future[Cleaned]] = deque()

    @abstractmethod
    def keep(self, chunk: Cleaned) -> None:
        """Is given the chunks in order."""

    def add(self, paper: Paper) -> None:
        self._waiting.append(paper)
        self.count += 1
        characters = len(paper.abstract or "") + len(paper.title or "")
        if paper.authors:  # the first affiliation stands for all
            characters += len(paper.authors) * len(paper.authors[0].org or "")
        self._weight += 3 + len(paper.authors) + characters // 200
        if self._weight >= CHUNK_WEIGHT:
            self._flush()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        with self._threads:
            if failure:
                return
            # On this thread, so that a small input starts no other.
            last = [self._clean(self._waiting, self.count - len(self._waiting), is_last=True)] if self._waiting else []
            for chunk in (*(future.result() for future in self._under_way), *last):
                self.keep(chunk)
            self._under_way.clear()

    def _flush(self) -> None:
        if len(self._under_way) == _CLEANED_AT_ONCE:
            self.keep(self._under_way.popleft().result())
        self._under_way.append(self._threads.submit(self._clean, self._waiting, self.count - len(self._waiting)))
        self._waiting, self._weight = [], 0

    def _clean(self, records: list[Paper], first: int, *, is_last: bool = False) -> Cleaned:
        # Nothing is left to read beside the last chunk, so its two halves go side by side.
        beside = is_last and self._weight > CHUNK_WEIGHT // 10 and self._threads.submit(clean_papers, records, first)
        mentions, remarks = clean_mentions(records, first, self._splitter)
        counts = first_reading(records)
        papers = beside.result() if beside else clean_papers(records, first)
        records.clear()
        papers = papers.join(remarks, on="record", how="left", maintain_order="left")
        papers = papers.with_columns(pl.col("authors_cut_short") | pl.col("says_et_al").fill_null(False))
        keys = _light_keys(papers, mentions, self._keep_ids).hstack(counts)
        digest = pl.repeat(None, len(keys), dtype=pl.String, eager=True)
        if not self._keep_ids or keys["own_id"].has_nulls():
            digest = _digests(papers, ["title", "year", "venue", "doi"], mentions, pl.col("name"))
        return Cleaned(keys.with_columns(digest=digest), papers.drop(*_KEYS_ONLY, "says_et_al"), mentions)


class ChunkWriter(ChunkCleaner):
    """Keeps the keys of all chunks in memory, and the texts of the first few."""

    def __init__(self, folder: Path, keep_ids: bool) -> None:
        super().__init__(keep_ids)
        self.chunks: list[Chunk] = []
        self._folder, self._bytes = folder, 0
        self._keys: list[pl.DataFrame] = []

    def keep(self, chunk: Cleaned) -> None:
        keys, papers, mentions = chunk
        first = keys["record"][0]
        self._bytes += int(papers.estimated_size() + mentions.estimated_size())
        if self._bytes <= BYTES_IN_MEMORY:
            self.chunks.append(Chunk(papers.lazy(), mentions.lazy(), first, len(papers)))
        else:
            self.chunks.append(Chunk.on_disk(self._folder / f"read-{first}", papers, mentions, first))
        self._keys.append(keys)

    def take_keys(self) -> pl.DataFrame:
        keys, self._keys = self._keys, []
        return pl.concat(keys, rechunk=True)


def read_records(chunks: list[Chunk], wanted: pl.DataFrame) -> Iterator[tuple[pl.DataFrame, pl.DataFrame]]:
    """The papers and mentions of some records, chunk by chunk. The papers get the further columns of `wanted`."""
    for chunk in chunks:
        if len(here := wanted.filter(chunk.holds("record"))):
            yield (
                chunk.papers.join(here.lazy(), on="record", maintain_order="left").collect(),
                chunk.mentions.join(here.lazy(), on="record", how="semi", maintain_order="left").collect(),
            )


def content_digests(papers: pl.DataFrame, mentions: pl.DataFrame) -> pl.DataFrame:
    """`record`, and `content`: a digest of all that it says."""
    papers = papers.with_columns(pl.col("keywords").list.join(";"))
    fields = ["title", "abstract", "keywords", "venue", "year", "doi"]
    return papers.select("record", content=_digests(papers, fields, mentions, _as_one_text(pl.exclude("record"))))


def _light_keys(papers: pl.DataFrame, mentions: pl.DataFrame, keep_ids: bool) -> pl.DataFrame:
    """What finds the records of one paper, and ranks them."""
    details = pl.col("org", "email", "orcid", "source_author_id")
    authors = mentions.group_by("record").agg(
        persons=pl.len(),
        name_length=pl.col("name").str.len_bytes().sum(),
        details=pl.sum_horizontal(details.is_not_null()).sum(),
    )
    title = pl.col("title")
    papers = papers.with_columns(title=pl.lit("") if keep_ids else fold(title))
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
