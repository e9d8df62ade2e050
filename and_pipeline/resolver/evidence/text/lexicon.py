"""What a model knows about language: how common terms and names are, and the word vectors."""

from dataclasses import dataclass
from pathlib import Path

import polars as pl

from and_pipeline.resolver.evidence.text.rarity import count_terms, frequent_terms
from and_pipeline.resolver.evidence.text.word_vectors import WordVectors, fit_word_vectors
from and_pipeline.store.atomic import write_bytes
from and_pipeline.store.schemas.run import TERM_COUNTS, WORD_VECTORS


@dataclass(frozen=True, eq=False)
class Lexicon:
    counts: pl.DataFrame
    word_vectors: WordVectors

    def save(self, folder: Path) -> None:
        TERM_COUNTS.write(folder / "term_counts.parquet", self.counts)
        WORD_VECTORS.write(folder / "word_vectors.parquet", self.word_vectors.to_table())

    @staticmethod
    def copy(source: Path, target: Path) -> None:
        for table, name in ((TERM_COUNTS, "term_counts.parquet"), (WORD_VECTORS, "word_vectors.parquet")):
            table.read(source / name)  # so that any damage is told of the original
            write_bytes(target / name, (source / name).read_bytes())

    @classmethod
    def load(cls, folder: Path) -> "Lexicon":
        vectors = WordVectors.from_table(WORD_VECTORS.read(folder / "word_vectors.parquet"))
        return cls(TERM_COUNTS.read(folder / "term_counts.parquet"), vectors)


def fit_lexicon(records: pl.DataFrame) -> Lexicon:
    papers = records.sort("paper_id", "mention_id").unique("paper_id", keep="first", maintain_order=True)
    return Lexicon(frequent_terms(count_terms(papers)), fit_word_vectors(papers))
