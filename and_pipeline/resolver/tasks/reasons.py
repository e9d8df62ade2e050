"""A few words per decision that a librarian can check against the papers."""

import numpy as np
import polars as pl

from and_pipeline.names.parsing.table import as_person
from and_pipeline.resolver.collection import ReadRecords
from and_pipeline.resolver.evidence.arrays import Bools, Features, Floats, Ints
from and_pipeline.resolver.part import first_of
from and_pipeline.resolver.roster import NONE
from and_pipeline.resolver.together import Together

_NAMED_COAUTHORS = 3
CLOSE_PAPER = 0.5
_DISTANT_YEARS = 5
# The cosine from which a mention is called like a profile, and below which it is called unlike it.
_ALIKE = {"org": (0.4, "similar organisation"), "venue": (1e-6, "same venue"), "subject": (0.5, "similar topic")}
_UNLIKE = {
    "coauthor_initial": (1e-6, "no co-author in common"),
    "org": (0.15, "different organisation"),
    "venue": (1e-6, "no other paper in this venue"),
    "subject": (0.35, "different topic"),
}


def reasons_for(together: Together, read: ReadRecords, mention: Ints, profile: Ints) -> pl.DataFrame:
    """`place` and `reasons`: why each of these mentions fits its settled profile."""
    roster, told = together.roster, [pl.DataFrame(schema={"place": pl.Int64, "reasons": pl.List(pl.String)})]
    wanted = np.full(len(roster), NONE)
    wanted[mention] = profile
    for part in together.parts:
        settled, asked = roster.settled[part.rows], np.flatnonzero(wanted[part.rows] != NONE)
        if not len(asked):
            continue
        labels = first_of(np.where(settled == NONE, -2 - np.arange(len(settled)), settled))
        head = np.zeros(settled.max() + 1, np.int64)
        head[settled[settled != NONE]] = labels[settled != NONE]
        pairs = part.compare(labels, asked, head[wanted[part.rows[asked]]])
        features, place = pairs.features, part.rows[pairs.left]
        found = likenesses(features)
        direct = features["link_best"] >= CLOSE_PAPER
        found["close to a paper of the profile"] = direct
        fellows = roster.links[place].tocoo()
        fits_too = (fellows.data >= CLOSE_PAPER) & (wanted[fellows.col] == wanted[place][fellows.row])
        found["close to other new papers that fit it"] = ~direct & (np.bincount(fellows.row, fits_too, len(place)) > 0)
        found["the only profile of this name"] = features["profile_given_count"] == 1
        coauthors = _shared_coauthors(read, place, wanted[place], roster.settled)
        told.append(pl.DataFrame({"place": place, "reasons": as_lists(coauthors, *where_true(found))}))
    return pl.concat(told)


def reasons_against(features: Features) -> pl.Series:
    """Why each group (the left side) may not belong in its profile."""
    found = differences(features, features["year_before"], features["year_after"])
    found["close to no other paper of the profile"] = (features["link_best"] < CLOSE_PAPER) & (
        features["size_min"] == 1
    )
    found["in a group of papers apart from the profile's largest"] = features["size_min"] > 1
    return as_lists(*where_true(found))


def likenesses(features: Features) -> dict[str, Bools]:
    return {text: features[f"{field}_cosine"] >= bar for field, (bar, text) in _ALIKE.items()}


def differences(features: Features, years_before: Floats, years_after: Floats) -> dict[str, Bools]:
    return {text: features[f"{field}_cosine"] < bar for field, (bar, text) in _UNLIKE.items()} | {
        "years before the other papers": years_before >= _DISTANT_YEARS,
        "years after the other papers": years_after >= _DISTANT_YEARS,
    }


def where_true(found: dict[str, Bools]) -> list[pl.Series]:
    return [
        pl.Series([None, text], dtype=pl.String).gather(applies.astype(np.uint32)) for text, applies in found.items()
    ]


def as_lists(*reasons: pl.Series) -> pl.Series:
    columns = pl.DataFrame({str(number): column for number, column in enumerate(reasons)})
    return columns.select(pl.concat_list(pl.all()).list.drop_nulls()).to_series()


def _shared_coauthors(read: ReadRecords, mention: Ints, profile: Ints, settled: Ints) -> pl.Series:
    members = np.flatnonzero(np.isin(settled, profile))
    known = read(members).select("coauthors", profile=settled[members]).explode("coauthors")
    pairs = read(mention).select("coauthors", profile=profile).with_row_index()
    return named_coauthors(pairs, known)


def named_coauthors(pairs: pl.DataFrame, known: pl.DataFrame) -> pl.Series:
    """`pairs` has an `index`, a list of `coauthors` and a `profile`; `known` has a row per co-author of a profile."""
    shared = pairs.explode("coauthors").join(known.group_by(pl.all()).len(), on=["profile", "coauthors"])
    name = as_person(pl.col("coauthors")).head(_NAMED_COAUTHORS)
    named = shared.sort("len", "coauthors", descending=[True, False]).group_by("index").agg(name)
    named = pairs.select("index").join(named, on="index", how="left", maintain_order="left")
    return named.select("shared co-authors: " + pl.col("coauthors").list.join(", ")).to_series()
