"""embed: each record's weighted terms and topic vectors."""

import polars as pl

from and_pipeline.engine.partitions import for_each_partition
from and_pipeline.engine.run import PREDICT, Run, corpus_of
from and_pipeline.methods.default.shards.layout import needs_shards
from and_pipeline.resolver.evidence.text.lexicon import Lexicon, fit_lexicon
from and_pipeline.resolver.evidence.text.rarity import count_terms
from and_pipeline.resolver.evidence.text.term_cache import forget_terms
from and_pipeline.resolver.steps import embed
from and_pipeline.resolver.stored import counts_file, scan_records, store_mentions, stored_language, stored_records
from and_pipeline.store.model_location import find_model
from and_pipeline.store.schemas.records import without
from and_pipeline.store.schemas.run import TERM_COUNTS
from and_pipeline.store.stage_folder import Outcome
from and_pipeline.training.cases import WHOLE

_TEXTS = ("title", "abstract", "keywords", "venue", "org", "paper_orgs", "coauthors")


def execute(run: Run) -> Outcome:
    _keep_lexicon(run)
    for corpus in sorted({corpus_of(partition) for partition in run.partitions()}):
        sample = stored_records(run, f"{corpus}.sample")
        TERM_COUNTS.write(counts_file(run, corpus), count_terms(sample, run.params.engine.workers))
    for_each_partition(run, "embed", run.partitions(), _embed_partition)
    # The resolver reads the same texts, but a larger input needs the room first.
    if run.trains or needs_shards(run.facts("block")["mentions"], run.params):
        forget_terms()
    return Outcome({"encoder": run.params.embed.encoder})


def _keep_lexicon(run: Run) -> None:
    if run.trains and run.params.embed.fit_lexicon:
        records = scan_records(run, train=True).filter(case=WHOLE).collect()
        fit_lexicon(without(records, *run.params.evidence.without)).save(run.lexicon_folder)
    else:
        Lexicon.copy(find_model(run.params.data.model), run.lexicon_folder)


def _embed_partition(run: Run, partition: str) -> None:
    lexicon, rarity = stored_language(run, corpus_of(partition))
    records = stored_records(run, partition)
    if run.params.data.task == "snd" and corpus_of(partition) == PREDICT:
        # A mention alone in its block is compared with no other.
        records = records.with_columns(pl.when(pl.col("block").is_duplicated()).then(pl.col(_TEXTS)))
    store_mentions(run, partition, embed(records, lexicon, rarity, run.params))
