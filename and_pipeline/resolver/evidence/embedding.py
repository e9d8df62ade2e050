"""Records to numbers: weighted terms and topic vectors, a row per mention."""

import numpy as np
import polars as pl

from and_pipeline.names.matching.name_changes import addresses_across_surnames
from and_pipeline.resolver.evidence.arrays import Floats, unit_rows
from and_pipeline.resolver.evidence.constraints import name_bits
from and_pipeline.resolver.evidence.packing import pack_bits, pack_lists, pack_matrix
from and_pipeline.resolver.evidence.text.fields import FIELD_INDEX, FIELDS, Field, terms_of
from and_pipeline.resolver.evidence.text.rarity import Rarity
from and_pipeline.resolver.evidence.text.sentence_vectors import encode_sentences
from and_pipeline.resolver.evidence.text.shared_terms import BLOCK_TERM, SharedTerms
from and_pipeline.resolver.evidence.text.term_cache import held_terms
from and_pipeline.resolver.evidence.text.word_vectors import WordVectors
from and_pipeline.store.schemas.records import RECORDS
from and_pipeline.store.schemas.run import EMBEDDED

TERM_ROW = np.dtype("<i4")
# Beyond this many authors, each one says proportionally less about who the others are.
_TEAM_SIZE = 12
_OF_TEAM = ("coauthor", "coauthor_initial", "paper_org")
# Terms lighter than this in all do not get scaled up to a full vote: a collaboration's author list stays faint.
_MIN_LENGTH = 0.25


def weight_scales(authors: pl.Series) -> Floats:
    """Per record and field, the factor on the weights of its terms."""
    scales = np.ones((len(authors), len(FIELDS)), np.float32)
    team_share = _TEAM_SIZE / authors.clip(lower_bound=_TEAM_SIZE).to_numpy()
    scales[:, [FIELD_INDEX[name] for name in _OF_TEAM]] = team_share[:, None]
    return scales


def weighted_terms(records: pl.DataFrame, field: Field, rarity: Rarity) -> pl.DataFrame:
    """`row`, `term`, `weight`."""
    terms = terms_of(records, field.name)
    scale = weight_scales(records["authors"])[terms["row"].to_numpy(), FIELD_INDEX[field.name]]
    return terms.with_columns(weight=rarity.weights(terms["term"], field) * pl.Series(scale))


def embed_records(
    records: pl.DataFrame, rarity: Rarity, word_vectors: WordVectors, sentence_model: str | None = None
) -> pl.DataFrame:
    """The embedded table for records that are sorted by block."""
    block, scales = records["block"].rle_id().to_numpy().astype(np.int32), weight_scales(records["authors"])
    squares, shared_squares = np.zeros((2, len(records), len(FIELDS)))
    fields, vectors = [], {}
    for index, (field, held) in enumerate(zip(FIELDS, held_terms(records, FIELDS, rarity, word_vectors), strict=True)):
        if field.name == "venue_word" or (field.name in ("title", "text") and not sentence_model):
            vectors[field.name] = unit_rows(held.vector_sums(word_vectors))[held.value]
        marks = held.lists.matrix(np.ones(len(held.lists.terms)), len(held.weights))
        squares[:, index] = (marks @ held.weights.astype(np.float64) ** 2)[held.value]
        fields.append(SharedTerms.of_field(held, index, block, scales[:, index]))
        shared_squares[:, index] = fields[-1].terms["weight"].astype(np.float64) ** 2 @ fields[-1].holders
    lengths = np.where(squares > 0, np.maximum(np.sqrt(squares) * scales, _MIN_LENGTH), 0)
    private = np.maximum(lengths**2 - shared_squares * scales.astype(np.float64) ** 2, 0)
    shared = SharedTerms.of_fields(fields)
    lists = shared.by_mention()
    own_name = records.select(pl.concat_str("family_key", "given_key", separator=" ")).to_series()
    bond = addresses_across_surnames(records).rank("dense")
    names, barred_names = name_bits(records.with_columns(bond=bond))
    return records.select(name for name in EMBEDDED.columns if name in RECORDS).with_columns(
        name_rarity=rarity.of_names(own_name).cast(pl.Float32),
        family_rarity=rarity.of_terms(records["family_key"], "family").cast(pl.Float32),
        given_letters=records["given_key"].str.len_chars().cast(pl.Int32),
        names=pack_bits(names),
        barred_names=pack_bits(barred_names),
        block_terms=pack_lists(shared.terms, np.append(0, np.searchsorted(shared.block, block, "right")), BLOCK_TERM),
        terms=pack_lists(lists.terms, lists.starts, TERM_ROW),
        lengths=pack_matrix(lengths),
        private=pack_matrix(private),
        topic=pack_matrix(_topics(records, vectors, sentence_model)),
        venue_topic=pack_matrix(vectors["venue_word"]),
        bond=bond,
    )


def _topics(records: pl.DataFrame, vectors: dict[str, Floats], sentence_model: str | None) -> Floats:
    if sentence_model:
        return encode_sentences(records["title"], sentence_model)
    return unit_rows(vectors["title"] + vectors["text"])
