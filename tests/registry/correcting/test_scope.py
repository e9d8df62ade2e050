import pytest

from and_pipeline.registry import Correction, open_registry
from and_pipeline.registry.correcting.claims import bars, corrected_mentions
from and_pipeline.registry.correcting.log import ANSWER_NOTES
from tests.registry.library import EAGER, ORCIDS, WARY, add_staff, ids, mentions_of, paper, table, update


@pytest.fixture
def modelled(tmp_path):
    """Five papers that the model has put into one profile."""
    update(tmp_path / "registry", [paper(f"a{n}") for n in range(5)], EAGER)
    return open_registry(tmp_path / "registry")


def held(registry):
    with registry.reading() as database:
        return set(corrected_mentions(database).filter("held")["mention_id"])


def barred(registry):
    with registry.reading() as database:
        named = dict(database.execute("SELECT number, mention_id FROM mentions"))
        return {(named[number], profile) for number, profile in bars(corrected_mentions(database)).iter_rows()}


def test_a_created_profile_gains_the_rest_and_the_old_id_follows(modelled):
    old = ids(modelled.folder)["a0-0"]
    (entry,) = modelled.correct(Correction("create", mentions_of("a", 0, 1)))
    assert (held(modelled), barred(modelled)) == ({"a0-0", "a1-0"}, set())
    update(modelled.folder, recluster=True)
    assert {ids(modelled.folder)[each] for each in mentions_of("a")} == {entry.result} == {modelled.current_id(old)}


def test_a_create_that_was_stored_with_the_rest_still_parts_them(modelled):
    modelled.correct(Correction("create", mentions_of("a", 0, 1), note=ANSWER_NOTES[False]))
    with modelled.writing("a test") as database:
        database.execute("UPDATE corrections SET note = NULL")
    update(modelled.folder, None, EAGER, recluster=True)
    assert ids(modelled.folder)["a0-0"] != ids(modelled.folder)["a4-0"]


def test_answers_hold_no_more_than_what_says_who_the_person_is(modelled):
    own = ids(modelled.folder)["a0-0"]
    modelled.correct(Correction("reject", ["a4-0"], [own]))
    assert len(held(modelled)) == 3
    modelled.undo()
    modelled.correct(Correction("assign", ["a1-0"], [own], is_answer=True), Correction("reject", ["a4-0"], [own]))
    assert held(modelled) == {"a1-0"}
    update(modelled.folder, None, EAGER, recluster=True)
    assert [ids(modelled.folder)[each] == own for each in mentions_of("a")] == [True, True, True, True, False]


def test_a_mention_rejected_from_afar_stays_free_but_never_comes_in(tmp_path):
    folder = tmp_path / "registry"
    update(folder, [paper(f"a{n}", orcid=ORCIDS[n >= 3]) for n in range(5)])
    registry, own = open_registry(folder), ids(folder)["a0-0"]
    before = registry.placements()
    registry.correct(Correction("reject", ["a4-0"], [own]))
    assert registry.placements().equals(before)
    assert not held(registry) & {"a3-0", "a4-0"}
    for _ in range(2):
        update(folder, [paper("a9")], EAGER | {"evidence.orcid": False}, recluster=True)
        assert ids(folder)["a0-0"] == own != ids(folder)["a4-0"]
        assert barred(registry) == {("a4-0", own)}


def test_someone_on_the_staff_list_can_reject_every_paper(tmp_path):
    folder = tmp_path / "registry"
    update(folder, [paper(f"a{n}", orcid=ORCIDS[0]) for n in range(5)])
    add_staff(folder, f"s1,Mara Telvane,{ORCIDS[0]},Polar Institute,")
    registry = open_registry(folder)
    registry.correct(Correction("reject", mentions_of("a"), ["s1"]))
    for _ in range(2):
        assert barred(registry) == {(each, "s1") for each in mentions_of("a")}
        update(folder, None, EAGER, recluster=True)
        assert "s1" not in ids(folder).values()


@pytest.mark.parametrize(
    ("correction", "expected"),
    [
        (Correction("merge", profiles=["A", "B"]), set()),
        (Correction("assign", ["a0-0"], ["B"]), set()),
        (Correction("exclude", ["a0-0"]), {("a0-0", "A")}),
        (Correction("reject", ["a0-0", "b0-0"], ["A"]), {("a0-0", "A"), ("b0-0", "A")}),
        (Correction("separate", ["a0-0"]), {("a0-0", "A"), *((f"a{n}-0", "telvane_mara-1") for n in (1, 2, 3, 4))}),
        (Correction("apart", profiles=["A", "B"]), {(f"{a}{n}-0", b) for a, b in ("aB", "bA") for n in range(5)}),
    ],
)
def test_the_bars_are_all_that_corrections_keep_out_of_a_profile(registry, correction, expected):
    registry.correct(correction)
    assert barred(registry) == expected
    registry.undo()
    assert barred(registry) == set()


def test_a_bar_outlasts_an_assignment_elsewhere_and_follows_a_merge(registry):
    registry.correct(
        Correction("reject", ["a0-0"], ["A"]),
        Correction("assign", ["a0-0"], ["B"]),
        Correction("merge", profiles=["C", "A"]),
    )
    assert barred(registry) == {("a0-0", "C")}


def test_a_merge_checks_no_mention_and_lasts_all_the_same(tmp_path):
    folder = tmp_path / "registry"
    update(folder, [paper(f"{who}{n}") for who in "ab" for n in range(3)], WARY)
    registry, before = open_registry(folder), table(folder, "mentions")["confidence"]
    pair = [ids(folder)[each] for each in ("a0-0", "b0-0")]
    registry.correct(Correction("merge", profiles=pair))
    registry.export()
    assert table(folder, "mentions")["confidence"].equals(before)
    update(folder, [paper("c0")], WARY, recluster=True)
    assert ids(folder)["a0-0"] == ids(folder)["b0-0"] == pair[0]
    assert registry.placements(profile_id=pair)["basis"].unique().to_list() == ["model"]


@pytest.mark.parametrize("order", [1, -1])
def test_an_excluded_mention_that_is_merged_is_no_longer_excluded(registry, order):
    registry.correct(Correction("exclude", ["a0-0"]))
    before = registry.placements()
    registry.correct(Correction("merge", profiles=["B", ids(registry.folder)["a0-0"]][::order]))
    assert registry.placements(mention_id=["a0-0"])["confidence", "basis"].rows() == [(1, "correction")]
    registry.undo()
    assert registry.placements().equals(before)
