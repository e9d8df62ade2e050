"""Co-authors, from the papers that bring them together to the loads that hold each person whole."""

import numpy as np
import polars as pl
from scipy import sparse

from and_pipeline.methods.default.question import record_columns
from and_pipeline.methods.default.resolvers import resolver_of
from and_pipeline.methods.default.shards.layout import Layout
from and_pipeline.methods.default.shards.linking import link_by_coauthors
from and_pipeline.resolver.features.author_positions import bylines
from and_pipeline.resolver.features.coauthors import ABOUT, about_people, closest, weights
from and_pipeline.resolver.sparse_rows import row_of_entries
from and_pipeline.store.schemas.shards import ASKED_WEIGHTS, BLOCK_LINKS, CLOSEST_COAUTHORS, PEOPLE, SLOTS, TIES


def tie_papers(layout: Layout, bucket: int) -> None:
    """A row for each mention and each one beside it."""
    slots = layout.parts.gather(SLOTS, bucket)
    paper, position = slots["paper_id"].rank("dense").cast(pl.Int64) - 1, slots["position"].fill_null(0)
    coauthors, is_last = bylines(paper.to_numpy(), position.to_numpy(), slots["has_team"].to_numpy())
    own = slots.select("row", is_last=is_last, links=pl.col("papers") > 1)[row_of_entries(coauthors)]
    ties = own.hstack(slots.drop("row", "paper_id", "position", "has_team")[coauthors.indices])
    # The authors of somebody's only paper are not each other.
    ties = ties.with_columns(pl.when("links").then(pl.col("form", "pieces")), weight=coauthors.data)
    layout.parts.scatter(TIES, bucket, ties, layout.load_of("row"))


def sum_up_people(layout: Layout, load: int) -> None:
    """Each person's closest co-authors, and the blocks that their co-authors' names link."""
    person = layout.parts.get(PEOPLE, load)["person"]
    ties = layout.parts.gather(TIES, load)
    ties = ties.with_columns(own=person.gather(ties["row"] - layout.starts[load]))
    closest_of = _closest_coauthors(person, ties.select("own", "person", "weight"))
    layout.parts.put(CLOSEST_COAUTHORS, load, closest_of.hstack(_about(layout, load, person)))
    asked = closest_of["closest"].explode().drop_nulls().unique().to_frame("person")
    layout.parts.scatter(ASKED_WEIGHTS, load, asked.with_columns(asker=load), layout.load_of("person"))
    links = link_by_coauthors(ties, resolver_of(layout.run).name_words)
    layout.parts.put(BLOCK_LINKS, load, links)


def _about(layout: Layout, load: int, person: pl.Series) -> pl.DataFrame:
    records = pl.concat(record_columns(layout.run, name, ("mention_id", *ABOUT)) for name in layout.loads[load])
    records = records.with_columns(person=person.rank("dense") - 1).sort("mention_id")
    return about_people(records, records["person"].to_numpy().astype(np.int64))


def _closest_coauthors(person: pl.Series, ties: pl.DataFrame) -> pl.DataFrame:
    people, papers = np.unique(person.to_numpy(), return_counts=True)
    # Sorted, since the order of a sum moves its last digit.
    ties = ties.sort(ties.columns)
    others, column = np.unique(ties["person"].to_numpy(), return_inverse=True)
    entries = ties["weight"].to_numpy(), (np.searchsorted(people, ties["own"].to_numpy()), column)
    summed = sparse.csr_array(entries, (len(people), max(len(others), 1)))
    onward = closest(summed)
    listed = pl.DataFrame(
        {"person": people[row_of_entries(onward)], "closest": others[onward.indices], "shares": onward.data}
    )
    closest_of = pl.DataFrame({"person": people, "papers": papers, "weight": weights(summed)})
    return closest_of.join(listed.group_by("person").agg(pl.all()), on="person", how="left", maintain_order="left")
