"""Each mention that could be somebody's, with its probability and the reasons."""

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import Ints
from and_pipeline.resolver.people.known_papers import around_known
from and_pipeline.resolver.people.mentions import mention_chances
from and_pipeline.resolver.people.neighbourhood import Arranged, Neighbourhood
from and_pipeline.resolver.people.profiles import by_profile, profile_chances
from and_pipeline.resolver.people.reasons import reasons_for_pairs

WEIGHED = pl.Schema(
    {"person": pl.String(), "mention_id": pl.String(), "probability": pl.Float64(), "reasons": pl.List(pl.String())}
)
# From this chance that a profile is somebody's, the papers that it may be missing count as well.
_POSSIBLE_PROFILE = 0.1
LIKELY = 0.5
# A mention's affiliation holds at least this share of the words of the one given, by their weight.
_AT_AFFILIATION = 0.7
NOBODY_LISTED = pl.Series(dtype=pl.String)


def weigh_people(arranged: Arranged, staff: pl.Series, bars: pl.DataFrame, least: float = 0) -> pl.DataFrame:
    """WEIGHED, for each `person` whose name is the id of a profile or stands on an entry. `bars` are not theirs."""
    rows, labels = _probabilities(arranged, staff, bars)
    rows = rows.join(bars, on=["person", "mention_id"], how="anti").sort("person", "row")
    rows = rows.filter((pl.col("probability") >= least) | (pl.col("own") == pl.col("label")))
    return rows.with_columns(reasons=reasons_for_pairs(arranged, labels, rows)).select(WEIGHED.names())


def weigh_by_known(around: Neighbourhood, theirs: pl.Series, bars: pl.DataFrame) -> pl.DataFrame:
    """WEIGHED, for the one person of the neighbourhood, of the mentions other than those known to be `theirs`.

    Taking those out can break the chain that held their profile together. So unless it holds a barred mention, the
    answer's confidence in it counts too, though only half the way to certainty.
    """
    is_known, is_barred = (pl.col("mention_id").is_in(ids.implode()) for ids in (theirs, bars["mention_id"]))
    homes = around.rows.drop_nulls("profile_id").filter((is_known.any() & ~is_barred.any()).over("profile_id"))
    surest = pl.col("confidence").filter(is_known).max().over("profile_id")
    placed = homes.select("mention_id", placed=pl.min_horizontal("confidence", surest))
    weighed = _weigh_afresh(around, theirs, bars).join(placed, on="mention_id", how="left")
    lifted = pl.col("placed").clip(upper_bound=(1 + pl.col("probability")) / 2)
    return weighed.with_columns(pl.max_horizontal("probability", lifted)).drop("placed")


def _weigh_afresh(around: Neighbourhood, theirs: pl.Series, bars: pl.DataFrame) -> pl.DataFrame:
    arranged, labels, found = around_known(around, theirs.to_list(), bars["mention_id"].to_list())
    found = found.with_columns(
        person=pl.lit(around.blocks["person"][0]),
        mention_id=arranged.rows["mention_id"].gather(found["row"]),
        label=pl.lit(labels[arranged.rows["is_known"].arg_true()[0]], pl.Int64),
        probability="chance",
    )
    found = found.filter(~pl.col("mention_id").is_in(pl.concat([theirs, bars["mention_id"]]).implode())).sort("row")
    return found.with_columns(reasons=reasons_for_pairs(arranged, labels, found)).select(WEIGHED.names())


def weigh_by_entry(around: Neighbourhood, bars: pl.DataFrame) -> pl.DataFrame:
    """WEIGHED, for the one person of the neighbourhood, of whom no paper is known.

    Their likely profile may hold a namesake too. So its mentions at the entry's affiliation then stand for them.
    """
    arranged = by_profile(around)
    weighed = weigh_people(arranged, NOBODY_LISTED, bars)
    rows = arranged.rows.with_row_index("row")
    likely = rows.join(weighed.filter(pl.col("probability") >= LIKELY), on="mention_id")["row"].to_numpy()
    entry = rows.drop_nulls(["person", "org"])["row"].to_numpy()
    if not (len(likely) and len(entry)):
        return weighed
    alone = np.arange(len(rows))
    compared = arranged.part.compare(alone, np.full(len(likely), entry[0], np.int64), likely.astype(np.int64))
    there = rows["mention_id"].gather(compared.right[compared.features["org_cover"] >= _AT_AFFILIATION])
    if there.is_empty():
        return weighed
    standing = weighed.filter(pl.col("mention_id").is_in(there.implode()))
    is_likely = pl.col("mention_id").is_in(rows["mention_id"].gather(likely).implode())
    by_them = _weigh_afresh(around, there, bars).with_columns(pl.col("probability") * standing["probability"].max())
    first = standing.with_columns(reasons=pl.concat_list(pl.lit("at the affiliation given"), "reasons"))
    others = pl.concat([by_them, weighed.filter(~is_likely)]).sort("probability", descending=True, maintain_order=True)
    return pl.concat([first, others.unique("mention_id", keep="first", maintain_order=True)])


def _probabilities(arranged: Arranged, staff: pl.Series, bars: pl.DataFrame) -> tuple[pl.DataFrame, Ints]:
    """A person is each profile with some chance, and each mention is that profile's with some chance.

    Also gives labels by which each person's entries have joined the profile that is likely theirs.
    """
    rows = arranged.rows.with_columns(own=arranged.labels).with_row_index("row").cast({"row": pl.Int64})
    mentions, people = rows.filter(pl.col("person").is_null()), arranged.blocks["person"].unique()
    is_listed = pl.col("person").is_in(rows["person"].drop_nulls().implode())
    # Somebody who was found by name is no surer of any paper than of their surest.
    held = mentions.filter(pl.col("profile_id").is_in(people.implode())).with_columns(person="profile_id")
    profiles = (
        held.group_by("person", label="own")
        .agg(pl.max("confidence"))
        .with_columns(weight=pl.when(is_listed).then("confidence").otherwise(1))
    )
    unknown = rows.drop_nulls("person").select("person", label="own").unique().join(profiles, on="person", how="anti")

    found = []
    likely = profiles.select("person", "label", "weight")
    if len(unknown):
        chances = profile_chances(arranged, unknown["person"], bars)
        # No profile is two listed people's.
        claims = pl.col("chance").sum().over("other") + pl.col("profile_id").is_in(staff.implode()).fill_null(False)
        chances = chances.select("person", own="other", weight=pl.col("chance") / claims.clip(1))
        inside = chances.join(mentions.drop("person"), on="own")
        found.append(inside.select("person", "row", probability=pl.col("weight") * pl.col("confidence").fill_null(1)))
        likely = pl.concat([likely, chances.rename({"own": "label"}).filter(pl.col("weight") >= _POSSIBLE_PROFILE)])

    pairs = arranged.within_reach(arranged.labels, likely.select("person", "label"))
    pairs = pairs.filter(pl.col("label") != arranged.labels[pairs["row"].to_numpy()])
    outside = pairs.join(
        mention_chances(arranged, arranged.labels, pairs.select("row", "label").unique()), ["row", "label"]
    )
    outside = outside.join(likely, on=["person", "label"])
    found.append(outside.select("person", "row", probability=pl.col("weight") * pl.col("chance")))
    found.append(held.select("person", "row", probability=pl.col("confidence").fill_null(1)))

    homes = likely.filter(pl.col("weight") > LIKELY).select("person", home="label")
    unknown = unknown.join(homes, on="person", how="left").with_columns(pl.coalesce("home", "label"))
    labels = pl.Series(arranged.labels).replace(unknown["label"], unknown["home"]).to_numpy()
    heads = pl.concat([profiles.select("person", "label"), unknown.select("person", label="home")])
    weighed = pl.concat(found).sort(pl.all()).group_by("person", "row").agg(pl.sum("probability").clip(0, 1))
    weighed = weighed.join(heads, on="person").join(mentions.select("row", "mention_id", "own"), on="row")
    return weighed, labels
