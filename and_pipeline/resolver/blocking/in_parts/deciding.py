"""The one step that sees every distinct name, though never a mention: from links and ties to blocks and partitions."""

from typing import Any

import numpy as np
import polars as pl

from and_pipeline.engine.run import Run
from and_pipeline.names.components import Components
from and_pipeline.names.matching.blocks import number_blocks, places_in
from and_pipeline.resolver.blocking.in_parts.layout import FORM_LINKS, Layout
from and_pipeline.resolver.blocking.outcome import facts_to_predict
from and_pipeline.resolver.blocking.partitions import partition_numbers
from and_pipeline.store.schemas.blocking import FORM_BLOCKS, FORM_COUNTS, FORM_TIES, PARSED_AUTHORS


def decide_blocks(run: Run, layout: Layout) -> tuple[dict[str, Any], int]:
    """Tell each slice the block and partition of its forms. Gives the stage's facts, and how many links were cut."""
    buckets = range(layout.buckets)
    counts = pl.concat([FORM_COUNTS.read(layout.file(run, "counts", bucket)) for bucket in buckets]).sort("form")
    forms, mentions = counts["form"].rechunk(), counts["mentions"].to_numpy()
    links = (FORM_LINKS.read(layout.file(run, "links", bucket)) for bucket in buckets)
    block_of_form, labels, cut_links = number_blocks(forms, mentions, links, run.params.block.max_linked)

    # Blocks that share an identity become one, under the first of their names.
    tied = Components(np.bincount(block_of_form, mentions))
    for bucket in buckets:
        ties = FORM_TIES.read(layout.file(run, "ties", bucket))
        tied.join_all(*(block_of_form[places_in(forms, side)] for side in ties))
    roots = tied.roots()
    kept = np.flatnonzero(roots == np.arange(len(roots)))
    sizes = pl.Series("mentions", tied.sizes()[kept])
    partitions = partition_numbers(sizes, run.params.block.partition_mentions)
    partition_of_block = np.zeros(len(roots), np.uint32)
    partition_of_block[kept] = partitions.to_numpy()

    for number in range(len(layout.slices)):
        used = PARSED_AUTHORS.read(layout.file(run, "authors", number), ["form"]).to_series().unique().sort()
        blocks = roots[block_of_form[places_in(forms, used)]]
        told = pl.DataFrame({"form": used, "block": labels.gather(blocks), "partition": partition_of_block[blocks]})
        FORM_BLOCKS.write(layout.file(run, "blocks", number), told)
    return facts_to_predict(pl.DataFrame([partitions, sizes])), cut_links
