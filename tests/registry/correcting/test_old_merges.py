from and_pipeline.registry import Correction
from and_pipeline.registry.correcting.old_merges import mend_merges


def merge_as_before(registry, keeper, other):
    moved = registry.placements(profile_id=[other])["mention_id"]
    registry.correct(Correction("merge", profiles=[keeper, other]))
    with registry.writing("a test") as database:
        statement = "UPDATE mentions SET confidence = 1, basis = 'correction' WHERE mention_id = ?"
        database.executemany(statement, zip(moved))


def test_merged_mentions_are_as_they_were_unless_somebody_named_them(registry):
    with registry.writing("a test") as database:
        database.execute("UPDATE mentions SET confidence = 0.7, basis = 'model'")
    start = registry.placements()
    registry.correct(Correction("assign", ["b0-0"], ["B"]))
    merge_as_before(registry, "A", "B")
    registry.correct(Correction("assign", ["b1-0"], ["A"]), Correction("exclude", ["b2-0"]))
    merge_as_before(registry, "C", "A")
    with registry.writing("a test") as database:
        mend_merges(database)

    def changed():
        rows = registry.placements().join(start, on=["mention_id", "confidence", "basis"], how="anti")
        return dict(rows["mention_id", "basis"].rows())

    assert changed() == {"b0-0": "correction", "b1-0": "correction", "b2-0": "excluded"}
    for _ in range(3):
        registry.undo()
    assert changed() == {"b0-0": "correction"}
