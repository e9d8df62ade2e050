import polars as pl
import pytest

from and_pipeline.registry import Correction, open_registry
from and_pipeline.registry.correcting.log import ANSWER_NOTES
from tests.registry.library import mentions_of, paper, people, update


def labelled(registry):
    """Each person's labelled papers, as one text."""
    count = registry.export_labels(file := registry.folder.with_name("labels.parquet"))
    rows = pl.read_parquet(file).drop_nulls("author_id")
    assert len(rows) == count
    return {" ".join(sorted(papers)) for papers in people(dict(rows.select("paper_id", "author_id").rows()))}


def merge(*profiles):
    return Correction("merge", profiles=profiles)


def apart(*profiles):
    return Correction("apart", profiles=profiles)


@pytest.mark.parametrize(
    ("corrections", "expected"),
    [
        ([], set()),
        ([merge("A", "B")], {"a0 b0"}),
        ([merge("A", "B"), merge("A", "C")], {"a0 b0 c0"}),
        ([apart("A", "B", "C")], {"a0", "b0", "c0"}),
        ([merge("A", "B"), apart("A", "C")], {"a0 b0", "c0"}),
        ([Correction("assign", mentions_of("a", 3, 4), ["B"])], {"a3 a4 b0"}),
        ([Correction("assign", mentions_of("a", 3, 4), ["A"], note=ANSWER_NOTES[True])], {"a0 a3"}),
        ([Correction("separate", mentions_of("a", 0, 1))], {"a0 a1", "a2"}),
        ([Correction("create", mentions_of("a"))], {"a0 a1 a2 a3 a4"}),
        ([Correction("exclude", mentions_of("a", 0, 1))], {"a0", "a2"}),
        ([Correction("create", mentions_of("a", 0, 1))], {"a0 a1"}),
        ([Correction("reject", ["b3-0"], ["A"])], {"a0", "b3"}),
        ([Correction("assign", ["a3-0"], ["A"], is_answer=True), Correction("reject", ["a1-0"], ["A"])], {"a1", "a3"}),
        ([Correction("rename", profiles=["A"], name="Mara Oskaly")], set()),
        # What is taken out of a merged profile does not stand for it.
        ([merge("A", "B"), Correction("exclude", ["a0-0"])], {"a1 b0", "a0"}),
        # Nobody has said that C is not A, nor that A is not B.
        ([merge("A", "B"), Correction("create", mentions_of("c"))], {"c0 c1 c2 c3 c4"}),
        ([apart("A", "C"), apart("B", "C")], {"a0", "c0"}),
    ],
)
def test_only_what_was_decided_is_a_label(registry, corrections, expected):
    registry.correct(*corrections)
    assert labelled(registry) == expected


def test_the_other_papers_of_a_merged_profile_come_without_labels_and_an_undone_merge_says_nothing(registry):
    registry.correct(merge("A", "B"))
    registry.export_labels(file := registry.folder.with_name("labels.parquet"))
    assert pl.read_parquet(file).filter(name="Mara Telvane")["author_id"].null_count() == 8
    registry.undo()
    assert labelled(registry) == set()


@pytest.mark.parametrize(("name", "expected"), [("Mara Telvanne", {"a0 a1"}), ("Nils Ostrava", {"a0 a1", "b0 b1"})])
def test_two_merges_are_two_people_only_under_plainly_different_names(tmp_path, name, expected):
    papers = [paper(key, name if key[0] == "b" else "Mara Telvane", author_id=key) for key in ("a0", "a1", "b0", "b1")]
    update(tmp_path / "registry", papers, author_ids=True)
    registry = open_registry(tmp_path / "registry")
    registry.correct(merge("a0", "a1"), merge("b0", "b1"))
    assert labelled(registry) == expected
