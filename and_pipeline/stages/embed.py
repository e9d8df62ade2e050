"""embed: each record's weighted terms and topic vectors."""

from pathlib import Path

import polars as pl

from and_pipeline.evidence.embedding import embed_records
from and_pipeline.evidence.lexicon import Lexicon, fit_lexicon
from and_pipeline.evidence.rarity import Rarity, count_terms
from and_pipeline.models.location import find_model
from and_pipeline.stages.engine import for_each_partition
from and_pipeline.stages.loaded import once
from and_pipeline.stages.run import Run, corpus_of
from and_pipeline.store.fingerprints import fingerprint
from and_pipeline.store.stage_folder import Outcome
from and_pipeline.store.tables import EMBEDDED, RECORDS, TERM_COUNTS
from and_pipeline.training.cases import WHOLE
from and_pipeline.training.disguises import without


def execute(run: Run) -> Outcome:
    _lexicon(run).save(lexicon_folder(run))
    for corpus in sorted({corpus_of(partition) for partition in run.partitions()}):
        TERM_COUNTS.write(_counts_file(run, corpus), count_terms(_records(run, f"{corpus}.sample")))
    for_each_partition(run, "embed", run.partitions(), _embed_partition)
    return Outcome({"encoder": run.params.embed.encoder})


def lexicon_folder(run: Run) -> Path:
    return run.out / "embed" / "lexicon"


def _records(run: Run, partition: str) -> pl.DataFrame:
    return without(RECORDS.read(run.part("block", partition)), *run.params.evidence.without)


def _lexicon(run: Run) -> Lexicon:
    if not (run.trains and run.params.embed.fit_lexicon):
        return Lexicon.load(find_model(run.params.data.model))
    records = [RECORDS.scan(run.part("block", partition)) for partition in run.partitions(train=True)]
    return fit_lexicon(without(pl.concat(records).filter(case=WHOLE).collect(), *run.params.evidence.without))


def _counts_file(run: Run, corpus: str) -> Path:
    return run.part("embed", f"{corpus}.counts")


def _load(lexicon_at: Path, counts_at: Path) -> tuple[Lexicon, Rarity]:
    lexicon = Lexicon.load(lexicon_at)
    return lexicon, Rarity(lexicon.counts, TERM_COUNTS.read(counts_at))


def _embed_partition(run: Run, partition: str) -> None:
    files = lexicon_folder(run), _counts_file(run, corpus_of(partition))
    lexicon, rarity = once(_load, *files, version=str([fingerprint(file) for file in files]))
    params = run.params.embed
    sentence_model = params.sentence_model if params.encoder == "sentence-transformers" else None
    embedded = embed_records(_records(run, partition), rarity, lexicon.word_vectors, sentence_model)
    EMBEDDED.write(run.part("embed", partition), embedded)
