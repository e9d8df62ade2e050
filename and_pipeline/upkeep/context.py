"""The known mentions that new ones are compared with: whole blocks where that is cheap, else the most alike."""

import polars as pl

from and_pipeline.evidence.fields import terms_of
from and_pipeline.registry.database import Database
from and_pipeline.registry.mentions import read_mentions

# So many known mentions are compared in about the time that the program takes to start.
_FREE_MENTIONS = 2_000
_SEARCHED = {"coauthor": 1.0, "org_part": 0.5, "venue": 0.3, "title": 0.15}
_SEARCH_COLUMNS = ("number", "coauthors", "org", "venue", "title")
# Of one profile a new mention meets at most this share of its context, which leaves room for the rivals.
_ONE_PROFILE = 0.4


def context_of(database: Database, new: pl.DataFrame, per_mention: int) -> pl.DataFrame:
    """`number`, `block`, `orcid` and `settled` of known mentions, for new ones with `number` and `block`."""
    columns = ("number", "paper", "block", "form", "orcid", "profile_id")
    rows = read_mentions(database, columns, block=new["block"].unique()).rename({"profile_id": "settled"})
    rows = rows.with_columns(is_new=pl.col("number").is_in(new["number"].implode()))
    room = max(per_mention, _FREE_MENTIONS // len(new))
    is_large = (~pl.col("is_new")).sum().over("block") > room * pl.col("is_new").sum().over("block")
    large = rows.filter(is_large)
    chosen = [rows.filter(~is_large)]
    if len(large):
        chosen.append(_with_constraints(large, _most_alike(database, large, room)))
    return pl.concat(chosen).filter(~pl.col("is_new")).select("number", "block", "orcid", "settled")


def _most_alike(database: Database, rows: pl.DataFrame, room: int) -> pl.Series:
    rows = rows.join(
        read_mentions(database, _SEARCH_COLUMNS, number=rows["number"].sort()), on="number", maintain_order="right"
    )
    block, is_new = rows["block"].rank("dense"), rows["is_new"]
    matches = []
    for field, weight in _SEARCHED.items():
        terms = terms_of(rows, field)
        terms = terms.with_columns(block=block.gather(terms["row"]), is_new=is_new.gather(terms["row"]))
        asking = terms.filter("is_new").select("block", "term", new="row")
        held = terms.filter(~pl.col("is_new")).join(asking, on=["block", "term"])
        matches.append(held.select("new", "row", score=weight / pl.len().over("new", "term").sqrt()))
    # In whole numbers, so that the order of summing cannot change who is chosen.
    scores = pl.concat(matches).group_by("new", "row").agg((pl.col("score") * 1e6).cast(pl.Int64).sum())
    scores = scores.with_columns(rows.select("number", "settled")[scores["row"]]).sort(
        "score", "number", descending=True
    )
    scores = scores.filter(pl.int_range(pl.len()).over("new", "settled") < room * _ONE_PROFILE)
    return scores.filter(pl.int_range(pl.len()).over("new") < room)["number"]


def _with_constraints(rows: pl.DataFrame, alike: pl.Series) -> pl.DataFrame:
    """Adds what could forbid joining the profiles found: each of their names and ORCIDs, and a shared paper."""
    rows = rows.sort("number")
    found = pl.col("number").is_in(alike.implode())
    telling = pl.col("is_new").any().over("block", "paper")
    for column in ("form", "orcid"):
        kind = "block", "settled", column
        telling |= (pl.int_range(pl.len()).over(kind) == 0) & ~found.any().over(kind)
    # One known mention is always there, or a new one that resembles nobody would count as alone in its block.
    first_known = (~pl.col("is_new")).cum_sum().over("block") == 1
    return rows.filter(found | (telling | first_known) & (found | first_known).any().over("block", "settled"))
