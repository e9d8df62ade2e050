"""Make a record of each wanted mention, and bring the records of each partition together in its file."""

from functools import partial

import numpy as np
import polars as pl

from and_pipeline.engine.parts import Rows
from and_pipeline.engine.sorting import sort_parts
from and_pipeline.resolver.blocking.partition_files import sample_name, write_partitions, write_records
from and_pipeline.resolver.blocking.partitions import first_mentions, sample_step
from and_pipeline.resolver.blocking.records import OF_PAPER, RECORD_ORDER, unsorted_records
from and_pipeline.resolver.blocking.steps.corpus import SlicedCorpus
from and_pipeline.store.schemas.blocking import AUTHORS, DEALT_RECORDS, PAPER_IDS, SAMPLED_RECORDS


def slice_records(corpus: SlicedCorpus, wanted: Rows, number: int) -> pl.DataFrame:
    """Each with its `partition`."""
    authors = corpus.parts.get(AUTHORS, number, ["paper_id", "position", "family_key", "given_key"])
    authors = authors.hstack(corpus.mentions(number, ["org"]))
    own = wanted(number).join(authors.select("paper_id", "position", "org"), on=["paper_id", "position"], how="left")
    return unsorted_records(own, authors, corpus.papers(number, list(OF_PAPER)), ("partition",))


def write_corpus(corpus: SlicedCorpus, wanted: Rows, sizes: list[int]) -> None:
    """Its partitions, which have these sizes, and the sample of `corpus_sample`."""
    parts = corpus.parts
    _draw_sample(corpus, wanted)
    before = np.cumsum([0, *sizes])
    writer = pl.Series(before[:-1] * parts.count // max(before[-1], 1))
    parts.each("deal", partial(deal_records, corpus, wanted, writer))
    parts.release(AUTHORS)
    parts.each("write", partial(write_share, corpus))
    write_records(parts.run, sample_name(corpus.name), parts.whole(SAMPLED_RECORDS).collect().sort(RECORD_ORDER))


def deal_records(corpus: SlicedCorpus, wanted: Rows, writer: pl.Series, number: int) -> None:
    """`writer` has the part that writes each partition."""
    parts, records = corpus.parts, slice_records(corpus, wanted, number)
    parts.put(SAMPLED_RECORDS, number, first_mentions(records, parts.get(PAPER_IDS, "drawn").to_series()))
    parts.scatter(DEALT_RECORDS, number, records, lambda rows: writer.gather(rows["partition"]))


def write_share(corpus: SlicedCorpus, number: int) -> None:
    parts = corpus.parts
    write_partitions(parts.run, corpus.name, parts.gather(DEALT_RECORDS, number), RECORD_ORDER, parts.threads)


def _draw_sample(corpus: SlicedCorpus, wanted: Rows) -> None:
    parts = corpus.parts
    papers = parts.keep("wanted-papers", PAPER_IDS, lambda number: wanted(number).select("paper_id").unique())
    in_order = sort_parts(parts, "sorted-papers", PAPER_IDS, papers.part, {"paper_id": False})
    step, passed, drawn = sample_step(papers.whole().select(pl.len()).collect().item()), 0, []
    for ids in (in_order(number).to_series() for number in range(parts.count)):
        # As a list, since a part of a column would keep all of its text alive.
        drawn += ids.slice(-passed % step).gather_every(step).to_list()
        passed += len(ids)
    parts.put(PAPER_IDS, "drawn", pl.DataFrame({"paper_id": drawn}))
