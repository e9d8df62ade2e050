"""A booster's score as reasons for and against, each with its SHAP weight and the evidence itself."""

from collections import defaultdict
from dataclasses import dataclass

import polars as pl
from scipy.special import expit

from and_pipeline.resolver.evidence.arrays import Features
from and_pipeline.resolver.evidence.text.rarity import Rarity
from and_pipeline.resolver.models.boosters import Booster
from and_pipeline.resolver.scoring import silence
from and_pipeline.results.explain.coauthors import AuthorsOf
from and_pipeline.results.explain.feature_groups import THEMES, Theme, theme_of
from and_pipeline.results.explain.terms import shared_terms

NEGLIGIBLE = 0.1


@dataclass(frozen=True)
class Reason:
    heading: str
    weight: float | None
    """In log-odds; above zero it speaks for one person. None where the model was not asked."""
    evidence: str
    terms: list[str]
    field: str | None
    """That the terms are from."""
    differ: bool
    """Whether both sides have terms of this kind, and are not alike in them."""


@dataclass(frozen=True)
class Weighing:
    """The weights and `start` add up to the log-odds of `score`."""

    score: float | None
    start: float | None
    reasons: list[Reason]


def weigh(
    booster: Booster,
    features: Features | None,
    left: pl.DataFrame,
    right: pl.DataFrame,
    rarity: Rarity,
    authors_of: AuthorsOf | None = None,
) -> Weighing:
    """For the records of the two sides. Without features, only what they share is told."""
    if features is None:
        shared = [_reason(theme, None, left, right, rarity, authors_of) for theme in THEMES]
        return Weighing(None, None, [reason for reason in shared if reason.terms])
    *values, start = booster.contributions(features)[0].tolist()
    weights: dict[Theme, float] = defaultdict(float)
    for feature, value in zip(booster.features, values, strict=True):
        weights[theme_of(feature)] += value
    weights[theme_of("year_gap")] += float(silence(features)[0])
    reasons = [
        _reason(theme, weight, left, right, rarity, authors_of)
        for theme, weight in sorted(weights.items(), key=lambda item: -item[1])
    ]
    return Weighing(float(expit(start + sum(weights.values()))), start, reasons)


def _reason(
    theme: Theme,
    weight: float | None,
    left: pl.DataFrame,
    right: pl.DataFrame,
    rarity: Rarity,
    authors_of: AuthorsOf | None,
) -> Reason:
    terms, field, is_comparable, is_commonplace = shared_terms(left, right, theme.fields, rarity, authors_of)
    if "year" in theme.prefixes:
        evidence = f"{years_of(left)} and {years_of(right)}"
    elif not is_comparable:
        evidence = "missing on at least one side" if theme.fields else theme.measures
    elif terms:
        evidence = ("both have " if (weight or 0) > -NEGLIGIBLE else "they share only ") + "; ".join(terms)
    else:
        evidence = "related, with no telling term in common" if (weight or 0) > 0 else "nothing telling in common"
    return Reason(theme.heading, weight, evidence, terms, field, is_comparable and not (terms or is_commonplace))


def years_of(records: pl.DataFrame) -> str:
    first, last = records.select(first=pl.col("year").min(), last=pl.col("year").max()).row(0)
    return "no year" if first is None else f"{first}" if first == last else f"{first}–{last}"
