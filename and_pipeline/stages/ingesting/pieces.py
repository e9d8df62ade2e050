"""Cut an input into the pieces that one task reads: a run of files, or a range of the rows of a large table."""

from dataclasses import dataclass
from pathlib import Path

from and_pipeline.readers.bytes.files import File
from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.ranges import divisible_rows
from and_pipeline.store.params.ingest import IngestParams

# Stored bytes: about what a mention takes when packed, and the least that a row of Parquet takes.
_BYTES_PER_MENTION, _BYTES_PER_ROW = 100, 2
# Up to so many loads are read quicker as one part.
_LOADS_AT_ONCE = 3


@dataclass(frozen=True)
class Piece:
    files: list[File]
    rows: tuple[int, int] | None = None


def cut(stored: list[File], params: IngestParams, scratch: Path, load: int) -> list[Piece]:
    """In the order of the input."""
    pieces: list[Piece] = []
    room = 0
    for file in stored:
        is_large = file.stored_bytes > load * _BYTES_PER_ROW
        if is_large and (rows := divisible_rows(Source(file, params, scratch, {}), more_than=load)):
            count = -(-rows // load)
            pieces += [Piece([file], (rows * at // count, rows * (at + 1) // count)) for at in range(count)]
            room = 0
            continue
        if file.stored_bytes >= room:
            pieces.append(Piece([]))
            room = load * _BYTES_PER_MENTION
        pieces[-1].files.append(file)
        room -= file.stored_bytes
    return pieces


def fit_one_part(pieces: list[Piece], load: int) -> bool:
    """As far as their stored size tells."""
    size = sum(file.stored_bytes for piece in pieces for file in piece.files)
    return size <= _LOADS_AT_ONCE * load * _BYTES_PER_MENTION and not any(piece.rows for piece in pieces)
