"""The block stage's records: built from one slice of the corpus, and written as partitions."""

import polars as pl

from and_pipeline.engine.memory import load_size
from and_pipeline.engine.run import Run
from and_pipeline.resolver.blocking.partitions import corpus_sample, loads_of_partitions
from and_pipeline.resolver.blocking.records import OF_PAPER, RECORD_ORDER, FoldedRecords, fold_records
from and_pipeline.resolver.blocking.slices import Slice
from and_pipeline.resolver.blocking.targets import with_years
from and_pipeline.store.schemas.run import MENTIONS, PAPERS, RECORDS
from and_pipeline.store.schemas.shuffle import NAME_KEYS
from and_pipeline.threads import map_in_threads


def read_authors(run: Run, corpus: str, piece: Slice | None = None) -> pl.DataFrame:
    """What blocks are decided on. `org` and `year` serve only to judge ORCIDs and e-mail addresses."""
    folder = run.corpus_folder(corpus)
    file, (paper_rows, rows) = folder / "mentions.parquet", piece or (None, None)
    authors = MENTIONS.read(file, [column for column in MENTIONS.columns if column != "org"], rows)
    if not authors["orcid"].count() and not authors["email"].count():
        return authors.with_columns(org=pl.lit(None, pl.String), year=pl.lit(None, pl.Int32))
    papers = PAPERS.read(folder / "papers.parquet", ["paper_id", "year"], paper_rows)
    return with_years(authors.hstack(MENTIONS.read(file, ["org"], rows)), papers)


def slice_records(
    run: Run, corpus: str, piece: Slice, wanted: pl.DataFrame, name_keys: pl.DataFrame, carried: tuple[str, ...] = ()
) -> FoldedRecords:
    """`wanted` lacks `org`. `name_keys` has a row for each of the slice's mentions."""
    folder, slot = run.corpus_folder(corpus), ["paper_id", "position"]
    papers = PAPERS.read(folder / "papers.parquet", ["paper_id", *OF_PAPER], piece.papers)
    authors = MENTIONS.read(folder / "mentions.parquet", [*slot, "org"], piece.mentions)
    wanted = wanted.join(authors, on=slot, how="left")
    authors = authors.hstack(name_keys.select(list(NAME_KEYS.columns)))
    return fold_records(wanted, authors, papers, carried)


def loads_to_predict(run: Run) -> list[list[str]]:
    sizes = run.partition_sizes()
    return loads_of_partitions(
        {name: sizes[name] for name in run.partitions(train=False)}, load_size(run.params.engine)
    )


def rows_of_load(run: Run, load: list[str]) -> tuple[int, int]:
    """Its offset and length in a table that has a row for each record to predict, as they are stored."""
    names, sizes = run.partitions(train=False), run.partition_sizes()
    return sum(sizes[name] for name in names[: names.index(load[0])]), sum(sizes[name] for name in load)


def partition_name(corpus: str, number: int) -> str:
    return f"{corpus}-{number:05}"


def sample_name(corpus: str) -> str:
    return f"{corpus}.sample"


def write_partitions(run: Run, corpus: str, records: pl.DataFrame, blocks: pl.DataFrame) -> None:
    parts = records.join(blocks, on="block", maintain_order="left").partition_by("partition")
    map_in_threads(
        lambda part: write_records(run, partition_name(corpus, part["partition"][0]), part),
        parts,
        run.params.engine.workers,
    )


def write_folded(run: Run, corpus: str, folded: FoldedRecords, blocks: pl.DataFrame) -> None:
    """The partitions and the sample, of which only those being written are unfolded."""
    parts = folded.own.join(blocks, on="block").partition_by("partition")
    named = {partition_name(corpus, part["partition"][0]): part for part in parts}
    named[sample_name(corpus)] = corpus_sample(folded.own)
    map_in_threads(
        lambda name: write_records(run, name, folded.unfold(named[name].sort(RECORD_ORDER))),
        named,
        run.params.engine.workers,
    )


def write_records(run: Run, name: str, records: pl.DataFrame) -> None:
    """They are stored in the order given."""
    if "case" not in records.columns:
        records = records.with_columns(case=None, fold_key=None)
    RECORDS.write(run.part("block", name), records)
