"""What the corrections in force say about who is who.

A correction speaks of each mention that it names. Of a profile that it touches it speaks as a whole, and that whole is
wherever most of its mentions are. So a stray paper can still be taken out of a merged profile, but not half of it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import polars as pl

from and_pipeline.registry.storage.database import AMONG, Database, frame, listed

_IN_FORCE = "corrected JOIN corrections ON corrections.number = correction AND undone_at IS NULL"
_WITH_MENTIONS = f"{_IN_FORCE} JOIN mentions ON mentions.number = mention"


@dataclass
class _Claim:
    """Where a correction's mentions are now, by the profile they were in before it."""

    action: str
    moved: defaultdict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    stayed: defaultdict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))

    def holds(self) -> bool:
        moved: Counter[str] = sum(self.moved.values(), Counter())
        if self.action == "merge":
            homes = {_home(whole) for whole in (*self.moved.values(), *self.stayed.values())}
            return len(homes) == 1 and None not in homes
        if self.action == "assign":
            return len({*moved, *map(_home, self.stayed.values())}) == 1
        apart = all(_home(rest) not in self.moved[old] for old, rest in self.stayed.items())
        together = {"create": len(moved) == 1, "separate": _home(moved) is not None, "exclude": True}
        return apart and together[self.action]


def _home(whole: Counter[str]) -> str | None:
    profile, count = whole.most_common(1)[0]
    return profile if 2 * count > whole.total() else None


def corrections_about(database: Database, mentions: Iterable[int]) -> list[int]:
    query = f"SELECT DISTINCT correction FROM {_IN_FORCE} WHERE mention {AMONG} ORDER BY 1"
    return [number for (number,) in database.execute(query, (listed(mentions),))]


def broken(database: Database, corrections: list[int]) -> list[int]:
    """Those of these corrections that the profiles, as they are now, go against."""
    columns = "correction, action, moved, old_profile_id, profile_id"
    query = f"SELECT {columns}, count(*) FROM {_WITH_MENTIONS} WHERE correction {AMONG} GROUP BY 1, 3, 4, 5"
    claims: dict[int, _Claim] = {}
    for number, action, moved, old, profile, count in database.execute(query, (listed(corrections),)):
        claim = claims.setdefault(number, _Claim(action))
        (claim.moved if moved else claim.stayed)[old][profile] = count
    return sorted(number for number, claim in claims.items() if not claim.holds())


def corrected_mentions(database: Database) -> pl.DataFrame:
    """A row per correction in force and mention that it speaks of.

    The mention is `held` in its profile unless the last word on it was to exclude it.
    """
    columns = {
        "correction": pl.Int64,
        "number": pl.Int64,
        "excluded": pl.Int8,
        "old_profile_id": pl.String,
        "profile_id": pl.String,
    }
    values = "correction, mention, moved AND action = 'exclude', old_profile_id, profile_id"
    rows = frame(database, columns, f"SELECT {values} FROM {_WITH_MENTIONS} ORDER BY correction, mention")
    return rows.cast({"excluded": pl.Boolean}).with_columns(held=~pl.col("excluded").last().over("number"))


def bars(corrected: pl.DataFrame) -> pl.DataFrame:
    """`number`, `profile_id`: each excluded mention, and a profile that it must stay out of."""
    whole = ["correction", "old_profile_id"]
    rest = corrected.filter("held", ~pl.col("excluded")).group_by(*whole, "profile_id").len()
    homes = rest.filter(pl.col("len") == pl.col("len").max().over(whole))
    excluded = corrected.filter("excluded", ~pl.col("held")).drop("profile_id")
    return excluded.join(homes, on=whole).select("number", "profile_id").unique().sort("number", "profile_id")
