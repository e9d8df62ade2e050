"""The rules that decide before the model is asked."""

from collections.abc import Callable
from itertools import product

import polars as pl

from and_pipeline.names.matching.compare import compare
from and_pipeline.names.matching.name_changes import addresses_across_surnames
from and_pipeline.names.name import from_form
from and_pipeline.store.answer import SOURCE, STAFF

_AreNear = Callable[[str, str], bool] | None
_BY_BASIS = {
    SOURCE: "The input's own author ids placed them, and the model does not overrule those.",
    STAFF: "The staff list placed them, by ORCID, e-mail, or name and affiliation.",
}


def deciding_rules(left: pl.DataFrame, right: pl.DataFrame, are_near: _AreNear = None) -> list[str]:
    """For the records of two mentions, or of two sets of them. `are_near` says which forms are left to the model."""
    bases = {*left["basis"], *right["basis"]} if "basis" in left.columns else set()
    return [*(rule for basis, rule in _BY_BASIS.items() if bases == {basis}), *_by_record(left, right, are_near)]


def _by_record(left: pl.DataFrame, right: pl.DataFrame, are_near: _AreNear) -> list[str]:
    ours, theirs = (set(side["orcid"].drop_nulls()) for side in (left, right))
    if ours & theirs:
        return [f"Both carry the ORCID {min(ours & theirs)}, which makes them one person."]
    rules, near = [], []
    if ours and theirs:
        rules.append(f"The ORCIDs {min(ours)} and {min(theirs)} differ, which keeps them apart.")
    if papers := set(left["paper_id"]) & set(right["paper_id"]):
        rules.append(f"They are two authors of the paper {min(papers)}, which keeps them apart.")
    if not rules and (address := _address_across_surnames(left, right)):
        return [f"Both carry the personal e-mail address {address}, which shows a change of surname."]
    spellings = (
        side.unique("form", keep="first", maintain_order=True).select("name", "form") for side in (left, right)
    )
    for (name, form), (other_name, other_form) in product(*(side.rows() for side in spellings)):
        verdict = compare(from_form(form), from_form(other_form))
        if verdict.compatible:
            continue
        if not (are_near and are_near(form, other_form)):
            return [*rules, f"The names {name} and {other_name} cannot be one person's: {verdict.reason}"]
        near.append(f"The names {name} and {other_name} differ, but are near enough for the evidence to decide.")
    return rules + near[:1]


def _address_across_surnames(left: pl.DataFrame, right: pl.DataFrame) -> str | None:
    found = addresses_across_surnames(pl.concat(side.select("email", "form") for side in (left, right)))
    return min({*found[: len(left)]} & {*found[len(left) :]} - {None}, default=None)
