"""The rules that decide before the model is asked."""

from itertools import product

import polars as pl

from and_pipeline.names.compare import compare
from and_pipeline.names.name import from_form
from and_pipeline.store.answer import SOURCE


def deciding_rules(left: pl.DataFrame, right: pl.DataFrame) -> list[str]:
    """For the records of two mentions, or of two sets of them."""
    if "basis" in left.columns and {*left["basis"], *right["basis"]} == {SOURCE}:
        return [
            "The input's own author ids placed them, and the model does not overrule those.",
            *_by_record(left, right),
        ]
    return _by_record(left, right)


def _by_record(left: pl.DataFrame, right: pl.DataFrame) -> list[str]:
    ours, theirs = (set(side["orcid"].drop_nulls()) for side in (left, right))
    if ours & theirs:
        return [f"Both carry the ORCID {min(ours & theirs)}, which makes them one person."]
    rules = []
    if ours and theirs:
        rules.append(f"The ORCIDs {min(ours)} and {min(theirs)} differ, which keeps them apart.")
    if papers := set(left["paper_id"]) & set(right["paper_id"]):
        rules.append(f"They are two authors of the paper {min(papers)}, which keeps them apart.")
    spellings = (
        side.unique("form", keep="first", maintain_order=True).select("name", "form") for side in (left, right)
    )
    for (name, form), (other_name, other_form) in product(*(side.rows() for side in spellings)):
        verdict = compare(from_form(form), from_form(other_form))
        if not verdict.compatible:
            return [*rules, f"The names {name} and {other_name} cannot be one person's: {verdict.reason}"]
    return rules
