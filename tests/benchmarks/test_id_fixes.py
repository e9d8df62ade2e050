import polars as pl

from benchmarks.id_fixes import scores


def test_splits_count_by_id_and_merges_by_pair_where_the_labels_can_judge():
    rows = pl.DataFrame({"profile_id": list("xxxyzvv"), "author_id": list("aabacdd")})
    rows = rows.with_columns(paper_id=pl.int_range(7), position=0)
    fixes = [
        ("split", ["x"], 0.9),
        ("split", ["x"], 0.6),
        ("split", ["v"], 0.4),
        ("split", ["y"], 0.9),
        ("merge", ["x", "y", "z", "unlabelled"], 0.5),
    ]
    fixes = pl.DataFrame(fixes, ["action", "author_ids", "probability"], orient="row")
    assert scores(fixes, rows.drop("author_id"), rows.drop("profile_id")) == {
        "split": {"wanted": 1, "proposed": 1, "precision": 1, "recall": 1, "expected": 0.9},
        "merge": {"wanted": 1, "proposed": 3, "precision": 1 / 3, "recall": 1, "expected": 0.5},
    }
