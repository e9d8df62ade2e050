"""Join the profiles that the ids of two sources made of one person. Two ids of one source stay two people."""

from collections import Counter
from collections.abc import Collection

import polars as pl

from and_pipeline.registry.correcting.claims import placed_by_people
from and_pipeline.registry.people.author_ids import by_precedence
from and_pipeline.registry.people.external_ids import STAFF_LIST, join_profiles, read_external_ids
from and_pipeline.registry.storage.database import savepoint
from and_pipeline.registry.storage.mentions import read_mentions, unplace
from and_pipeline.registry.storage.schema import OWN_SYSTEM
from and_pipeline.registry.updating.placing.adding import ask_the_model, place_by_orcid
from and_pipeline.registry.updating.placing.placer import Placer


def link_systems(placer: Placer, among: Collection[str] | None = None) -> int:
    """Of these profiles, or of all: each goes where the model would put most of its mentions, had they no id.

    Counts those that became redirects.
    """
    database = placer.database
    external_ids = read_external_ids(database)
    ranked = by_precedence(Counter(system for systems in external_ids.values() for system in systems - {STAFF_LIST}))
    if len(set().union(*external_ids.values())) < 2:
        return 0
    movable = {each for each in (external_ids if among is None else among) if STAFF_LIST not in external_ids[each]}
    movable -= {*placed_by_people(database)["profile_id"]}
    rank = {system: place for place, system in enumerate([STAFF_LIST, *ranked])}
    linked = 0
    for system in reversed(ranked):
        best = {each: min(map(rank.__getitem__, systems)) for each, systems in external_ids.items() if systems}
        sources = [each for each in movable if best.get(each) == rank[system]]
        targets = {
            each
            for each in best
            if system not in external_ids[each] and (each not in movable or best[each] < rank[system])
        }
        if system == OWN_SYSTEM:
            # Both are the library's own word on who is who.
            targets = {each for each in targets if STAFF_LIST not in external_ids[each]}
        for source, target in _where_they_would_go(placer, sources, targets).iter_rows():
            linked += target in targets and join_profiles(database, source, target, external_ids)
    return linked


def _where_they_would_go(placer: Placer, sources: list[str], targets: set[str]) -> pl.DataFrame:
    """Pairs of profiles, the best supported first."""
    database = placer.database
    rows = read_mentions(database, ("number", "block", "profile_id"), profile_id=sources)
    met = read_mentions(database, ("block", "profile_id"), block=rows["block"].unique())
    met = met.filter(pl.col("profile_id").is_in(list(targets)))
    rows = rows.filter(pl.col("block").is_in(met["block"].implode()).any().over("profile_id"))
    with savepoint(database, keep=False):
        unplace(database, rows["number"])
        place_by_orcid(database)
        homes = read_mentions(database, ("number", "profile_id"), number=rows["number"]).rename(
            {"profile_id": "settled"}
        )
        if found := ask_the_model(placer):
            homes = homes.update(found.mentions.select(homes.columns), on="number")
    votes = rows.join(homes, on="number").with_columns(size=pl.len().over("profile_id"))
    votes = (
        votes.drop_nulls("settled")
        .group_by("profile_id", "settled", "size")
        .len()
        .filter(2 * pl.col("len") > pl.col("size"))
    )
    return votes.sort("len", "profile_id", descending=[True, False]).select("profile_id", "settled")
