"""Records to numbers: weighted terms and topic vectors, a row per mention."""

import numpy as np
import polars as pl

from and_pipeline.evidence.arrays import Floats, unit_rows
from and_pipeline.evidence.fields import FIELDS, Field, terms_of
from and_pipeline.evidence.rarity import Rarity
from and_pipeline.evidence.sentence_vectors import encode_sentences
from and_pipeline.evidence.word_vectors import VENUE_MARK, WordVectors
from and_pipeline.store.records import RECORDS
from and_pipeline.store.tables import EMBEDDED

# A term's column is `number within its block * FIELD_SLOTS + field`, so one sparse matrix holds every field.
FIELD_SLOTS = 16
# Beyond this many authors, each one says proportionally less about who the others are.
_TEAM_SIZE = 12
# Terms lighter than this in all do not get scaled up to a full vote: a collaboration's author list stays faint.
_MIN_LENGTH = 0.25


def weighted_terms(records: pl.DataFrame, field: Field, rarity: Rarity) -> pl.DataFrame:
    """`row`, `term`, `weight`. A weight near 1 marks a term that few people share."""
    terms = terms_of(records, field.name)
    team_share = (_TEAM_SIZE / records["authors"].clip(lower_bound=_TEAM_SIZE)).gather(terms["row"])
    if field.rarity is None:
        return terms.with_columns(weight=pl.lit(1, pl.Float32))
    if field.rarity == "name":
        weight = ((rarity.of_names(terms["term"]) - 4) / 14).clip(0.08, 1.2) * team_share
    else:
        weight = rarity.of_terms(terms["term"], field.rarity) / 7
    if field.name == "paper_org":
        weight = weight * team_share
    return terms.with_columns(weight=weight.cast(pl.Float32))


def embed_records(
    records: pl.DataFrame, rarity: Rarity, word_vectors: WordVectors, sentence_model: str | None = None
) -> pl.DataFrame:
    """The embedded table for records that are sorted by block."""
    rows = len(records)
    block = records["block"].rle_id()
    lengths, private = np.zeros((2, rows, len(FIELDS)), np.float32)
    shared, sums = [], {}
    for index, field in enumerate(FIELDS):
        terms = weighted_terms(records, field, rarity)
        if field.name in ("title", "text") and not sentence_model:
            sums[field.name] = word_vectors.weighted_sum(terms, rows)
        if field.name == "venue_word":
            sums["venue"] = word_vectors.weighted_sum(terms.with_columns(term=VENUE_MARK + pl.col("term")), rows)
        row, weight = terms["row"].to_numpy(), terms["weight"].to_numpy()
        lengths[:, index] = np.sqrt(np.bincount(row, weight * weight, rows))
        entries = _shared_entries(terms, block, index)
        shared.append(entries)
        kept = np.bincount(entries["row"].to_numpy(), entries["weight"].to_numpy() ** 2, rows)
        private[:, index] = np.maximum(np.maximum(lengths[:, index], _MIN_LENGTH) ** 2 - kept, 0)
    lists = pl.concat(shared).sort("row", maintain_order=True).group_by("row", maintain_order=True).agg(pl.all())
    lists = pl.select(row=pl.int_range(rows, dtype=pl.UInt32)).join(lists, on="row", how="left", maintain_order="left")
    own_name = records.select(pl.concat_str("family_key", "given_key", separator=" ")).to_series()
    return records.select(name for name in EMBEDDED.columns if name in RECORDS).with_columns(
        name_rarity=rarity.of_names(own_name).cast(pl.Float32),
        family_rarity=rarity.of_terms(records["family_key"], "family").cast(pl.Float32),
        given_letters=records["given_key"].str.len_chars().cast(pl.Int32),
        columns=lists["column"].fill_null([]),
        weights=lists["weight"].fill_null([]),
        shares=lists["share"].fill_null([]),
        lengths=_as_lists(np.where(lengths > 0, np.maximum(lengths, _MIN_LENGTH), 0)),
        private=_as_lists(private * (lengths > 0)),
        topic=_as_lists(_topics(records, sums, sentence_model)),
        venue_topic=_as_lists(unit_rows(sums["venue"])),
    )


def _shared_entries(terms: pl.DataFrame, block: pl.Series, field: int) -> pl.DataFrame:
    """The terms that another mention of the block holds too. The others can match nothing, and only count as length."""
    terms = terms.select("row", "weight", block=block.gather(terms["row"]), key=pl.col("term").hash())
    terms = terms.with_columns(pl.col("key") + pl.col("block"))
    totals = terms.group_by("key", maintain_order=True).agg(
        pl.col("block").first(), total=pl.col("weight").cast(pl.Float64).sum(), holders=pl.len()
    )
    number = pl.int_range(pl.len(), dtype=pl.Int32)
    block_start = pl.when(pl.col("block").diff().fill_null(1) != 0).then(number).forward_fill()
    totals = totals.filter(pl.col("holders") > 1).select(
        "key", "total", column=((number - block_start) * FIELD_SLOTS + field).cast(pl.Int32)
    )
    entries = terms.join(totals, on="key", maintain_order="left")
    return entries.select("row", "column", "weight", share=(pl.col("weight") / pl.col("total")).cast(pl.Float32))


def _topics(records: pl.DataFrame, sums: dict[str, Floats], sentence_model: str | None) -> Floats:
    if sentence_model:
        return encode_sentences(records["title"], sentence_model)
    return unit_rows(unit_rows(sums["title"]) + unit_rows(sums["text"]))


def _as_lists(matrix: Floats) -> pl.Series:
    return pl.Series(np.ascontiguousarray(matrix, np.float32)).arr.to_list()
