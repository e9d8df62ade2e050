"""The steps in their order. They end in the plan that `streaming` carries out, as if one task had made it."""

from collections.abc import Sequence
from functools import partial

import polars as pl

from and_pipeline.engine.memory import load_gigabytes, load_size
from and_pipeline.engine.partitions import PartitionWork, for_each_partition
from and_pipeline.engine.run import PREDICT, Run
from and_pipeline.resolver.blocking.in_parts.bucket_tasks import link_families, read_forms, screen_identities
from and_pipeline.resolver.blocking.in_parts.cutting import cut_corpus
from and_pipeline.resolver.blocking.in_parts.deciding import decide_blocks
from and_pipeline.resolver.blocking.in_parts.layout import Layout
from and_pipeline.resolver.blocking.in_parts.slice_tasks import parse_slice, place_slice
from and_pipeline.resolver.blocking.outcome import list_ignored_orcids, name_warnings
from and_pipeline.resolver.blocking.partitions import sample_step
from and_pipeline.resolver.blocking.streaming import work_folder, write_plan
from and_pipeline.store.schemas.blocking import PAPER_IDS
from and_pipeline.store.schemas.run import IGNORED_ORCIDS
from and_pipeline.store.stage_folder import Outcome


def plan_in_parts(run: Run) -> Outcome:
    size = load_size(run.params.engine)
    layout = cut_corpus(run.corpus_folder(PREDICT), size, work_folder(run))

    def share_out(receipts: Sequence[str], work: PartitionWork) -> None:
        for_each_partition(run, "block", receipts, work, gigabytes=load_gigabytes(size))

    share_out(layout.forms.source_names(), partial(parse_slice, layout))
    share_out(layout.strays.source_names(), partial(screen_identities, layout))
    share_out(layout.readings.source_names(), partial(read_forms, layout))
    share_out([layout.name("links", bucket) for bucket in range(layout.buckets)], partial(link_families, layout))
    facts, cut_links = decide_blocks(run, layout)
    _draw_sample(run, layout)
    share_out(layout.ignored.source_names(), partial(place_slice, layout, facts["sizes"]))
    outcome = Outcome(facts, name_warnings(0, cut_links) + list_ignored_orcids(run, _ignored_in_order(run, layout)))
    write_plan(run, layout.slices, outcome)
    return outcome


def _draw_sample(run: Run, layout: Layout) -> None:
    """The papers of `corpus_sample`, from one bucket of ids at a time."""
    step, passed, drawn = sample_step(layout.papers), 0, []
    for bucket in range(layout.buckets):
        ids = layout.paper_ids.gather(run, bucket).to_series().sort()
        # As a list, since a part of a column would keep all of its text alive.
        drawn += ids.slice(-passed % step).gather_every(step).to_list()
        passed += len(ids)
    PAPER_IDS.write(layout.file(run, "sample"), pl.DataFrame({"paper_id": drawn}))


def _ignored_in_order(run: Run, layout: Layout) -> pl.LazyFrame:
    files = [layout.file(run, "listed", bucket) for bucket in range(layout.buckets)]
    for bucket, file in enumerate(files):
        IGNORED_ORCIDS.write(file, layout.ignored.gather(run, bucket).sort("mention_id"))
    return pl.concat([IGNORED_ORCIDS.scan(file) for file in files], parallel=False)
