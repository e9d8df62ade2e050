"""The labelled exports among a run's corpora, as opposed to WhoIsWho folders."""

import polars as pl

from and_pipeline.engine.run import Run, corpus_of
from and_pipeline.store.schemas.run import MENTIONS, PAPERS, TARGETS
from and_pipeline.training.collections.labelled import Labelled


def export_corpora(run: Run) -> list[str]:
    def is_export(corpus: str) -> bool:
        first = TARGETS.read(run.corpus_folder(corpus) / "targets.parquet", ["block", "name_key"], (0, 1))
        return first.row(0) == (None, None)

    return list(filter(is_export, sorted({corpus_of(partition) for partition in run.partitions(train=True)})))


def labelled_export(run: Run, corpus: str) -> Labelled:
    folder, mention = run.corpus_folder(corpus), ["paper_id", "position"]
    labels = TARGETS.read(folder / "targets.parquet").select(*mention, source_author_id=pl.col("author_id"))
    mentions = MENTIONS.read(folder / "mentions.parquet").drop("source_author_id")
    mentions = mentions.join(labels, on=mention, how="left", maintain_order="left")
    return Labelled(run.facts("ingest")["corpora"][corpus]["source"], PAPERS.read(folder / "papers.parquet"), mentions)
