"""Terms that a reviewer can match by eye (the page's "clues"): co-authors, organisations, venues, keywords."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl
from scipy import sparse

from and_pipeline.resolver.evidence.pairs import Links
from and_pipeline.resolver.evidence.text.rarity import Rarity
from and_pipeline.results.explain.common_terms import WIDESPREAD_PLACE, is_commonplace

_NEIGHBOURS = 6
_ROWS_PER_BATCH = 500
# Linking all holders of a clue costs their square, and one this widespread tells nothing.
_MAX_HOLDERS = 400
_KINDS = {
    "coauthor": pl.col("coauthors"),
    "org": pl.col("org").str.extract_all(r"[^,;()]+"),
    "venue": pl.concat_list("venue"),
    "keyword": pl.col("keywords"),
}
_FIELDS = {"org": "org_part", "venue": "venue", "keyword": "keyword"}
_STRENGTH = {"coauthor": 1.0, "org": 0.5, "venue": 0.3, "keyword": 0.3}


@dataclass(frozen=True)
class VisibleTerms:
    table: pl.DataFrame
    """A row per distinct clue of the block: `kind`, `text` (of a co-author, the key), `weight`, which is 0 if it should
    link nobody, and whether it is so `common` that sharing it tells nothing.
    """
    held: pl.DataFrame
    """`row`, `clue`: which mention has which, in the order written."""

    @classmethod
    def of_records(cls, records: pl.DataFrame, rarity: Rarity) -> "VisibleTerms":
        found = pl.concat([_written(records, kind) for kind in _KINDS])
        found = found.with_columns(clue=pl.col("place").first().over("kind", "key") * len(_KINDS) + pl.col("slot"))
        found = found.with_columns(pl.col("clue").rank("dense") - 1).unique(["row", "clue"], maintain_order=True)
        table = found.group_by("clue").agg(pl.col("kind", "text", "key").first(), holders=pl.len()).sort("clue")
        common = pl.any_horizontal(
            (pl.col("kind") == kind) & is_commonplace(table["key"], field, rarity) for kind, field in _FIELDS.items()
        )
        widespread = (pl.col("kind") == "org") & (rarity.of_terms(table["key"], "org_part") < WIDESPREAD_PLACE)
        linking = pl.col("holders").is_between(2, _MAX_HOLDERS) & ~common & ~widespread
        weight = pl.col("kind").replace_strict(_STRENGTH) * (1 + len(records) / pl.col("holders")).log()
        table = table.select("kind", "text", weight=(weight * linking).round(2), common=common)
        return cls(table, found.select("row", "clue"))

    def by_row(self, rows: int) -> list[list[int]]:
        lists = dict(self.held.group_by("row").agg("clue").iter_rows())
        return [lists.get(row, []) for row in range(rows)]

    def links(self, rows: int) -> Links:
        """Each mention with those that share the most with it."""
        row, clue = self.held["row"].to_numpy(), self.held["clue"].to_numpy()
        holds = sparse.csr_array((self.table["weight"].to_numpy()[clue] ** 0.5, (row, clue)), (rows, len(self.table)))
        holds.eliminate_zeros()
        held_by = holds.T.tocsr()
        parts = [
            _strongest(holds[start : start + _ROWS_PER_BATCH] @ held_by, start)
            for start in range(0, rows, _ROWS_PER_BATCH)
        ]
        return Links(*(column.to_numpy() for column in pl.concat(parts)))


def _written(records: pl.DataFrame, kind: str) -> pl.DataFrame:
    texts = records.select(text=_KINDS[kind]).with_row_index("row").explode("text").with_row_index("place")
    # The key of a single name ends in a space.
    text = pl.col("text") if kind == "coauthor" else pl.col("text").str.strip_chars()
    key = text.str.normalize("NFKD").str.replace_all(r"\p{M}", "").str.to_lowercase()
    key = key.str.replace_all(r"[^\p{L}]+", " ").str.strip_chars()
    slot = pl.lit(list(_KINDS).index(kind), pl.UInt32)
    return texts.with_columns(text, key=key, kind=pl.lit(kind), slot=slot).filter(pl.col("key") != "")


def _strongest(overlap: Any, first_row: int) -> pl.DataFrame:
    entries = overlap.tocoo()
    pairs = pl.DataFrame({"left": entries.row.astype(np.int64) + first_row, "right": entries.col.astype(np.int64)})
    pairs = pairs.with_columns(score=entries.data).filter(pl.col("left") != pl.col("right"))
    best = pairs.group_by("left", maintain_order=True).agg(pl.all().top_k_by("score", _NEIGHBOURS))
    return best.explode("right", "score").drop_nulls()
