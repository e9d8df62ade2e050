"""The papers that are, or could be, those of some profiles or of people who are only described."""

from collections.abc import Sequence

import polars as pl

from and_pipeline.resolver.people.neighbourhood import ENTRIES, Neighbourhood, fitting_blocks, keyed
from and_pipeline.resolver.people.profiles import by_profile
from and_pipeline.resolver.people.weighing import WEIGHED, weigh_people
from and_pipeline.results.answer.interface import Answer
from and_pipeline.store.answer import CORRECTION

# A row per person and mention. `profile_id` says whose row it is, and `is_held` whether that profile has the mention.
POSSIBLE = pl.Schema(
    {
        **dict.fromkeys(("profile_id", "mention_id", "paper_id"), pl.String()),
        "position": pl.Int32(),
        **dict.fromkeys(("name", "title"), pl.String()),
        "year": pl.Int32(),
        **dict.fromkeys(("venue", "doi"), pl.String()),
        "probability": pl.Float64(),
        "reasons": pl.List(pl.String()),
        "is_held": pl.Boolean(),
    }
)

# A paper that is less likely is not worth its reader's time on a sheet that they did not ask for.
WORTH_A_LOOK = 0.02


def papers_of_profiles(answer: Answer, profile_ids: Sequence[str], least: float = WORTH_A_LOOK) -> pl.DataFrame:
    """POSSIBLE, the likeliest of each profile first. Those that it holds have the confidence that the answer gives."""
    own = answer.appearances("profile_id", profile_ids).rename({"profile_id": "person"})
    held, entries = own.drop_nulls("mention_id"), own.filter(pl.col("mention_id").is_null()).select(ENTRIES.names())
    # Listed people of one name share their candidates.
    namesakes = answer.appearances("block", [""] * bool(len(entries))).join(entries, on="form", how="semi")
    entries = pl.concat([entries, namesakes.rename({"profile_id": "person"}).select(entries.columns)]).unique()
    spellings = answer.spellings(keyed(entries["form"])["key"].unique().to_list(), ())
    blocks = pl.concat([held.select("person", "block"), fitting_blocks(entries, spellings, answer.resolver.name_words)])
    bars = answer.decisions(profile_ids).filter(~pl.col("is_theirs")).select("mention_id", person="profile_id")
    staff, batches = answer.staff()["profile_id"], Neighbourhood.each(answer, blocks, entries)
    weighed = pl.concat([WEIGHED.to_frame(), *(weigh_people(by_profile(each), staff, bars, least) for each in batches)])

    key = ["person", "mention_id"]
    held = held.select(*key, probability="confidence", is_held=True).unique(key)
    held = held.join(weighed.drop("probability"), on=key, how="left")
    others = weighed.join(own, on="person", how="semi").join(held, on=key, how="anti").with_columns(is_held=False)
    return as_possible(answer, pl.concat([held, others], how="diagonal").rename({"person": "profile_id"}))


def as_possible(answer: Answer, rows: pl.DataFrame) -> pl.DataFrame:
    """From `profile_id`, `mention_id`, `probability`, `reasons` and `is_held`. Further columns are kept."""
    seen = answer.appearances("mention_id", rows["mention_id"].unique().to_list()).sort("confidence", "profile_id")
    seen = seen.unique("mention_id", keep="last").select(
        "mention_id", "paper_id", "position", "name", "status", home="profile_id"
    )
    papers = answer.papers().filter(pl.col("paper_id").is_in(seen["paper_id"].implode())).collect()
    found = rows.join(seen, on="mention_id").join(papers, on="paper_id", how="left")
    is_decided, is_held = pl.col("status").eq_missing(CORRECTION), pl.col("is_held")
    # What somebody gave to another person on the staff list is not on offer.
    is_taken = is_decided & pl.col("home").is_in(answer.staff()["profile_id"].implode()) & ~is_held
    found = found.filter(~is_taken | pl.col("profile_id").is_null())
    reasons = pl.col("reasons").fill_null([])
    reasons = pl.concat_list(
        pl.when(is_held, is_decided).then(pl.lit("confirmed by a correction")),
        pl.when(reasons.list.len() == 0, ~(is_held & is_decided)).then(pl.lit("the name fits")),
        reasons,
        pl.when(~is_held).then("in the profile " + pl.col("home")),
    )
    found = found.with_columns(reasons=reasons.list.drop_nulls(), probability=pl.col("probability").round(4))
    found = found.sort("profile_id", "probability", "mention_id", descending=[False, True, False], nulls_last=True)
    return found.select(*POSSIBLE, *(name for name in rows.columns if name not in POSSIBLE))
