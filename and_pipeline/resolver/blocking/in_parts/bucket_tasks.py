"""The work on one bucket, which has all that the corpus holds of some forms, identities or family names."""

import polars as pl

from and_pipeline.engine.run import Run
from and_pipeline.engine.shuffle import number_of
from and_pipeline.names.matching.changes import addresses_across_surnames
from and_pipeline.names.matching.links import find_links
from and_pipeline.names.matching.reading_table import reading_table
from and_pipeline.names.orcid import stray_forms
from and_pipeline.resolver.blocking.addresses import stray_addresses
from and_pipeline.resolver.blocking.in_parts.layout import FORM_LINKS, Layout
from and_pipeline.store.schemas.blocking import FORM_COUNTS, FORM_TIES


def read_forms(layout: Layout, run: Run, receipt: str) -> None:
    """Sum up their mentions, and send their readings to the buckets of their family names."""
    bucket = number_of(receipt)
    counts = layout.forms.gather(run, bucket).group_by("form").agg(pl.col("mentions").sum())
    FORM_COUNTS.write(layout.file(run, "counts", bucket), counts)
    layout.readings.scatter(run, bucket, layout.by_hash(reading_table(counts["form"]), "family"))


def link_families(layout: Layout, run: Run, receipt: str) -> None:
    FORM_LINKS.write(run.part("block", receipt), find_links(layout.readings.gather(run, number_of(receipt))))


def screen_identities(layout: Layout, run: Run, receipt: str) -> None:
    """Tell the slices which ORCIDs and addresses are on the wrong name, and tie the forms of one person together."""
    bucket, keys = number_of(receipt), ["kind", "id", "form"]
    rows = layout.identities.gather(run, bucket)
    screens = {"orcid": stray_forms, "email": stray_addresses}
    strays = pl.concat(
        screen(rows.filter(kind=kind)).with_columns(kind=pl.lit(kind)) for kind, screen in screens.items()
    )
    kept = rows.select(keys).join(strays, on=keys, how="anti")
    is_address = pl.col("kind") == "email"
    changed = addresses_across_surnames(kept.with_columns(email=pl.when(is_address).then("id")))
    ties = kept.filter(~is_address | changed.is_not_null()).select(
        left=pl.col("form").first().over("kind", "id"), right="form"
    )
    FORM_TIES.write(layout.file(run, "ties", bucket), ties.filter(pl.col("left") != pl.col("right")).unique())
    layout.strays.scatter(run, bucket, rows.join(strays, on=keys).select(*keys, bucket="slice").unique())
