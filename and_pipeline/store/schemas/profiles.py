"""The schema and version of the tables of RND and IND."""

import polars as pl

from and_pipeline.store.schemas.run import PLACEMENT, mentions_table, profiles_table
from and_pipeline.store.table import Table

_TEXTS = pl.List(pl.String)
# The label of a paper that is known only not to be the profile's. Two such papers may or may not be one person's.
OUTLIER = "#outlier"

# The profiles as a WhoIsWho task lists them, a row per paper. An empty profile has one row, without a paper.
LISTED_PROFILES = Table("listed_profiles", 1, {"profile_id": pl.String, "name_key": pl.String, "paper_id": pl.String})

# A row per new mention of the partition. `profile_id` is null for NIL, and `confidence` is that of the decision, NIL
# too. The runners-up are the best profiles not chosen. NIL mentions of one `newcomer` number look like one person.
ASSIGNMENTS = Table(
    "assignments",
    1,
    {
        "mention_id": pl.String,
        "profile_id": pl.String,
        "confidence": pl.Float32,
        "runners_up": _TEXTS,
        "runner_up_scores": pl.List(pl.Float32),
        "reasons": _TEXTS,
        "newcomer": pl.Int32,
    },
)
ASSIGNED_MENTIONS = mentions_table(
    "assigned_mentions",
    {
        "status": pl.String,
        "runners_up": _TEXTS,
        "runner_up_scores": pl.List(pl.Float64),
        "reasons": _TEXTS,
        "newcomer": pl.String,
    },
)
ASSIGNED_PROFILES = profiles_table("assigned_profiles", {"new_papers": pl.Int32})

# A row per mention in each profile that holds it. `row` is its number in the partition's records. One mention
# speaks for each merge: it has the ids that are the `same_as` each other, the largest first.
_MERGE = {"same_as": _TEXTS, "same_chance": pl.Float32, "same_reasons": _TEXTS}
AUDITS = Table(
    "audits",
    2,
    {
        "row": pl.Int32,
        "profile_id": pl.String,
        "confidence": pl.Float32,
        "better_profile": pl.String,
        "reasons": _TEXTS,
        **_MERGE,
    },
    added=tuple(_MERGE),
)
_VERDICT = {"suspect": pl.Boolean, "better_profile": pl.String, "reasons": _TEXTS}
AUDITED_MENTIONS = mentions_table("audited_mentions", _VERDICT)
AUDITED_PROFILES = profiles_table("audited_profiles", {"suspects": pl.Int32})
SUSPECTS = Table("suspects", 1, {**PLACEMENT, **_VERDICT, "title": pl.String, "venue": pl.String, "year": pl.Int32})

# The probability from which a fix is listed.
LISTED_FROM = 0.1
FIXES = Table(
    "id_fixes",
    1,
    {
        "action": pl.String,
        **dict.fromkeys(("author_ids", "mentions"), _TEXTS),
        "probability": pl.Float64,
        **dict.fromkeys(("names", "reasons"), _TEXTS),
    },
)
