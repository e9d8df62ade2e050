"""IND: how surely each mention belongs in the profile that holds it, and why it may not."""

from dataclasses import replace

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import Floats, Ints
from and_pipeline.resolver.part import Part, Scorer
from and_pipeline.resolver.roster import NONE, Roster
from and_pipeline.resolver.rules import comparer_for
from and_pipeline.resolver.sparse_rows import row_of_entries
from and_pipeline.resolver.tasks.reasons import as_lists, reasons_against, where_true
from and_pipeline.resolver.tasks.slips import without_slips
from and_pipeline.resolver.tasks.taking_out import turns
from and_pipeline.resolver.together import Together
from and_pipeline.store.schemas.profiles import LISTED_FROM
from and_pipeline.threads import map_in_threads

_BETTER_FROM = 0.5
_SCORED = pl.Schema(
    {"place": pl.Int64(), "profile": pl.Int64(), "score": pl.Float32(), "against": pl.List(pl.String())}
)
_KEY = ["place", "profile"]


def to_audit(rows: pl.DataFrame) -> pl.DataFrame:
    """For some blocks with their GROUPS and `claims`: the ids of the profiles that hold each mention."""
    holders = pl.col("claims").list.join("\0").fill_null("")
    group = pl.struct("group", holders).rank("dense").cast(pl.Int64)
    return rows.with_columns(group=group, is_open=pl.col("claims").list.len().fill_null(0) > 0)


def audit(together: Together, scorer: Scorer, threshold: float, workers: int) -> pl.DataFrame:
    """AUDITS by the `place` in the roster. A mention gets reasons if it is below `threshold`, or a split is listed."""
    roster, ids = together.roster, together.roster.claimants
    roster = without_slips(roster, together.parts[0].coauthors) if together.parts else roster
    found = map_in_threads(
        lambda part: _way_back(replace(part, roster=roster), together, scorer), together.parts, workers
    )
    scored = pl.concat([pl.DataFrame(schema=_SCORED), *found])
    held = pl.DataFrame({"place": row_of_entries(roster.claims), "profile": roster.claims.indices.astype(np.int64)})
    better = scored.filter(pl.col("score") >= _BETTER_FROM).sort("score", "profile", descending=[True, False])
    better = held.join(better.select("place", better="profile").with_row_index(), on="place")
    better = better.filter(pl.col("better") != pl.col("profile")).sort("index").unique(_KEY, keep="first").drop("index")
    held = held.join(scored, on=_KEY, how="left", maintain_order="left")
    held = held.join(better, on=_KEY, how="left", maintain_order="left")

    # The one paper that a profile is known by has no way back. It is as sure as the best of those that come to it.
    score = pl.col("score").fill_null(pl.col("score").max().over("profile").clip(0.5)).fill_null(1)
    confidence, broken = _under_rules(together.roster, roster.name, held.with_columns(score))
    is_doubted = pl.lit(pl.Series((confidence < threshold) | (confidence <= 1 - LISTED_FROM)))
    held = held.with_columns(better_profile=pl.when(is_doubted).then(ids.gather(held["better"])))
    elsewhere = {"stands in another profile too": np.diff(roster.claims.indptr)[held["place"].to_numpy()] > 1}
    rules = as_lists(*broken, "fits profile " + held["better_profile"] + " better", *where_true(elsewhere))
    return held.select(
        "place",
        "better_profile",
        profile_id=ids.gather(held["profile"]),
        confidence=confidence,
        reasons=pl.when(is_doubted).then(pl.concat_list(rules, pl.col("against").fill_null([]))).otherwise([]),
    )


def _way_back(part: Part, together: Together, scorer: Scorer) -> pl.DataFrame:
    found = [pl.DataFrame(schema=_SCORED)]
    for taken_apart, labels, pairs in turns(part, together.progress.labels[part.rows]):
        scored = {
            "label": pairs.left,
            "profile": taken_apart.roster.settled[part.rows[pairs.right]],
            "score": taken_apart.score(labels, pairs, scorer).score,
            "against": reasons_against(pairs.features),
        }
        members = pl.DataFrame({"place": part.rows, "label": labels})
        found.append(members.join(pl.DataFrame(scored), on="label").drop("label").cast(_SCORED))
    return pl.concat(found)


def _under_rules(roster: Roster, as_read: Ints, held: pl.DataFrame) -> tuple[Floats, list[pl.Series]]:
    """The confidence as names, ORCIDs and shared papers leave it, and the rules that each mention breaks."""
    place, orcid = held["place"].to_numpy(), pl.col("orcid")
    rows = held.select("profile", "score", paper=roster.paper[place], orcid=roster.orcid[place])
    rows = rows.with_columns(orcid.replace(NONE, None))
    rows = rows.join(_usual_orcids(rows), on="profile", how="left", maintain_order="left")
    # A slip that is mended must not turn the majority against another spelling.
    clashes = (_name_clashes(roster, held.select("profile", name=names[place])) for names in (roster.name, as_read))
    rows = rows.with_columns(clashes=np.minimum(*clashes))
    is_usual, misnamed = (orcid == pl.col("usual_orcid")), pl.col("clashes") > 0.5
    rows = rows.with_columns(foreign=~is_usual.fill_null(True), misnamed=misnamed).with_columns(
        score=pl.when("foreign")
        .then(0)
        # An ORCID vouches for a paper only if another paper of the profile carries it too.
        .when(is_usual & (is_usual.sum().over("profile") > 1))
        .then(1)
        # Not zero, since people change their names; and scaled, so that the evidence still ranks such papers.
        .when("misnamed")
        .then(pl.col("score") * (1 - pl.col("clashes")))
        .otherwise("score")
    )
    second = rows.select(pl.col("score").rank("ordinal", descending=True).over("profile", "paper") > 1).to_series()
    broken = {
        "another ORCID than the profile's": rows["foreign"].to_numpy(),
        "the profile has another author of this paper": second.to_numpy(),
        "the name does not fit most of the profile": rows["misnamed"].to_numpy(),
    }
    return np.where(second.to_numpy(), 0, rows["score"].to_numpy()).astype(np.float32), where_true(broken)


def _usual_orcids(rows: pl.DataFrame) -> pl.DataFrame:
    """Each `profile` has one. Of two that are as common, it is the one whose papers fit better."""
    uses = rows.drop_nulls("orcid").group_by("profile", "orcid").agg(pl.len(), pl.max("score"))
    best = uses.sort("len", "score", "orcid", descending=[True, True, False]).unique("profile", keep="first")
    return best.select("profile", usual_orcid="orcid")


def _name_clashes(roster: Roster, rows: pl.DataFrame) -> Floats:
    """For each row of `profile` and `name`, the share of the profile's mentions whose name differs."""
    names = (
        rows.group_by("profile", "name").len().with_columns(share=pl.col("len") / pl.col("len").sum().over("profile"))
    )
    pairs = names.join(names, on="profile").filter(pl.col("name") != pl.col("name_right"))
    differ = comparer_for(roster).differ(pairs["name"].to_numpy(), pairs["name_right"].to_numpy())
    clashes = pairs.filter(differ).group_by("profile", "name").agg(pl.sum("share_right"))
    return (
        rows.join(clashes, on=["profile", "name"], how="left", maintain_order="left")["share_right"]
        .fill_null(0)
        .to_numpy()
    )
