import polars as pl
import pytest

from and_pipeline.results.scores.coverage import coverage

ANSWER = pl.DataFrame(
    [
        ("Wei Li", "x", "a"),
        ("Ada Quill", "q", "c"),
        ("Ben Roe", "r", None),
        ("Li, Wei", "y", None),
        ("Ada Quill", "q", "d"),
        ("Wei Li", "x", "a"),
        ("A. Quill", "q", "d"),
        ("Ben Roe", "s", None),
    ],
    ["name", "profile_id", "author_id"],
    orient="row",
)


@pytest.mark.parametrize("at_once", [None, 2])
def test_the_labels_namesakes_and_those_of_the_answer_are_counted_apart(at_once):
    lacking = pl.DataFrame({"author_id": "e"})
    labelled = pl.concat([ANSWER.drop_nulls("author_id"), lacking], how="diagonal")
    assert coverage(ANSWER.lazy(), labelled, at_once) == {
        "mentions": 8,
        "labelled": 5,
        "people": 3,
        "namesakes": 2,
        "namesake_mentions": 3,
        "under_shared_names": 5,
        "labelled_under_shared_names": 2,
    }
