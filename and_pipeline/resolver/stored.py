"""The records and evidence that a run folder holds. No other code turns those tables back into evidence."""

from pathlib import Path

import polars as pl

from and_pipeline.engine.loading import once
from and_pipeline.engine.run import Run, corpus_of
from and_pipeline.resolver.evidence.nodes import Nodes
from and_pipeline.resolver.evidence.pairs import Pairs
from and_pipeline.resolver.evidence.text.lexicon import Lexicon
from and_pipeline.resolver.evidence.text.rarity import Rarity
from and_pipeline.resolver.steps import Evidence, embed
from and_pipeline.store.fingerprints import fingerprint
from and_pipeline.store.params.loading import changed
from and_pipeline.store.schemas.records import without
from and_pipeline.store.schemas.run import COMPARISONS, EMBEDDED, RECORDS, TERM_COUNTS, WALKS

# About how many times larger a partition's mentions are than their table.
_UNPACKED = 2


def stored_records(run: Run, partition: str) -> pl.DataFrame:
    """As the default method may see them."""
    return without(RECORDS.read(run.part("block", partition)), *run.params.evidence.without)


def scan_records(run: Run, *, train: bool) -> pl.LazyFrame:
    """All those to train on, or to predict, as they were blocked, with their `corpus`."""
    parts = {name: RECORDS.scan(run.part("block", name)) for name in run.partitions(train=train)}
    scans = (parts or {"": RECORDS.empty().lazy()}).items()
    return pl.concat([rows.with_columns(corpus=pl.lit(corpus_of(name))) for name, rows in scans])


def stored_mentions(run: Run, partition: str) -> Nodes:
    file = run.part("embed", partition)
    if (mentions := run.cache.get(file)) is not None:
        return mentions
    embedded = EMBEDDED.read(file)
    if not EMBEDDED.columns.keys() <= set(embedded.columns):
        # An earlier release's table. It only spares work, so that is done again.
        lexicon, rarity = stored_language(run, corpus_of(partition))
        params = changed(run.params, {"embed.encoder": run.facts("embed")["encoder"]})
        embedded = EMBEDDED.conform(embed(stored_records(run, partition), lexicon, rarity, params)).collect()
    return Nodes.of_mentions(embedded)


def store_mentions(run: Run, partition: str, embedded: pl.DataFrame) -> None:
    file, embedded = run.part("embed", partition), EMBEDDED.conform(embedded).collect()
    EMBEDDED.write(file, embedded)
    if run.cache.has_room_for(int(embedded.estimated_size()) * _UNPACKED):
        mentions = Nodes.of_mentions(embedded)
        run.cache.keep(file, mentions, mentions.nbytes)


def stored_evidence(run: Run, partition: str) -> Evidence:
    """This is a partition's last use, as a rule."""
    tables = WALKS.read(run.part("graph-walk", partition)), COMPARISONS.read(run.part("features", partition))
    mentions = stored_mentions(run, partition)
    run.cache.drop(run.part("embed", partition))
    return Evidence(mentions, Pairs.from_tables(*tables))


def counts_file(run: Run, corpus: str) -> Path:
    return run.part("embed", f"{corpus}.counts")


def stored_language(run: Run, corpus: str) -> tuple[Lexicon, Rarity]:
    """Loaded once per process, so that the resolver finds the texts that embed has read."""
    files = run.lexicon_folder, counts_file(run, corpus)
    return once(_language, *files, version=str([fingerprint(file) for file in files]))


def _language(lexicon_at: Path, counts_at: Path) -> tuple[Lexicon, Rarity]:
    lexicon = Lexicon.load(lexicon_at)
    return lexicon, Rarity(lexicon.counts, TERM_COUNTS.read(counts_at))
