"""Sets of terms as the rows of a sparse matrix."""

import numpy as np
import polars as pl
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Floats, Ints
from and_pipeline.resolver.evidence.embedding import weighted_terms
from and_pipeline.resolver.evidence.text.fields import FIELD_INDEX, FIELDS
from and_pipeline.resolver.evidence.text.rarity import Rarity

_HASH_STEP = np.uint64(0x9E3779B97F4A7C15)


def words(texts: pl.Series) -> pl.Series:
    return texts.str.to_lowercase().str.extract_all(r"\p{Han}|[\w&&\P{Han}]{2,}")


def content_words(texts: pl.Series) -> pl.Series:
    from gensim.parsing.preprocessing import STOPWORDS

    # gensim's list has two words that do tell one field of research from another.
    ignored = sorted(STOPWORDS - {"computer", "system"})
    return words(texts).list.eval(pl.element().filter(~pl.element().is_in(ignored)))


def term_matrix(terms: pl.DataFrame, rows: int) -> sparse.csr_array:
    """From `row`, `term` and, unless all weigh 1, `weight`. Columns follow the sorted terms; repeats add up."""
    column = terms["term"].rank("dense").to_numpy().astype(np.int32) - 1
    weight = terms["weight"].to_numpy() if "weight" in terms.columns else np.ones(len(terms))
    entries = weight.astype(np.float32), (terms["row"].to_numpy().astype(np.int32), column)
    return sparse.coo_array(entries, shape=(rows, column.max(initial=0) + 1)).tocsr()


def rarity_weighted(records: pl.DataFrame, field: str, rarity: Rarity) -> pl.DataFrame:
    return weighted_terms(records, FIELDS[FIELD_INDEX[field]], rarity)


def listed_terms(lists: pl.Series) -> pl.DataFrame:
    """`row`, `term`, in the order written."""
    return lists.to_frame("term").with_row_index("row").explode("term").drop_nulls()


def word_grams(lists: pl.Series, longest: int = 1) -> sparse.csr_array:
    """Which runs of up to `longest` terms each list holds."""
    terms = listed_terms(lists)
    codes = terms["term"].rank("dense").cast(pl.UInt64).to_numpy()
    return _grams(terms["row"].to_numpy(), codes, len(lists), range(1, longest + 1))


def letter_grams(texts: pl.Series, shortest: int, longest: int) -> sparse.csr_array:
    """Which runs of so many characters each text holds."""
    texts = texts.fill_null("").str.to_lowercase()
    letters = np.frombuffer("".join(texts.to_list()).encode("utf-32-le"), np.uint32).astype(np.uint64)
    row = np.repeat(np.arange(len(texts)), texts.str.len_chars().to_numpy())
    return _grams(row, letters, len(texts), range(shortest, longest + 1))


def unit_length(matrix: sparse.csr_array) -> sparse.csr_array:
    lengths: Floats = np.sqrt(matrix.multiply(matrix).sum(axis=1))
    return sparse.csr_array(sparse.diags_array(1 / np.maximum(lengths, 1e-9)) @ matrix)


def _grams(row: Ints, codes: Ints, rows: int, sizes: range) -> sparse.csr_array:
    found, hashes = [], codes
    for size in range(1, sizes.stop):
        if size > 1:
            hashes = hashes[:-1] * _HASH_STEP + codes[size - 1 :]
        if size in sizes:
            start = row[: len(hashes)]
            inside = start == row[size - 1 :]
            found.append(pl.DataFrame({"row": start[inside], "term": hashes[inside]}))
    return term_matrix(pl.concat(found), rows).sign()
