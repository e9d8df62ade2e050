"""RND: give each new mention to a known profile or to nobody, and group those that are left."""

import numpy as np
import polars as pl

from and_pipeline.methods.default.old_models.blocks import join
from and_pipeline.methods.default.old_models.features import assignment_features
from and_pipeline.methods.default.old_models.reasons import reasons_for
from and_pipeline.methods.default.old_models.rules import Rules
from and_pipeline.resolver.evidence.arrays import Ints
from and_pipeline.resolver.evidence.nodes import Nodes
from and_pipeline.resolver.evidence.pairs import Links
from and_pipeline.resolver.models.boosters import Booster
from and_pipeline.resolver.profiles.membership import Membership
from and_pipeline.resolver.steps import Boosters, Evidence
from and_pipeline.resolver.tasks.choice import choose_profiles, with_reasons
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.profiles import ASSIGNMENTS


def assign(records: pl.DataFrame, evidence: Evidence, boosters: Boosters, params: Params) -> pl.DataFrame:
    """The assignments of one partition. A record's `author_id` is its known profile, or null for a new mention."""
    rows = records.select("mention_id", "paper_id", profile_id="author_id").with_row_index("row")
    new = rows.filter(pl.col("profile_id").is_null()).drop("profile_id")
    if new.is_empty():
        return ASSIGNMENTS.empty()
    mentions, links = evidence.mentions, evidence.links(boosters)
    members = Membership.of(rows, mentions.block)
    if len(members.ids):
        decided = _decide(records, new, mentions, links, members, boosters["assign"], params.profiles.assign_threshold)
    else:
        decided = choose_profiles(new, rows.clear().with_columns(score=0.0), params.profiles.assign_threshold)
    is_nil = decided["profile_id"].is_null()
    newcomers = _group_newcomers(mentions, links, new["row"].filter(is_nil).to_numpy(), boosters, params)
    return decided.with_columns(decided["newcomer"].scatter(is_nil.arg_true(), newcomers))


def _decide(
    records: pl.DataFrame,
    new: pl.DataFrame,
    mentions: Nodes,
    links: Links,
    members: Membership,
    booster: Booster,
    threshold: float,
) -> pl.DataFrame:
    def named(rows: pl.DataFrame) -> pl.DataFrame:
        ids = {
            "mention_id": records["mention_id"].gather(rows["mention"]),
            "profile_id": members.ids.gather(rows["profile"]),
        }
        return rows.with_columns(**ids)

    candidates = assignment_features(mentions, links, members)
    scored = pl.DataFrame({"mention": candidates.left, "profile": candidates.right})
    scored = named(scored.with_columns(score=booster.predict(candidates.features))).with_row_index("pair")
    certain = Rules(mentions.constraints, members).by_identity(new["row"].to_numpy().astype(np.int64))
    certain = named(certain).with_columns(score=pl.lit(1, pl.Float32))
    claims = pl.concat([scored.join(certain, on="mention", how="anti"), certain], how="diagonal")
    decided = choose_profiles(new, claims, threshold).join(
        claims.select("mention_id", "profile_id", "pair"),
        on=["mention_id", "profile_id"],
        how="left",
        maintain_order="left",
    )

    by_score = decided["pair"].is_not_null()
    reasons = reasons_for(records, members, candidates.take(decided["pair"].drop_nulls().to_numpy()))
    told = decided.filter(by_score).select("mention_id", reasons=reasons)
    decided = decided.drop("reasons").join(told, on="mention_id", how="left", maintain_order="left")
    return with_reasons(decided.with_columns(pl.col("reasons").fill_null(["same ORCID"])), threshold)


def _group_newcomers(mentions: Nodes, links: Links, nil: Ints, boosters: Boosters, params: Params) -> Ints:
    """SND among the mentions that fit no profile."""
    if not len(nil):
        return np.zeros(0, np.int32)
    resolution = join(mentions.take(nil), links.among(nil, len(mentions)), boosters, params)
    return resolution.profile.astype(np.int32)
