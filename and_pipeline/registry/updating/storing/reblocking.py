"""Make all records again from the papers as they were read, by this release's rules and these params."""

from collections.abc import Iterator

import polars as pl

from and_pipeline.engine.memory import load_gigabytes, load_size
from and_pipeline.engine.parts import Parts
from and_pipeline.engine.run import Run
from and_pipeline.registry.storage.blocks import index_blocks, touch_blocks
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.mentions import listed_mentions, read_mentions, rewrite_mentions, stretches_of_papers
from and_pipeline.registry.storage.papers import read_authors, read_papers
from and_pipeline.registry.updating.scratch_run import block_papers, record_loads
from and_pipeline.registry.updating.storing.block_joining import forms_of, join_blocks
from and_pipeline.registry.updating.storing.records import make_records
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.run import MENTIONS, PAPERS

_SHOWN = ("number", "block", "name", "org", "orcid")


def reblock(database: Database, scratch: Run) -> None:
    listed, run = _listed_records(database, scratch.params), _block_unlisted(database, scratch)

    def loads() -> Iterator[pl.DataFrame]:
        for records in record_loads(run) if run else ():
            known = read_mentions(database, ("number", "mention_id", "listed_as"), mention_id=records["mention_id"])
            yield records.join(known.filter(pl.col("listed_as").is_null()), on="mention_id")
        yield from [listed] if len(listed) else ()

    block = pl.col("block")
    if len(listed):
        forms = pl.concat(map(forms_of, loads()))
        block, _ = join_blocks(forms, forms.clear(), lambda _: set(), scratch.params.block.max_linked)
    touched, blocks = set[str](), set[str]()
    for records in loads():
        records = records.with_columns(block=block).sort("number")
        old, new = read_mentions(database, _SHOWN, number=records["number"]), records.select(_SHOWN)
        rewrite_mentions(database, records)
        for rows, others in ((old, new), (new, old)):
            touched.update(rows.join(others, on=_SHOWN, how="anti", nulls_equal=True)["block"].unique())
            blocks.update(rows["block"].unique())
    touch_blocks(database, sorted(touched))
    index_blocks(database, sorted(blocks), afresh=True)


def _listed_records(database: Database, params: Params) -> pl.DataFrame:
    wanted = read_mentions(database, ("number", "paper_id", "position", "listed_as"), number=listed_mentions(database))
    if wanted.is_empty():
        return wanted
    papers, authors = (read(database, wanted["paper_id"]) for read in (read_papers, read_authors))
    return make_records(database, wanted, papers, authors, params)[0]


def _block_unlisted(database: Database, scratch: Run) -> Run | None:
    size = load_size(scratch.params.engine)
    stretches, count = stretches_of_papers(database, size), 0
    parts = Parts(scratch, "papers", len(stretches), load_gigabytes(size))
    for number, stretch in enumerate(stretches):
        rows = read_mentions(database, ("paper_id", "listed_as"), paper=stretch)
        paper_ids = rows.filter(pl.col("listed_as").is_null())["paper_id"]
        parts.put(PAPERS, number, pl.concat([PAPERS.empty(), read_papers(database, paper_ids)], how="diagonal"))
        parts.put(MENTIONS, number, read_authors(database, paper_ids))
        count += len(paper_ids)
    return block_papers(parts.whole(PAPERS), parts.whole(MENTIONS), scratch) if count else None
