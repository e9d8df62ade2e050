"""Say so where the input cannot support an answer: how much of it is doubtful, and what would help."""

import polars as pl

from and_pipeline.names.parsing.parse import parse_name
from and_pipeline.results.writing.rows import count_papers, totals

# Where the pages stop showing a confidence in green.
_TRUSTED = 0.8
_IS_DOUBTFUL = pl.col("confidence") < _TRUSTED
# The doubtful mentions that are worth a word, as a share and as a count. An ordinary export has about one in fifty.
_SHARE_OF_ALL, _FEWEST_OF_ALL = 0.1, 20
_SHARE_OF_A_NAME, _FEWEST_OF_A_NAME = 0.2, 5
# A name that was searched for is on at least this share of the papers, and holds this share of the doubt.
_PROMINENT = 0.1
_NAMES_TOLD = 3
_SAMPLED = 500


def told_of_doubt(mentions: pl.DataFrame | pl.LazyFrame, profiles: pl.DataFrame | pl.LazyFrame) -> list[str]:
    """A warning or none, from the tables of an answer."""
    count, doubted = totals(mentions, doubted=_IS_DOUBTFUL)
    doubtful = mentions.lazy().filter(_IS_DOUBTFUL)
    names = _doubtful_names(mentions.lazy(), doubted)
    if names.is_empty():
        if doubted < max(_SHARE_OF_ALL * count, _FEWEST_OF_ALL):
            return []
        extent = f"{doubted:,} of {count:,} mentions are doubtful, with a confidence under {_TRUSTED}"
    else:
        doubtful = doubtful.filter(pl.col("block").is_in(names["block"].implode()))
        each = (f"{some:,} of the {size:,} mentions of {name[:80]!r}" for _, name, some, size in names.iter_rows())
        extent = f"{' and '.join(each)} are doubtful, with a confidence under {_TRUSTED}"
        extent += f" (in all, {doubted:,} of {count:,})"
    sample = doubtful.select("name", "profile_id").head(_SAMPLED).collect(engine="streaming")
    return [
        f"{extent}: the input says too little to tell who is who. It would help to add "
        f"{_wanted(sample, profiles.lazy())}; `and-pipeline review` lets you decide the rest"
    ]


def _doubtful_names(mentions: pl.LazyFrame, doubted: int) -> pl.DataFrame:
    """`block`, its commonest `name`, `doubted` and `size`. In a search, sure co-authors would hide these in a total."""
    by_block = mentions.filter(_IS_DOUBTFUL).group_by("block").len("doubted")
    likely = by_block.filter(pl.col("doubted") >= max(_PROMINENT * doubted, _FEWEST_OF_A_NAME))
    is_likely = pl.col("block").is_in(likely.collect(engine="streaming")["block"].implode())
    spellings = mentions.filter(is_likely).group_by("block", "name").agg(doubted=_IS_DOUBTFUL.sum(), size=pl.len())
    blocks = (
        spellings.collect(engine="streaming")
        .sort("size", "name", descending=[True, False])
        .group_by("block")
        .agg(pl.col("name").fill_null(pl.col("block")).first(), pl.sum("doubted", "size"))
    )
    told = blocks.filter(pl.col("doubted") >= _SHARE_OF_A_NAME * pl.col("size"))
    if len(told):
        told = told.filter(pl.col("size") >= _PROMINENT * count_papers(mentions))
    return told.sort("doubted", "block", descending=[True, False]).head(_NAMES_TOLD)


def _wanted(sample: pl.DataFrame, profiles: pl.LazyFrame) -> str:
    """What most of these mentions lack, or else what settles any case."""
    theirs = profiles.filter(pl.col("profile_id").is_in(sample["profile_id"].implode()))
    affiliated = theirs.filter(pl.col("organisations").list.len() > 0).select("profile_id").collect(engine="streaming")
    lacking = {
        "affiliations": len(sample.join(affiliated, on="profile_id", how="anti")),
        "full given names": sum(map(_is_in_initials, sample["name"].drop_nulls())),
    }
    wanted = [what for what, count in lacking.items() if 2 * count > len(sample)]
    return " and ".join(wanted) or "ORCIDs, e-mail addresses or more papers by these people"


def _is_in_initials(name: str) -> bool:
    return {len(word) for word in parse_name(name).parts[0].givens} == {1}
