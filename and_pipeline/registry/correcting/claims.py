"""What the corrections in force say about who is who.

A correction speaks of each mention that it names. Of a profile that it touches it speaks as a whole, and that whole is
wherever most of its mentions are. So a stray paper can still be taken out of a merged profile, but not half of it.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import polars as pl

from and_pipeline.registry.storage.database import AMONG, Database, frame, listed
from and_pipeline.registry.storage.mentions import STAFF_ENTRY, WEIGHT, profiles_of_staff
from and_pipeline.store.answer import MODEL

_IN_FORCE = "corrected JOIN corrections ON corrections.number = correction AND undone_at IS NULL"
_WITH_MENTIONS = f"{_IN_FORCE} JOIN mentions ON mentions.number = mention"
# A claim must hold as things stand, and also once all that is absent has come back.
_WEIGHINGS = (WEIGHT, f"iif(absent = '{STAFF_ENTRY}', 1e12, 1)")


@dataclass
class _Claim:
    """Where a correction's mentions are now, by the profile they were in before it."""

    action: str
    moved: defaultdict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    stayed: defaultdict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))

    def holds(self) -> bool:
        moved: Counter[str] = sum(self.moved.values(), Counter())
        if self.action == "merge":
            homes = {home_of(whole) for whole in (*self.moved.values(), *self.stayed.values())}
            return len(homes) == 1 and None not in homes
        if self.action == "apart":
            found = [home for whole in self.stayed.values() if (home := home_of(whole))]
            return len(set(found)) == len(found)
        if self.action == "assign":
            return len({*moved, *map(home_of, self.stayed.values())}) == 1
        apart = all(home_of(rest) not in self.moved[old] for old, rest in self.stayed.items())
        together = {"create": len(moved) == 1, "separate": home_of(moved) is not None, "exclude": True}
        return apart and together[self.action]


def home_of(whole: Counter[str]) -> str | None:
    # An erasure may have taken all of it.
    profile, count = next(iter(whole.most_common(1)), (None, 0))
    return profile if 2 * count > whole.total() else None


def contradicted_by(
    database: Database, mentions: Iterable[int], move: Callable[[], object], move_back: Callable[[], object]
) -> int | None:
    """Make a move of these mentions; unless it goes against a correction, whose number is then given."""
    query = f"SELECT DISTINCT correction FROM {_IN_FORCE} WHERE mention {AMONG}"
    concerned = [number for (number,) in database.execute(query, (listed(mentions),))]
    move()
    if suspects := _broken(database, concerned):
        # The model may have moved excluded mentions since. What was amiss before is no reason to refuse this.
        move_back()
        if contradicted := suspects - _broken(database, {number for number, _ in suspects}):
            return max(contradicted)[0]
        move()
    return None


def _broken(database: Database, corrections: Iterable[int]) -> set[tuple[int, int]]:
    """Those of these corrections that the profiles now go against, each with the weighing by which they do."""
    columns = ", ".join(["correction, action, moved, old_profile_id, profile_id", *map("sum({})".format, _WEIGHINGS)])
    query = f"SELECT {columns} FROM {_WITH_MENTIONS} WHERE correction {AMONG} GROUP BY 1, 3, 4, 5"
    claims: dict[tuple[int, int], _Claim] = {}
    for number, action, moved, old, profile, *weights in database.execute(query, (listed(corrections),)):
        for weighing, weight in enumerate(weights):
            claim = claims.setdefault((number, weighing), _Claim(action))
            (claim.moved if moved else claim.stayed)[old][profile] = weight
    return {key for key, claim in claims.items() if not claim.holds()}


def corrected_mentions(database: Database) -> pl.DataFrame:
    """A row per correction in force and mention that it speaks of.

    The mention is `held` in its profile unless the last word on it was to exclude it. Even then it is, if another
    correction parts something from a whole that would have no majority without it.
    """
    columns = {
        **dict.fromkeys(("correction", "number"), pl.Int64),
        **dict.fromkeys(("moved", "excluded", "parts"), pl.Int8),
        **dict.fromkeys(("mention_id", "old_profile_id", "profile_id"), pl.String),
        **dict.fromkeys(("old_confidence", "weight"), pl.Float64),
    }
    kinds = "moved, moved AND action = 'exclude', action NOT IN ('merge', 'assign')"
    places = "mention_id, old_profile_id, profile_id, old_confidence"
    query = f"SELECT correction, mention, {kinds}, {places}, {WEIGHT} FROM {_WITH_MENTIONS}"
    rows = frame(database, columns, f"{query} ORDER BY correction, mention").cast({pl.Int8: pl.Boolean})
    rows = rows.with_columns(held=~pl.col("excluded").last().over("number"))
    whole = ["correction", "moved", "old_profile_id"]
    rows = rows.with_columns(at_home=(pl.col("weight") * pl.col("held")).sum().over(*whole, "profile_id"))
    is_needed = (
        pl.col("parts") & ~pl.col("excluded") & (2 * pl.col("at_home").max() <= pl.col("weight").sum()).over(whole)
    )
    rows = rows.with_columns(is_needed=is_needed)
    return rows.with_columns(pl.col("held") | pl.col("is_needed").any().over("number")).drop("at_home", "is_needed")


def decided_profiles(database: Database, seen: pl.DataFrame) -> pl.Series:
    """Those that are not the model's to judge. `seen` has the `profile_id` and `basis` of the mentions at hand."""
    staff = profiles_of_staff(database).to_frame()
    decided = (corrected_mentions(database), staff, seen.filter(pl.col("basis") != MODEL))
    return pl.concat([rows["profile_id"] for rows in decided]).unique()


def bars(corrected: pl.DataFrame) -> pl.DataFrame:
    """`number`, `profile_id`: each excluded mention, and a profile that it must stay out of."""
    whole = ["correction", "old_profile_id"]
    rest = corrected.filter("held", ~pl.col("excluded")).group_by(*whole, "profile_id").agg(pl.sum("weight"))
    homes = rest.filter(pl.col("weight") == pl.col("weight").max().over(whole))
    excluded = corrected.filter("excluded", ~pl.col("held")).drop("profile_id")
    return excluded.join(homes, on=whole).select("number", "profile_id").unique().sort("number", "profile_id")
