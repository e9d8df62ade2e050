"""Resolve a collection with Splink, which learns from it without labels: a row per mention and threshold.

    .venv-splink/bin/python -m benchmarks.peers.splink_model PAPERS.parquet OUT.parquet [WEIGHT...]

The steps are those of its manual. Comparisons, blocking rules and the threshold were chosen on train collections.
"""

import sys

import duckdb
import splink.comparison_level_library as levels
import splink.comparison_library as library
from splink import DuckDBAPI, Linker, SettingsCreator

from benchmarks.peers import THREADS
from benchmarks.peers.splink_input import make_records

# The least sum of split and merged on wos-liver-aging, openreview, scopus-forensic-chemistry and -latam-engineering.
WEIGHT = 0.0

_ABBREVIATED = "(given_l is null or given_r is null)"
_INITIALS_FIT = "(starts_with(initials_l, initials_r) or starts_with(initials_r, initials_l))"
_MIDDLE_LEFT_OUT = "first_l = first_r and least(len(given_l), len(given_r)) <= len(first_l) + 2"


def _sharing(*columns: str) -> str:
    """A blocking rule. Two authors of one paper share all but the name, and are never one person."""
    return " and ".join([*(f"l.{column} = r.{column}" for column in columns), "l.paper_id != r.paper_id"])


def _fixed(level: levels.CustomLevel, m: float) -> levels.CustomLevel:
    """Left free to let names differ, EM finds laboratories rather than people. The manual's cure is to fix m."""
    return level.configure(m_probability=m, fix_m_probability=True)


def _comparisons() -> list[library.CustomComparison]:
    family = [
        levels.NullLevel("family"),
        _fixed(levels.ExactMatchLevel("family", term_frequency_adjustments=True), 0.98),
        _fixed(levels.Or(levels.ExactMatchLevel("stem"), levels.JaroWinklerLevel("family", 0.94)), 0.019),
        _fixed(levels.ElseLevel(), 0.001),
    ]
    given = [
        levels.NullLevel("initials"),
        levels.ExactMatchLevel("given", term_frequency_adjustments=True),
        levels.CustomLevel(f"{_MIDDLE_LEFT_OUT} and {_INITIALS_FIT}"),
        levels.CustomLevel(f"{_ABBREVIATED} and initials_l = initials_r and len(initials_l) > 1"),
        levels.CustomLevel(f"{_ABBREVIATED} and initials_l = initials_r"),
        levels.CustomLevel(f"{_ABBREVIATED} and {_INITIALS_FIT}"),
        _fixed(levels.JaroWinklerLevel("given", 0.92), 0.003),
        _fixed(levels.ElseLevel(), 0.0005),
    ]
    return [
        library.CustomComparison(family, "family"),
        library.CustomComparison(given, "given"),
        library.ArrayIntersectAtSizes("coauthors", [3, 2, 1]),
        library.ArrayIntersectAtSizes("places", [4, 2, 1]),
        library.ArrayIntersectAtSizes("topics", [3, 1]),
        library.ArrayIntersectAtSizes("cited", [3, 1]),
    ]


def trained(database: duckdb.DuckDBPyConnection, records: str) -> Linker:
    swapped = f"l.family = r.given and l.given = r.family and {_sharing()}"
    rules = [_sharing("family", "initial"), _sharing("stem", "initial"), _sharing("given", "family[:3]"), swapped]
    settings = SettingsCreator(
        "dedupe_only", _comparisons(), blocking_rules_to_generate_predictions=rules, retain_matching_columns=False
    )
    linker = Linker(DuckDBAPI(database).register(records), settings)
    surely = f"{_sharing('family', 'initials')} and list_has_any(l.coauthors, r.coauthors)"
    linker.training.estimate_probability_two_random_records_match([surely], recall=0.5)
    linker.training.estimate_u_using_random_sampling(max_pairs=1e6, seed=1)
    linker.training.estimate_parameters_using_expectation_maximisation(
        _sharing("family"), estimate_without_term_frequencies=True, max_pairs=2e5
    )
    return linker


def main(papers: str, out: str, *thresholds: str) -> None:
    weights = [float(weight) for weight in thresholds] or [WEIGHT]
    database = duckdb.connect(config={"threads": THREADS})
    linker = trained(database, make_records(database, papers))
    pairs = linker.inference.predict(threshold_match_weight=min(weights))
    database.execute("create table answers (paper_id varchar, position bigint, profile_id bigint, weight double)")
    for weight in weights:
        found = linker.clustering.cluster_pairwise_predictions_at_threshold(pairs, threshold_match_weight=weight)
        database.execute(
            f"insert into answers select paper_id, position, cluster_id, {weight} from {found.physical_name}"
        )
    database.table("answers").write_parquet(out)


if __name__ == "__main__":
    main(*sys.argv[1:])
