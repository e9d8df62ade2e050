import polars as pl

from benchmarks.ranges import scores


def test_the_truth_is_the_count_of_the_commonest_label_with_the_unlabelled():
    rows = pl.DataFrame({"profile_id": list("xxxxy"), "author_id": ["a", "a", "b", None, "a"]})
    rows = rows.with_columns(paper_id=pl.int_range(5), position=0)
    profiles = pl.DataFrame(
        {
            "profile_id": list("xy"),
            "papers": [4, 1],
            "confidence": [0.9, 0.5],
            "papers_low": [3, 1],
            "papers_high": [4, 2],
        }
    )
    found = scores(rows.drop("author_id"), profiles, rows.drop("profile_id").drop_nulls())
    assert found["all"] == {"profiles": 2, "exact": 0.5, "covered": 0.5, "below": 0, "above": 0.5, "width": 1}
    assert (found["confidence under .8"]["covered"], len(found)) == (0, 2)
