"""block: the mentions to resolve, as self-contained records in partitions of whole blocks.

Blocks are decided on names and identifiers. The other fields join them a slice of the corpus at a time.
"""

from collections.abc import Iterable
from functools import partial

import polars as pl

from and_pipeline.engine.run import PREDICT, Run
from and_pipeline.engine.sorting import sort_parts
from and_pipeline.methods.catalog import driver_for
from and_pipeline.resolver.blocking.partition_files import partition_name, sample_name, write_partitions, write_records
from and_pipeline.resolver.blocking.partitions import corpus_sample, partition_of_blocks
from and_pipeline.resolver.blocking.records import RECORD_ORDER
from and_pipeline.resolver.blocking.steps.authors import prepare_authors
from and_pipeline.resolver.blocking.steps.blocks import Blocks, block_all, block_listed
from and_pipeline.resolver.blocking.steps.corpus import SlicedCorpus
from and_pipeline.resolver.blocking.steps.writing import slice_records, write_corpus
from and_pipeline.store.csv_files import write_csv
from and_pipeline.store.schemas.run import IGNORED_ORCIDS
from and_pipeline.store.stage_folder import Outcome
from and_pipeline.training.cases import as_whole_cases, make_cases


def execute(run: Run) -> Outcome:
    outcome = Outcome({"partitions": [], "sizes": {}, "blocks": 0, "mentions": 0, "largest_block": 0})
    corpora = run.facts("ingest")["corpora"]
    run.pool.expect(sum(counts["mentions"] for counts in corpora.values()))
    for name in corpora:
        prepare_authors(corpus := SlicedCorpus.of(run, name))
        own = _block_to_predict(corpus) if name == PREDICT else _block_labels(run, corpus)
        sizes = outcome.facts["sizes"] | own.facts["sizes"]
        outcome.facts |= own.facts | {"partitions": list(sizes), "sizes": sizes}
        outcome.warnings += own.warnings
    return outcome


def _block_to_predict(corpus: SlicedCorpus) -> Outcome:
    blocks, wanted = block_listed(corpus) if corpus.is_listed else block_all(corpus)
    write_corpus(corpus, wanted, blocks.partitions)
    facts = {"blocks": blocks.count, "mentions": sum(blocks.partitions), "largest_block": blocks.largest}
    return Outcome(facts | _sizes(corpus, blocks), [*_name_warnings(blocks), *_list_ignored_orcids(corpus)])


def _block_labels(run: Run, corpus: SlicedCorpus) -> Outcome:
    """Training bounds how many labels it takes, so their records fit in memory."""
    params = run.params.block
    _, wanted = block_listed(corpus, params.max_train_mentions)
    records = pl.concat(slice_records(corpus, wanted, number) for number in range(corpus.parts.count))
    records = records.drop("partition").sort(RECORD_ORDER)
    write_records(run, sample_name(corpus.name), corpus_sample(records).sort(RECORD_ORDER))
    if len(records):
        is_checked = corpus.name in run.facts("ingest")["checked"]
        varied = params.train_cases and driver_for(run.params).varies_labels and not is_checked
        records = make_cases(records) if varied else as_whole_cases(records)
    blocks = partition_of_blocks(records["block"], params.partition_mentions)
    records = records.join(blocks, on="block", maintain_order="left")
    write_partitions(run, corpus.name, records, (), run.params.engine.workers)
    return Outcome(_sizes(corpus, Blocks.of(blocks, 0)))


def _sizes(corpus: SlicedCorpus, blocks: Blocks) -> dict[str, object]:
    return {"sizes": {partition_name(corpus.name, number): size for number, size in enumerate(blocks.partitions)}}


def _name_warnings(blocks: Blocks) -> Iterable[str]:
    if blocks.not_found:
        yield f"{blocks.not_found:,} papers have no author with the name that lists them; they are placed anyway"
    if blocks.cut_links:
        yield f"{blocks.cut_links:,} loosely compatible pairs of names were not compared; see block.max_linked"


def _list_ignored_orcids(corpus: SlicedCorpus) -> Iterable[str]:
    parts = corpus.parts
    if count := parts.whole(IGNORED_ORCIDS).select(pl.len()).collect().item():
        by_id = sort_parts(parts, "ignored", IGNORED_ORCIDS, partial(parts.get, IGNORED_ORCIDS), {"mention_id": False})
        ignored = parts.keep("listed", IGNORED_ORCIDS, by_id).whole()
        listed = parts.run.out / "block" / "ignored_orcids.csv"
        IGNORED_ORCIDS.write(listed.with_suffix(".parquet"), ignored)
        write_csv(listed, ignored)
        yield f"{count:,} ORCIDs cannot be right and were ignored; see {listed}"
