"""Cut the records into chunks as they are read, and keep those once they are cleaned."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import polars as pl

from and_pipeline.readers.papers.cleaned import Cleaned, RawChunk, clean_chunk
from and_pipeline.readers.record import Paper
from and_pipeline.sharing import ALONE, Sharing
from and_pipeline.store.atomic import atomic_file

# A chunk is full at this weight: about one per mention, and one per 200 characters of text.
CHUNK_WEIGHT = 120_000
BYTES_IN_MEMORY = 160 * 2**20
# The second waits, so that the first need not be followed by a pause.
_HANDED_OVER, _MOST_HELD = 2, 4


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
        for rows, path in zip((papers, mentions), files, strict=True):
            with atomic_file(path) as file:
                rows.write_ipc(file)
        return cls(
            pl.scan_ipc(files[0], glob=False), pl.scan_ipc(files[1], glob=False), first_record, len(papers), files
        )

    def holds(self, record: str) -> pl.Expr:
        return pl.col(record).is_between(self.first_record, self.first_record + self.size - 1)


class ChunkCleaner(ABC):
    """Numbers the records in input order, and has each full chunk cleaned while the next is read."""

    def __init__(self, keep_ids: bool, sharing: Sharing = ALONE) -> None:
        self.count = self._mentions = 0
        self._keep_ids, self._sharing = keep_ids, sharing
        self._waiting: list[Paper] = []
        self._weight = 0
        self._beside = ThreadPoolExecutor(1)
        self._under_way: deque[Future[Cleaned]] = deque()

    @abstractmethod
    def keep(self, chunk: Cleaned) -> None:
        """Is given the chunks in order."""

    def add(self, paper: Paper) -> None:
        self._waiting.append(paper)
        self.count += 1
        self._mentions += len(paper.authors)
        characters = len(paper.abstract or "") + len(paper.title or "")
        if paper.authors:  # the first affiliation stands for all
            characters += len(paper.authors) * len(paper.authors[0].org or "")
        self._weight += 3 + len(paper.authors) + characters // 200
        if self._weight >= CHUNK_WEIGHT:
            self._flush()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        with self._beside:
            if failure:
                return
            # Nothing is left to read beside the last chunk, so its two halves go side by side, unless it is small.
            beside = self._beside if self._weight > CHUNK_WEIGHT // 10 and not self._unfinished() else None
            last = [clean_chunk(self._take_waiting(), beside)] if self._waiting else []
            for chunk in (*(future.result() for future in self._under_way), *last):
                self.keep(chunk)
            self._under_way.clear()

    def _flush(self) -> None:
        # As much again may follow.
        self._sharing.expect(2 * self._mentions)
        if self._unfinished() < _HANDED_OVER:
            self._under_way.append(self._beside.submit(self._sharing.call, clean_chunk, self._take_waiting()))
        else:
            # A third thread would only wait for the interpreter.
            self._under_way.append(Future())
            self._under_way[-1].set_result(clean_chunk(self._take_waiting()))
        while self._under_way and (self._under_way[0].done() or len(self._under_way) > _MOST_HELD):
            self.keep(self._under_way.popleft().result())

    def _take_waiting(self) -> RawChunk:
        records, self._waiting, self._weight = self._waiting, [], 0
        return RawChunk(records, self.count - len(records), self._keep_ids)

    def _unfinished(self) -> int:
        return sum(not chunk.done() for chunk in self._under_way)


class ChunkWriter(ChunkCleaner):
    """Keeps the keys of all chunks in memory, and the texts of the first few."""

    def __init__(self, folder: Path, keep_ids: bool, sharing: Sharing) -> None:
        super().__init__(keep_ids, sharing)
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
