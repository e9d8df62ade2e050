"""How rare a term or a name is, from the counts in the model and the counts in the corpus at hand."""

import threading

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import Floats, distinct_hashes
from and_pipeline.resolver.evidence.text.fields import FIELDS, Field, term_lists
from and_pipeline.resolver.evidence.text.hash_index import HashIndex, hashes_of
from and_pipeline.threads import map_in_threads

COUNTED_FIELDS = tuple(field.name for field in FIELDS if field.rarity == field.name)
NAME_PARTS = ("family", "given")
# The row of a field that holds how many records, or distinct names, were counted.
_TOTAL = ""
# The model's counts weigh as much as a corpus of this size. A file on one topic thus learns that its topic is common,
# while a file too small to tell still knows which words are.
_PRIOR_RECORDS = 2_000
_PRIOR_NAMES = 50_000


def count_terms(records: pl.DataFrame, workers: int = 1) -> pl.DataFrame:
    """`field`, `term`, `count`: the records that hold each term, and the distinct names that hold each name part."""
    counts = map_in_threads(
        lambda field: _count_names(records) if field == "name" else _count_field(records, field),
        (*COUNTED_FIELDS, "name"),
        workers,
    )
    return pl.concat(counts).sort("field", "term")


def _count_field(records: pl.DataFrame, field: str) -> pl.DataFrame:
    lists, terms = term_lists(records, field)
    counts = pl.DataFrame({"term": terms, "count": np.bincount(lists.terms, minlength=len(terms))})
    return _with_total(field, counts, int(np.count_nonzero(np.diff(lists.starts))))


def _count_names(records: pl.DataFrame) -> pl.DataFrame:
    own = records.select(name=pl.concat_str("family_key", "given_key", separator=" "))
    # Distinct names, not mentions: one prolific person does not make a name common.
    names = pl.concat([own, term_lists(records, "coauthor")[1].to_frame("name")]).unique().select(_parts("name"))
    spelled = names.filter(pl.col("given").str.len_chars() > 1)["given"]
    givens = pl.concat([spelled, spelled.str.slice(0, 1)])
    return pl.concat([_counted("family", names["family"], len(names)), _counted("given", givens, len(spelled))])


def frequent_terms(counts: pl.DataFrame) -> pl.DataFrame:
    """Anything rarer could point at one record, and would make train names look more familiar than unseen ones."""
    at_least = pl.when(pl.col("field").is_in(NAME_PARTS)).then(3).otherwise(4)
    return counts.filter((pl.col("count") >= at_least) | (pl.col("term") == _TOTAL))


def _counted(field: str, terms: pl.Series, total: int) -> pl.DataFrame:
    return _with_total(field, terms.rename("term").filter(terms.str.len_bytes() > 0).value_counts(), total)


def _with_total(field: str, counts: pl.DataFrame, total: int) -> pl.DataFrame:
    counts = counts.cast({"count": pl.UInt32})
    total_row = pl.DataFrame({"term": [_TOTAL], "count": [total]}, schema=counts.schema)
    return pl.concat([total_row, counts]).select(pl.lit(field).alias("field"), "term", "count")


def _parts(column: str) -> list[pl.Expr]:
    halves = pl.col(column).str.splitn(" ", 2)
    return [halves.struct[index].fill_null("").alias(part) for index, part in enumerate(NAME_PARTS)]


class Rarity:
    """Surprise, in nats, at meeting a term."""

    def __init__(self, model_counts: pl.DataFrame, corpus_counts: pl.DataFrame) -> None:
        self._counts, self._lock = (model_counts, corpus_counts), threading.Lock()
        self._tables: dict[str, tuple[HashIndex, Floats]] = {}

    @property
    def corpus_counts(self) -> pl.DataFrame:
        return self._counts[1]

    def of_terms(self, terms: pl.Series, field: str) -> pl.Series:
        with self._lock:
            if field not in self._tables:
                self._tables[field] = self._table(field)
        index, surprise = self._tables[field]
        return pl.Series("surprise", surprise[index.find(hashes_of(terms))])

    def _table(self, field: str) -> tuple[HashIndex, Floats]:
        """The last surprise is that of an unseen term."""
        known, seen = (counts.filter(field=field) for counts in self._counts)
        known_total, seen_total = (counts.filter(term=_TOTAL)["count"].sum() for counts in (known, seen))
        prior = _PRIOR_NAMES if field in NAME_PARTS else _PRIOR_RECORDS
        scaled = known.select("term", pl.col("count") * (prior / max(float(known_total), prior)))
        both = pl.concat([scaled, seen.select("term", pl.col("count").cast(pl.Float64))]).filter(
            pl.col("term") != _TOTAL
        )
        examples, term = distinct_hashes(hashes := hashes_of(both["term"]))
        # Floored at one sighting in the prior, so that a rare term is equally rare in a corpus of any size.
        share = pl.Series(np.bincount(term, both["count"].to_numpy()), dtype=pl.Float64) / float(prior + seen_total)
        surprise = pl.concat([-(share + 1 / prior).clip(upper_bound=0.9).log(), pl.Series([float(prior)]).log()])
        return HashIndex.empty().plus(hashes[examples]), surprise.cast(pl.Float32).to_numpy()

    def of_names(self, names: pl.Series) -> pl.Series:
        """For names written "family given", taking the two parts as independent."""
        parts = names.to_frame("name").select(_parts("name"))
        given = self.of_terms(parts["given"], "given") * (parts["given"] != "")
        return self.of_terms(parts["family"], "family") + given

    def weights(self, terms: pl.Series, field: Field) -> pl.Series:
        """A weight near 1 marks a term that few people share."""
        if field.rarity is None:
            return pl.repeat(1, len(terms), dtype=pl.Float32, eager=True)
        if field.rarity == "name":
            return ((self.of_names(terms) - 4) / 14).clip(0.08, 1.2).cast(pl.Float32)
        return (self.of_terms(terms, field.rarity) / 7).cast(pl.Float32)
