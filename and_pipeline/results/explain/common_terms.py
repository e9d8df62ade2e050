"""Terms that nearly everything has, so that two papers have nothing in common by sharing one."""

import polars as pl

from and_pipeline.resolver.evidence.text.rarity import Rarity

# In nats: one record in twenty has it, in the model's counts blended with those of the papers at hand.
_EVERYWHERE = 3.0
# A country or a large city is less surprising than this. So is a large university, which does tell something.
WIDESPREAD_PLACE = 4.5
_INSTITUTION = r"\b(?:univ|inst|acad|coll|hosp|polytech)"
_DIVISION = r"^(?:dep|fac|div|sch)"
_FILLERS = ["the", "of", "and", "for", "at", "in", "de"]
# Indexers put these on every paper that they apply to, whatever it is about: MeSH's check tags and Emtree's.
_CHECK_TAGS = """
humans, animals, male, female, pregnancy, infant newborn, infant, child preschool, child, adolescent, young adult,
adult, middle aged, aged, aged and over, mice, rats, rabbits, dogs, cats, cattle, horses, sheep, swine, guinea pigs,
cricetinae, chick embryo, history ancient, history medieval, history th century, history st century,
human, nonhuman, animal, mouse, rat, newborn, preschool child, school child, very elderly, normal human,
human cell, human tissue, human experiment, animal cell, animal tissue, animal experiment, animal model,
article, review, letter, note, editorial, conference paper, priority journal, journal article, controlled study,
clinical article, major clinical study, case report, comparative study, unclassified drug
"""
CHECK_TAGS = [tag.strip() for tag in _CHECK_TAGS.split(",")]


def is_commonplace(terms: pl.Series, field: str, rarity: Rarity) -> pl.Series:
    """For terms of one of the evidence's fields: in lower case, and letters only."""
    if field not in ("keyword", "venue", "org_part"):
        return terms.is_in(_FILLERS)
    surprise = rarity.of_terms(terms, field)
    if field == "org_part":
        is_named = terms.str.contains(_INSTITUTION) & terms.str.contains(" ") & ~terms.str.contains(_DIVISION)
        return (surprise < WIDESPREAD_PLACE) & ~is_named | (surprise < _EVERYWHERE)
    return (surprise < _EVERYWHERE) | terms.is_in(CHECK_TAGS if field == "keyword" else [])
