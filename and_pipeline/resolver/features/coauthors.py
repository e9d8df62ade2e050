"""With whom each mention writes, as the pair scores suggest. No round changes it, so no part waits for another."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from scipy import sparse

from and_pipeline.graphs import components
from and_pipeline.resolver.evidence.arrays import Bools, Floats, Ints
from and_pipeline.resolver.evidence.text.fields import FIELD_INDEX, FIELDS, term_lists
from and_pipeline.resolver.evidence.text.hash_index import in_alphabetical_order
from and_pipeline.resolver.evidence.text.rarity import Rarity
from and_pipeline.resolver.features.author_positions import bylines
from and_pipeline.resolver.roster import Roster
from and_pipeline.resolver.sparse_rows import heaviest, one_hot, pooled

# A person's closest co-authors, through whom a path may go on.
CLOSEST = 16
# What is known of a co-author, and from how many papers.
ABOUT, _TITLES = ("org", "title"), 8
# Brings the weight of a rare name to that of a resolved co-author.
_AS_RESOLVED = np.float32(0.5)


@dataclass(frozen=True)
class Coauthors:
    """The people are those of the whole collection, even where the roster is only a part of it."""

    own: Ints
    """Each mention's person."""
    is_last: Bools
    people: sparse.csr_array
    """Mentions by the people beside them."""
    initials: sparse.csr_array
    """Mentions by the family names and initials beside them."""
    initial_rarity: Floats
    papers: Ints
    """Per person."""
    weight: Floats
    onward: sparse.csr_array
    """People by their closest co-authors."""
    about: pl.DataFrame | None = None
    """Per person, as `about_people` gives it."""

    @classmethod
    def of(cls, roster: Roster, records: pl.DataFrame) -> "Coauthors":
        """`records` has the `org` and `title` of every mention."""
        own = components(2 * len(roster), roster.group, roster.profile + len(roster))[roster.group]
        coauthors, is_last = bylines(roster.paper, roster.position, roster.has_team)
        short, rarity = roster.names.short
        people, initials = coauthors @ one_hot(own), coauthors @ one_hot(short[roster.name], len(rarity))
        ties = pooled(people, own)
        return cls(
            own,
            is_last,
            people,
            initials,
            rarity,
            np.bincount(own),
            weights(ties),
            closest(ties),
            about_people(records, own),
        )

    @classmethod
    def by_names(cls, roster: Roster, records: pl.DataFrame, rarity: Rarity) -> "Coauthors":
        """Where each block stands alone, and a co-author is all who bear that name beside it."""
        assert roster.block is not None
        team = np.minimum(4 / records["authors"].to_numpy().clip(1), 1) ** 0.5
        (people, weight), (initials, initial_rarity) = (
            _beside(records, field, roster.block, team, rarity) for field in ("coauthor", "coauthor_initial")
        )
        # The mentions' own people are nobody's co-authors, and share one spare column.
        own, marks = np.full(len(roster), people.shape[1] - 1), people.sign()
        # On a long author list all have met all, which leads nowhere.
        small = sparse.diags_array((np.diff(people.indptr) <= CLOSEST).astype(np.float32)) @ people
        ties = sparse.csr_array(marks.T @ small)
        ties = sparse.csr_array(ties - sparse.diags_array(ties.diagonal()))
        is_last = ((records["position"] + 1 == records["authors"]) & (records["authors"] > 1)).fill_null(False)
        papers = np.bincount(marks.indices, minlength=marks.shape[1])
        return cls(own, is_last.to_numpy(), people, initials, initial_rarity, papers, weight, closest(ties))


def about_people(records: pl.DataFrame, person: Ints) -> pl.DataFrame:
    """For people numbered from 0: the commonest `org` of each, and some of the titles of those who have several."""
    rows = records.select(ABOUT).with_columns(person=person).with_row_index()
    orgs = rows.drop_nulls("org").group_by("person", "org").agg(pl.len(), pl.min("index"))
    orgs = orgs.sort("len", "index", descending=[True, False]).unique("person", keep="first")
    several = rows.filter(np.bincount(person)[person] > 1)
    titles = several.group_by("person").agg(pl.col("title").head(_TITLES)).with_columns(pl.col("title").list.join(" "))
    people = pl.DataFrame({"person": np.arange(person.max(initial=-1) + 1, dtype=person.dtype)})
    for facts in (orgs, titles):
        people = people.join(facts, on="person", how="left", maintain_order="left")
    return people.select(ABOUT)


def _beside(
    records: pl.DataFrame, field: str, block: Ints, team: Floats, rarity: Rarity
) -> tuple[sparse.csr_array, Floats]:
    lists, terms = term_lists(records, field)
    row, (_, place) = np.repeat(np.arange(len(lists)), np.diff(lists.starts)), in_alphabetical_order(terms)
    _, first, column = np.unique(block[row] << 32 | place[lists.terms], return_index=True, return_inverse=True)
    weight = rarity.weights(terms, FIELDS[FIELD_INDEX[field]]).to_numpy()[lists.terms[first]]
    held = sparse.csr_array((team[row].astype(np.float32), column, lists.starts), (len(lists), len(first) + 1))
    return held, np.append(weight * _AS_RESOLVED, np.float32(0))


def weights(ties: sparse.csr_array) -> Floats:
    """One who writes with everybody says little about any of them."""
    return (1 / np.log(np.diff(ties.indptr) + 3)).astype(np.float32)


def closest(ties: sparse.csr_array) -> sparse.csr_array:
    """As shares of each person's."""
    kept = heaviest(ties, CLOSEST)
    return sparse.diags_array(1 / np.maximum(kept.sum(axis=1), 1)) @ kept
