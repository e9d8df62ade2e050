"""Cut the records into chunks as they are read, and have each cleaned while the next is read."""

from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Self

from and_pipeline.readers.papers.cleaned import Cleaned, RawChunk, clean_chunk
from and_pipeline.readers.record import Paper
from and_pipeline.sharing import ALONE, Sharing

# A chunk is full at this weight: about one per mention, and one per 200 characters of text.
CHUNK_WEIGHT = 120_000
# One may wait for another process, while the other cleans in this one.
_THREADS = 2


class ChunkCleaner:
    """Numbers the records in input order, and gives the clean chunks to `keep` in that order."""

    def __init__(self, keep: Callable[[Cleaned], None], keep_ids: bool, sharing: Sharing = ALONE) -> None:
        self.count = self._mentions = self._weight = 0
        self.keep_ids, self._keep, self._sharing = keep_ids, keep, sharing
        self._waiting: list[Paper] = []
        self._threads = ThreadPoolExecutor(_THREADS)
        self._under_way: deque[Future[Cleaned]] = deque()

    def add(self, paper: Paper) -> None:
        self._waiting.append(paper)
        self.count += 1
        self._mentions += len(paper.authors)
        characters = len(paper.abstract or "") + len(paper.title or "")
        if paper.authors:  # the first affiliation stands for all
            characters += len(paper.authors) * len(paper.authors[0].org or "")
        self._weight += 3 + len(paper.authors) + characters // 200
        if self._weight >= CHUNK_WEIGHT:
            self._sharing.expect(2 * self._mentions)  # as much again may follow
            self._under_way.append(self._threads.submit(self._sharing.call, clean_chunk, self._take_waiting()))
            while self._under_way and (self._under_way[0].done() or len(self._under_way) > _THREADS):
                self._keep(self._under_way.popleft().result())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        with self._threads:
            if failure:
                return
            # Nothing is left to read beside the last chunk, so its two halves go side by side, unless it is small.
            is_split = self._weight > CHUNK_WEIGHT // 10 and all(chunk.done() for chunk in self._under_way)
            last = [clean_chunk(self._take_waiting(), self._threads if is_split else None)] if self._waiting else []
            for chunk in (*(future.result() for future in self._under_way), *last):
                self._keep(chunk)

    def _take_waiting(self) -> RawChunk:
        records, self._waiting, self._weight = self._waiting, [], 0
        return RawChunk(records, self.count - len(records), self.keep_ids)
