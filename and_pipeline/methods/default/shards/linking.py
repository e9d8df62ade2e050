"""Which blocks could share a person: those with near names under one key, or beside one co-author."""

import numpy as np
import polars as pl

from and_pipeline.methods.default.resolvers import resolver_of
from and_pipeline.methods.default.shards.layout import Layout
from and_pipeline.resolver.candidates.name_keys import LEADERS_OF_A_CLUE
from and_pipeline.resolver.evidence.arrays import (
    Ints,
    batches,
    distinct_hashes,
    joint_hashes,
)
from and_pipeline.resolver.evidence.text.hash_index import in_alphabetical_order
from and_pipeline.resolver.names.commonness import count_words
from and_pipeline.resolver.names.nearness import Names
from and_pipeline.resolver.sparse_rows import pairs_within
from and_pipeline.store.schemas.shards import BLOCK_LINKS, KEYED_NAMES, NAME_LINKS

# The kind of key of names that give a profile the same id. One shard must number them all.
ONE_LABEL = 0
_BY_LABEL, BY_COAUTHOR, _BY_NAME = float("inf"), 100.0, 1.0
_PAIRS_AT_ONCE, _TIES_AT_ONCE = 50_000, 40_000


def link_by_names(layout: Layout, bucket: int) -> None:
    keyed, key = layout.parts.gather(KEYED_NAMES, bucket), ("kind", "key")
    is_crowd = (pl.col("groups").sum().over(key) > pl.col("crowd")).fill_null(False)
    forms, keyed = _with_numbered_forms(keyed.filter(~is_crowd, pl.col("opens").any().over(key)))
    keyed = _under_shared_keys(keyed, key)
    labels, others = _pairs(keyed.filter(kind=ONE_LABEL), 1), keyed.filter(pl.col("kind") != ONE_LABEL)
    near = _near(_pairs(others, others["leaders"].to_numpy()), forms, resolver_of(layout.run).name_words)
    # Counted by key, since which keys share a bucket is chance.
    links = pl.concat([_as_links(labels, _BY_LABEL), _as_links(near, _BY_NAME, per="key")])
    layout.parts.put(NAME_LINKS, bucket, links)


def link_by_coauthors(ties: pl.DataFrame, world: pl.DataFrame) -> pl.DataFrame:
    """For TIES with the person whose `own` they are."""
    forms, ties = _with_numbered_forms(ties.select("own", "block", "form", "pieces", "papers").drop_nulls("pieces"))
    beside = ties.with_row_index().group_by("own", "block", "form").agg(pl.first("index"), size=pl.max("papers"))
    beside = beside.with_columns(ties["pieces"].gather(beside["index"])).drop("index")
    # All that a link depends on lies beside one co-author, so some of them at a time will do.
    some = beside.with_columns(batch=pl.col("own").hash() % (len(beside) // _TIES_AT_ONCE + 1)).partition_by("batch")
    keyed = (_under_shared_keys(rows.drop("batch").explode("pieces"), ("own", "pieces")) for rows in some)
    pairs = [_pairs(rows, LEADERS_OF_A_CLUE) for rows in keyed]
    return _as_links(_near(pl.concat(pairs), forms, world), BY_COAUTHOR) if pairs else BLOCK_LINKS.empty()


def _with_numbered_forms(rows: pl.DataFrame) -> tuple[pl.Series, pl.DataFrame]:
    """The numbers sort as the forms do."""
    forms, place = in_alphabetical_order(rows["form"])
    return forms, rows.with_columns(form=place.astype(np.uint32))


def _under_shared_keys(rows: pl.DataFrame, key: tuple[str, str]) -> pl.DataFrame:
    """The largest first under each `key`, which becomes a number."""
    examples, number = distinct_hashes(joint_hashes(*(rows[column].hash().to_numpy() for column in key)))
    block = rows["block"].to_numpy()
    is_shared = np.bincount(number, block != block[examples][number]) > 0
    rows = rows.with_columns(key=number.astype(np.int64)).filter(is_shared[number])
    return rows.sort("key", -pl.col("size").cast(pl.Int64), "block", "form")


def _pairs(rows: pl.DataFrame, leaders: int | Ints) -> pl.DataFrame:
    left, right = pairs_within(rows["key"].to_numpy(), np.arange(len(rows)), leaders)
    ours, theirs = rows.select("key", left="block", form="form")[left], rows.select(right="block", other="form")[right]
    return ours.hstack(theirs).filter(pl.col("left") != pl.col("right"))


def _near(pairs: pl.DataFrame, forms: pl.Series, world: pl.DataFrame) -> pl.DataFrame:
    if pairs.is_empty():
        return pairs
    used, number = np.unique(pl.concat([pairs["form"], pairs["other"]]).to_numpy(), return_inverse=True)
    # Whether two names differ does not depend on how common their words are here.
    names = Names.of(forms.gather(used), world, count_words(forms.clear()))
    left, right = np.split(number, 2)
    keys, slot = np.unique(np.minimum(left, right) << 32 | np.maximum(left, right), return_inverse=True)
    cut = batches(np.ones(len(keys), np.int64), _PAIRS_AT_ONCE)
    differ = [names.differ(keys[some] >> 32, keys[some] & 0xFFFFFFFF, by_words_alone=True) for some in cut]
    return pairs.filter(~np.concatenate(differ)[slot])


def _as_links(pairs: pl.DataFrame, strength: float, per: str | None = None) -> pl.DataFrame:
    """Two blocks get `strength` once, or once `per` value of that column."""
    ends = pairs.group_by(left=pl.min_horizontal("left", "right"), right=pl.max_horizontal("left", "right"))
    return BLOCK_LINKS.conform(ends.agg(strength=pl.n_unique(per) * strength if per else strength)).collect()


def added_up_by_names(links: pl.DataFrame) -> pl.DataFrame:
    """However many keys two blocks share, a co-author counts for more."""
    strength = pl.col("strength").sum()
    capped = pl.when(strength.is_finite()).then(strength.clip(upper_bound=BY_COAUTHOR - 1)).otherwise(strength)
    return links.group_by("left", "right").agg(capped)
