"""The known mentions that new ones are compared with: whole blocks where that is cheap, else the most alike."""

import polars as pl

from and_pipeline.names.matching.compare import compatible
from and_pipeline.names.name import from_form
from and_pipeline.registry.correcting.claims import decided_profiles
from and_pipeline.registry.storage.batches import batches
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.mentions import read_mentions
from and_pipeline.resolver.evidence.text.fields import terms_of

# So many known mentions are compared in about the time that the program takes to start.
_FREE_MENTIONS = 2_000
# The fields to search by, with their weights and the columns they need. Where the first find enough, the search ends.
_SEARCHES = (
    ({"coauthor": 1.0}, ("coauthors",)),
    ({"org_part": 0.5, "venue": 0.3, "title": 0.15}, ("org", "venue", "title")),
)
# Of one profile a new mention meets at most this share of its context, which leaves room for the rivals.
_ONE_PROFILE = 0.4
_CANDIDATE_PROFILES = 8


def context_of(database: Database, new: pl.DataFrame, per_mention: int) -> pl.DataFrame:
    """`number`, `block`, `orcid`, `old` and `settled` of known mentions, for new ones with `number` and `block`."""
    columns = ("number", "paper", "block", "form", "orcid", "profile_id", "basis")
    rows = read_mentions(database, columns, block=new["block"].unique()).rename({"profile_id": "old"})
    room, is_new = max(per_mention, _FREE_MENTIONS // len(new)), pl.col("old").is_null()
    rows = rows.with_columns(is_new=is_new, is_large=(~is_new).sum().over("block") > room * is_new.sum().over("block"))
    large, chosen = rows.filter("is_large"), [rows.filter(~pl.col("is_large"))]
    if len(large):
        chosen += [_with_constraints(some, _most_alike(database, some, room)) for some in batches(large, "block")]
    # Part of a block is too little to judge its profiles anew, and what people decided is not the model's to judge.
    decided = decided_profiles(database, rows.rename({"old": "profile_id"}))
    settled = pl.when(pl.col("is_large") | pl.col("old").is_in(decided.implode())).then("old")
    return pl.concat(chosen).filter(~is_new).select("number", "block", "orcid", "old", settled=settled)


def _most_alike(database: Database, rows: pl.DataFrame, room: int) -> pl.Series:
    matches = []
    for fields, columns in _SEARCHES:
        texts = read_mentions(database, ("number", *columns), number=rows["number"].sort())
        searched = rows.join(texts, on="number")
        matches += [_matches(searched, field, weight) for field, weight in fields.items()]
        scores = pl.concat(matches).group_by("new", "number", "old").agg(pl.col("score").sum())
        scores = scores.sort("score", "number", descending=True)
        scores = scores.filter(pl.int_range(pl.len()).over("new", "old") < room * _ONE_PROFILE)
        served = scores.filter(pl.len().over("new") >= room * _ONE_PROFILE)["new"]
        rows = rows.filter(~pl.col("number").is_in(served.implode())).filter(pl.col("is_new").any().over("block"))
        if rows.is_empty():
            break
    scores = scores.with_columns(rank=pl.col("old").is_first_distinct().cum_sum().over("new"))
    scores = scores.filter(pl.col("rank").first().over("new", "old") <= _CANDIDATE_PROFILES)
    return scores.filter(pl.int_range(pl.len()).over("new") < room)["number"]


def _matches(rows: pl.DataFrame, field: str, weight: float) -> pl.DataFrame:
    """`new`, and `number`, `old` and `score` of a known mention, for each term that the two share."""
    terms = terms_of(rows, field)
    terms = terms.hstack(rows.select("number", "is_new", pl.col("block").rank("dense"))[terms["row"]])
    asking = terms.filter("is_new").select("block", "term", new="number")
    held = terms.filter(~pl.col("is_new")).join(asking, on=["block", "term"])
    # In whole numbers, so that the order of summing cannot change who is chosen.
    score = (1e6 * weight / pl.len().over("new", "term").sqrt()).cast(pl.Int64)
    return held.select("new", "number", old=rows["old"].gather(held["row"]), score=score)


def _with_constraints(rows: pl.DataFrame, alike: pl.Series) -> pl.DataFrame:
    """Adds what could forbid joining the profiles found: a clashing name, an ORCID, a shared paper."""
    # One known mention is always there, or a new one that resembles nobody would count as alone in its block.
    first_known = pl.col("number") == pl.col("number").min().over("block")
    rows = rows.sort("number").with_columns(found=pl.col("number").is_in(alike.implode()) | first_known)
    rows = rows.filter(pl.col("is_new") | pl.col("found").any().over("block", "old"))

    def stands_for(column: str) -> pl.Expr:
        kind = "block", "old", column
        return pl.struct(kind).is_first_distinct() & ~pl.col("found").any().over(kind)

    forms = rows.select("block", "form", "is_new").unique()
    met = forms.join(forms.filter("is_new"), on="block").select("form", "form_right").unique().iter_rows()
    telling = {form for old, new in met if not compatible(from_form(old), from_form(new)) for form in (old, new)}
    on_new_paper = pl.col("is_new").any().over("block", "paper")
    wanted = pl.col("found") | on_new_paper | stands_for("orcid") | stands_for("form") & pl.col("form").is_in(telling)
    return rows.filter(wanted).drop("found")
