"""What is left of an erased person: salted digests, by which their ids and records are known again and kept out."""

from collections.abc import Iterable

import polars as pl

from and_pipeline.registry.storage.database import Database
from and_pipeline.store.fingerprints import digest

PROFILE, MENTION, PAPER, LISTING = "profile", "mention", "paper", "listing"
ORCID, EMAIL, AUTHOR_ID, ON_PAPER = "orcid", "email", "author id", "on paper"
WORD, START, FAMILY = "word of a name", "start of a word", "family name"
STAND_IN = "paper-[0-9a-f]{12}"
_THOROUGH = "thorough_erasures"

LISTING_KEY = pl.concat_str("paper_id", "listed_as", separator="|")


class Marks:
    def __init__(self, database: Database) -> None:
        self._database = database
        (self._salt,) = database.execute("SELECT salt FROM state").fetchone()
        self._are_any = self._finds("SELECT 1 FROM erased")

    def __bool__(self) -> bool:
        return self._are_any

    def hold(self, kind: str, value: str) -> bool:
        return self._are_any and self._finds("SELECT 1 FROM erased WHERE mark = ?", digest(self._salt, kind, value))

    def held(self, kind: str, values: pl.Series) -> pl.Series:
        found = [value for value in values.drop_nulls().unique() if self.hold(kind, value)] if self else []
        return values.is_in(found).fill_null(False)

    def add(self, kind: str, values: Iterable[str | None]) -> None:
        marks = {digest(self._salt, kind, value) for value in values if value}
        self._database.executemany("INSERT OR IGNORE INTO erased VALUES (?)", ((mark,) for mark in sorted(marks)))
        self._are_any |= bool(marks)

    def stand_in(self, key: str) -> str:
        """What is stored for a paper's or a record's id that names an erased person. The key still leads to it."""
        return f"paper-{digest(self._salt, 'stand-in', key)[:12]}"

    def stand_ins(self, keys: pl.Series) -> pl.Series:
        """Null where nobody was erased."""
        found = {key: self.stand_in(key) for key in keys.drop_nulls().unique()} if self else {}
        return keys.replace_strict(found, default=None, return_dtype=pl.String)

    def are_thorough(self) -> bool:
        """Whether keys and files were searched too, which the erasures of 0.1.0 did not do."""
        return self._finds("SELECT 1 FROM caches WHERE name = ?", _THOROUGH)

    def call_thorough(self) -> None:
        self._database.execute("INSERT OR IGNORE INTO caches VALUES (?, '', 0, x'')", (_THOROUGH,))

    def _finds(self, query: str, *parameters: str) -> bool:
        return self._database.execute(f"{query} LIMIT 1", parameters).fetchone() is not None
