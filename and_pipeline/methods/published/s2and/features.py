"""The features of the paper's Table III that a record allows: all but references, language and journal."""

import numpy as np
import polars as pl
from rapidfuzz.distance import JaroWinkler, LCSseq, Levenshtein, Prefix

from and_pipeline.methods.published.shared.comparers import Comparer, combined, cosine, equal, gap, jaccard, spelling
from and_pipeline.methods.published.shared.language import Language
from and_pipeline.methods.published.shared.terms import content_words, letter_grams, word_grams

# The nameless model does without every feature that starts so.
NAME_MARK = "name_"
_RISING = ("equal", "jaccard", "similarity", "cosine", "rarity")


def direction(feature: str) -> int:
    """1 if more of the feature may only raise a pair's score, -1 if only lower it."""
    return -1 if feature == "year_gap" else int(feature.endswith(_RISING))


def comparers(records: pl.DataFrame, language: Language) -> dict[str, Comparer]:
    coauthors, email = records["coauthors"], records["email"].str.to_lowercase()
    titles = content_words(records["title"])
    names = _spellings(records) | _name_counts(records, language)
    return {NAME_MARK + name: comparer for name, comparer in names.items()} | {
        "affiliation_jaccard": jaccard(word_grams(content_words(records["org"]), 3)),
        "email_prefix_equal": equal(email.str.extract(r"^(.*)@")),
        "email_suffix_equal": equal(email.str.extract(r"@(.*)$")),
        "coauthor_key_jaccard": jaccard(word_grams(coauthors.list.eval(pl.element().str.extract(r"^\S* ?\S?", 0)))),
        "coauthor_name_jaccard": jaccard(word_grams(coauthors)),
        "coauthor_letter_jaccard": jaccard(letter_grams(coauthors.list.join(" "), 2, 4)),
        "venue_jaccard": jaccard(letter_grams(records["venue"], 2, 4)),
        "year_gap": gap(records["year"]),
        "title_word_jaccard": jaccard(word_grams(titles, 3)),
        "title_letter_jaccard": jaccard(letter_grams(titles.list.join(" "), 2, 4)),
        "position_gap": gap(records["position"]),
        "abstracts": combined(records["abstract"].is_not_null(), np.add),
        "embedding_cosine": cosine(language.paper_vectors(records)),
    }


def _spellings(records: pl.DataFrame) -> dict[str, Comparer]:
    first = records["given_key"]
    # A form reads "family,first middle ...", then any other readings and a suffix.
    middle = records["form"].str.extract(r"^[^,]*,[^ |;]* ([^|;]*)")
    return {
        "first_equal": equal(first),
        "first_spelled_out": combined(first.str.len_chars() > 1, np.add),
        "first_prefix_similarity": spelling(first, Prefix.normalized_similarity),
        "first_levenshtein_similarity": spelling(first, Levenshtein.normalized_similarity),
        "first_subsequence_similarity": spelling(first, LCSseq.normalized_similarity),
        "first_jaro_winkler_similarity": spelling(first, JaroWinkler.normalized_similarity),
        "middle_initial_jaccard": jaccard(word_grams(middle.str.extract_all(r"\b\w"))),
        "middle_equal": equal(middle),
        "middle_missing": combined(middle.is_null(), np.add),
        "middle_spelled_out": combined(middle.str.contains(r"\w\w").fill_null(False), np.add),
    }


def _name_counts(records: pl.DataFrame, language: Language) -> dict[str, Comparer]:
    """As rarity, which falls as a count rises: the paper's smaller count is the larger rarity here."""
    rarity, given = language.rarity, records["given_key"].fill_null("")
    last = rarity.of_terms(records["family_key"].fill_null(""), "family")
    first, initial = rarity.of_terms(given, "given"), rarity.of_terms(given.str.slice(0, 1), "given")
    counts = {"first": first, "full": first + last, "last": last, "initial_last": initial + last}
    return {f"{name}_max_rarity": combined(values, np.maximum) for name, values in counts.items()} | {
        f"{name}_min_rarity": combined(counts[name], np.minimum) for name in ("first", "full")
    }
