"""How rare a term or a name is, from the counts in the model and the counts in the corpus at hand."""

import polars as pl

from and_pipeline.evidence.fields import FIELDS, Field, terms_of

COUNTED_FIELDS = tuple(field.name for field in FIELDS if field.rarity == field.name)
NAME_PARTS = ("family", "given")
# The row of a field that holds how many records, or distinct names, were counted.
_TOTAL = ""
# The model's counts weigh as much as a corpus of this size. A file on one topic thus learns that its topic is common,
# while a file too small to tell still knows which words are.
_PRIOR_RECORDS = 2_000
_PRIOR_NAMES = 50_000


def count_terms(records: pl.DataFrame) -> pl.DataFrame:
    """`field`, `term`, `count`: the records that hold each term, and the distinct names that hold each name part."""
    counts = []
    for field in COUNTED_FIELDS:
        terms = terms_of(records, field)
        counts.append(_counted(field, terms["term"], terms["row"].n_unique()))
    own = records.select(name=pl.concat_str("family_key", "given_key", separator=" "))
    # Distinct names, not mentions: one prolific person does not make a name common.
    names = pl.concat([own, terms_of(records, "coauthor").select(name="term")]).unique().select(_parts("name"))
    spelled = names.filter(pl.col("given").str.len_chars() > 1)["given"]
    counts.append(_counted("family", names["family"], len(names)))
    counts.append(_counted("given", pl.concat([spelled, spelled.str.slice(0, 1)]), len(spelled)))
    return pl.concat(counts).sort("field", "term")


def frequent_terms(counts: pl.DataFrame) -> pl.DataFrame:
    """Anything rarer could point at one record, and would make train names look more familiar than unseen ones."""
    at_least = pl.when(pl.col("field").is_in(NAME_PARTS)).then(3).otherwise(4)
    return counts.filter((pl.col("count") >= at_least) | (pl.col("term") == _TOTAL))


def _counted(field: str, terms: pl.Series, total: int) -> pl.DataFrame:
    counts = terms.rename("term").filter(terms.str.len_bytes() > 0).value_counts().cast({"count": pl.UInt32})
    total_row = pl.DataFrame({"term": [_TOTAL], "count": [total]}, schema=counts.schema)
    return pl.concat([total_row, counts]).select(pl.lit(field).alias("field"), "term", "count")


def _parts(column: str) -> list[pl.Expr]:
    halves = pl.col(column).str.splitn(" ", 2)
    return [halves.struct[index].fill_null("").alias(part) for index, part in enumerate(NAME_PARTS)]


class Rarity:
    """Surprise, in nats, at meeting a term."""

    def __init__(self, model_counts: pl.DataFrame, corpus_counts: pl.DataFrame) -> None:
        self._tables: dict[str, tuple[pl.DataFrame, float]] = {}
        for field in (*COUNTED_FIELDS, *NAME_PARTS):
            known, seen = (counts.filter(field=field) for counts in (model_counts, corpus_counts))
            known_total, seen_total = (counts.filter(term=_TOTAL)["count"].sum() for counts in (known, seen))
            prior = _PRIOR_NAMES if field in NAME_PARTS else _PRIOR_RECORDS
            scaled = known.select("term", pl.col("count") * (prior / max(float(known_total), prior)))
            both = pl.concat([scaled, seen.select("term", pl.col("count").cast(pl.Float64))])
            total = float(prior + seen_total)
            # Floored at one sighting in the prior, so that a rare term is equally rare in a corpus of any size.
            share = (pl.col("count").sum() / total + 1 / prior).clip(upper_bound=0.9)
            table = both.filter(pl.col("term") != _TOTAL).group_by("term").agg(surprise=-share.log().cast(pl.Float32))
            self._tables[field] = table, float(pl.Series([float(prior)]).log().item())

    def of_terms(self, terms: pl.Series, field: str) -> pl.Series:
        table, unseen = self._tables[field]
        found = terms.to_frame("term").join(table, on="term", how="left", maintain_order="left")
        return found["surprise"].fill_null(unseen)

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
