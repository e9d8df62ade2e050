"""IND: how surely each mention belongs in the profile that holds it, and why it may not."""

import numpy as np
import polars as pl

from and_pipeline.methods.default.old_models.features import audit_features
from and_pipeline.methods.default.old_models.reasons import reasons_against
from and_pipeline.methods.default.old_models.rules import Rules
from and_pipeline.resolver.evidence.arrays import Floats
from and_pipeline.resolver.evidence.constraints import NO_IDENTITY
from and_pipeline.resolver.evidence.pairs import Pairs
from and_pipeline.resolver.models.boosters import Booster
from and_pipeline.resolver.profiles.membership import Membership
from and_pipeline.resolver.steps import Boosters, Evidence
from and_pipeline.resolver.tasks.reasons import as_lists, where_true
from and_pipeline.store.schemas.profiles import AUDITS

_BETTER_FROM = 0.5


def audit(evidence: Evidence, members: Membership, boosters: Boosters, threshold: float) -> pl.DataFrame:
    """The audits of one partition. Only a suspect, with a confidence below `threshold`, gets reasons."""
    if not len(members.ids):
        return AUDITS.empty()
    held, compared = audit_features(evidence.mentions, evidence.links(boosters), members)
    rules = Rules(evidence.mentions.constraints, members)
    confidence, broken = _under_rules(boosters["audit"].predict(held.features), held, rules)
    rows = pl.DataFrame({"row": held.left, "profile": held.right, "confidence": confidence})
    better = _better_profiles(rows.filter(confidence < threshold), compared, members, boosters["assign"])
    rows = rows.join(better, on=["row", "profile"], how="left", maintain_order="left")
    elsewhere = {"stands in another profile too": members.holders[held.left] > 1}
    fits_better = "fits profile " + rows["better_profile"] + " better"
    reasons = as_lists(*broken, fits_better, *where_true(elsewhere), *reasons_against(held.features))
    return rows.with_columns(
        profile_id=members.ids.gather(held.right),
        reasons=pl.when(pl.col("confidence") < threshold).then(reasons).otherwise([]),
        **dict.fromkeys(AUDITS.added),
    )


def _under_rules(confidence: Floats, held: Pairs, rules: Rules) -> tuple[Floats, list[pl.Series]]:
    """The confidence as names, ORCIDs and shared papers leave it, and the rules that each mention breaks."""
    members = rules.members
    alone = (members.size[held.right] == 1) & (members.holders[held.left] == 1)
    clashes = rules.name_clashes()[np.lexsort((members.profile, members.mention))]
    misnamed = clashes > 0.5
    # Not zero, since people change their names; and scaled, so that the evidence still ranks such papers.
    confidence = np.where(alone, 1, np.where(misnamed, confidence * (1 - clashes), confidence))

    own, usual = rules.mentions.identity[held.left], rules.identity[held.right]
    known = (own != NO_IDENTITY) & (usual != NO_IDENTITY)
    # An ORCID vouches for a paper only if another paper of the profile carries it too.
    vouched = known & (own == usual)
    vouched &= np.bincount(held.right, vouched)[held.right] > 1
    foreign = known & (own != usual)
    confidence = np.where(foreign, 0, np.where(vouched, 1, confidence))

    papers = [bits.bit_length() for bits in rules.mentions.papers[held.left]]
    slots = pl.DataFrame({"profile": held.right, "paper": papers, "confidence": confidence})
    place = pl.col("confidence").rank("ordinal", descending=True).over("profile", "paper")
    second_author = slots.select((pl.col("paper") > 0) & (place > 1)).to_series().to_numpy()
    broken = {
        "another ORCID than the profile's": foreign,
        "the profile has another author of this paper": second_author,
        "the name does not fit most of the profile": misnamed,
    }
    return np.where(second_author, 0, confidence).astype(np.float32), where_true(broken)


def _better_profiles(suspects: pl.DataFrame, compared: Pairs, members: Membership, booster: Booster) -> pl.DataFrame:
    """Where RND would put each suspect, if that is another profile."""
    rivals = compared.take(np.flatnonzero(np.isin(compared.left, suspects["row"].to_numpy())))
    scored = pl.DataFrame({"row": rivals.left, "rival": rivals.right, "score": booster.predict(rivals.features)})
    scored = scored.with_columns(better_profile=members.ids.gather(rivals.right)).filter(
        pl.col("score") >= _BETTER_FROM
    )
    scored = suspects.join(scored, on="row").filter(pl.col("rival") != pl.col("profile"))
    best_first = scored.sort("score", "rival", descending=[True, False])
    return best_first.unique(["row", "profile"], keep="first").select("row", "profile", "better_profile")
