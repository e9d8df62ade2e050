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
# A rejected mention that was in another profile stayed there. It counts as one that left the profile that rejects it.
_WAS_ELSEWHERE = "action = 'reject' AND old_profile_id != result"
_MOVED, _SOURCE = f"(moved OR {_WAS_ELSEWHERE})", "iif(action = 'reject', result, old_profile_id)"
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
        together = {"create": len(moved) == 1, "separate": home_of(moved) is not None}
        return apart and together.get(self.action, True)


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
    columns = ", ".join(["correction, action", _MOVED, _SOURCE, "profile_id", *map("sum({})".format, _WEIGHINGS)])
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
    correction parts something from a whole that would have no majority without it. To reject it from a profile
    while it was `elsewhere` is no word on where it is.
    """
    columns = {
        **dict.fromkeys(("correction", "number"), pl.Int64),
        **dict.fromkeys(("moved", "excluded", "elsewhere", "parts"), pl.Int8),
        **dict.fromkeys(("action", "mention_id", "old_profile_id", "profile_id"), pl.String),
        **dict.fromkeys(("old_confidence", "weight"), pl.Float64),
    }
    excluded = f"{_MOVED} AND action IN ('exclude', 'reject')"
    parts = f"action NOT IN ('merge', 'assign') AND NOT ({_WAS_ELSEWHERE})"
    kinds = f"{_MOVED}, {excluded}, {_WAS_ELSEWHERE}, {parts}"
    places = f"mention_id, {_SOURCE}, profile_id, old_confidence"
    query = f"SELECT correction, mention, {kinds}, action, {places}, {WEIGHT} FROM {_WITH_MENTIONS}"
    rows = frame(database, columns, f"{query} ORDER BY correction, mention").cast({pl.Int8: pl.Boolean})
    last_word = pl.col("excluded").filter(~pl.col("elsewhere")).last().over("number")
    rows = rows.with_columns(held=~last_word.fill_null(True))
    whole = ["correction", "moved", "old_profile_id"]
    rows = rows.with_columns(at_home=(pl.col("weight") * pl.col("held")).sum().over(*whole, "profile_id"))
    is_needed = (
        pl.col("parts") & ~pl.col("excluded") & (2 * pl.col("at_home").max() <= pl.col("weight").sum()).over(whole)
    )
    rows = rows.with_columns(is_needed=is_needed)
    return rows.with_columns(pl.col("held") | pl.col("is_needed").any().over("number")).drop("at_home", "is_needed")


def placed_by_people(database: Database) -> pl.DataFrame:
    """The `corrected_mentions` of which a correction says where they are, and not only where they are not."""
    return corrected_mentions(database).filter(~pl.col("elsewhere"))


def decided_profiles(database: Database, seen: pl.DataFrame) -> pl.Series:
    """Those that are not the model's to judge. `seen` has the `profile_id` and `basis` of the mentions at hand."""
    staff = profiles_of_staff(database).to_frame()
    decided = (placed_by_people(database), staff, seen.filter(pl.col("basis") != MODEL))
    return pl.concat([rows["profile_id"] for rows in decided]).unique()


def bars(corrected: pl.DataFrame) -> pl.DataFrame:
    """`number`, `profile_id`: each mention that a correction keeps out of a profile, even one that has no papers."""
    whole = ["correction", "old_profile_id"]
    leaving, staying = corrected.filter("moved"), corrected.filter("parts", "held", ~pl.col("moved"))
    homes = _homes(staying, whole)
    # Of a whole, it speaks only of those that are still where most of it is.
    staying = staying.join(homes, left_on=[*whole, "profile_id"], right_on=[*whole, "home"], how="semi")
    split_off = _homes(leaving.filter("parts", ~pl.col("excluded")), ["correction"])
    pairs = (
        leaving.join(homes, on=whole),
        staying.join(split_off, on="correction"),
        staying.filter(action="apart").join(homes, on="correction"),
    )
    barred = pl.concat(rows.select("number", "profile_id", "held", "home") for rows in pairs)
    barred = barred.filter(~pl.col("held") | (pl.col("profile_id") != pl.col("home")))
    return barred.select("number", profile_id="home").unique().sort("number", "profile_id")


def _homes(members: pl.DataFrame, whole: list[str]) -> pl.DataFrame:
    """Each whole with the `home` that has most of it, or several in a tie."""
    shares = members.group_by(*whole, home="profile_id").agg(pl.sum("weight"))
    return shares.filter(pl.col("weight") == pl.col("weight").max().over(whole)).drop("weight")
