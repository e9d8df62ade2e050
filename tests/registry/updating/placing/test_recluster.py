import polars as pl
import pytest

from and_pipeline.registry import Correction, open_registry
from tests.registry.library import EAGER, ORCIDS, ids, mentions_of, paper, people, three_namesakes, update

NO_ORCID = {"evidence.orcid": False}


def test_ids_follow_their_majority_and_none_is_used_twice(tmp_path):
    folder, papers = tmp_path / "registry", [paper(f"a{n}", orcid=ORCIDS[n >= 3]) for n in range(5)]
    update(folder, papers)
    large, small = ids(folder)["a0-0"], ids(folder)["a4-0"]

    update(folder, None, EAGER | NO_ORCID, recluster=True)
    assert {ids(folder)[mention] for mention in mentions_of("a")} == {large}
    assert (small, large) in pl.read_csv(folder / "redirects.csv").rows()
    assert ("a4-0", small, large) in pl.read_csv(folder / "changes.csv").drop("time").rows()

    update(folder, recluster=True)
    assert ids(folder)["a0-0"] == large
    assert ids(folder)["a4-0"] not in (large, small)


def test_reclustering_twice_changes_nothing(tmp_path):
    update(tmp_path / "registry", three_namesakes(), recluster=True)
    assert update(tmp_path / "registry", recluster=True).facts["moved"] == 0


def test_a_librarys_profiles_stay(folder):
    before = ids(folder)
    update(folder, None, EAGER, recluster=True)
    assert all(ids(folder)[mention] == before[mention] for person in "abc" for mention in mentions_of(person))


@pytest.mark.parametrize("settings", [{}, EAGER])
def test_corrections_outrank_the_model_and_orcid_through_updates_and_reclustering(tmp_path, settings):
    folder = tmp_path / "registry"
    papers = [paper(f"{who}{n}", orcid=ORCIDS[who == "b"]) for who in "ab" for n in range(6)]
    update(folder, [*papers, paper("c0", "Ugo Farrante"), paper("c1"), paper("c2")])
    registry, start = open_registry(folder), ids(folder)
    registry.correct(
        Correction("merge", profiles=[start["a0-0"], start["b0-0"], start["c0-0"]]),
        Correction("separate", ["a0-0"]),
        Correction("exclude", ["a1-0"]),
        Correction("create", ["b0-0", "c1-0"]),
    )
    corrected = {mention: profile for mention, profile in ids(folder).items() if mention.endswith("-0")}
    del corrected["a1-0"], corrected["c2-0"]
    for source, recluster in (([paper("a7", orcid=ORCIDS[0]), paper("a8")], False), (None, True), (papers, True)):
        update(folder, source, settings, recluster=recluster)
        now = ids(folder)
        assert corrected.items() <= now.items()
        assert now["a1-0"] != now["a7-0"] == start["a0-0"]

    for _ in range(4):
        registry.undo()
    assert all(ids(folder)[mention] == start[mention] for mention in [*mentions_of("a"), *mentions_of("b"), "c0-0"])


def test_an_excluded_mention_may_find_another_profile_but_not_its_old_one(folder):
    registry = open_registry(folder)
    registry.correct(Correction("exclude", ["a0-0"]))
    update(folder, None, EAGER, recluster=True)
    assert ids(folder)["a0-0"] in ("B", "C")
    registry.undo()
    assert frozenset(mentions_of("a")) in people(ids(folder))


def test_a_redirect_follows_its_papers_when_they_part_again(tmp_path):
    folder = tmp_path / "registry"
    update(folder, [paper(f"a{n}", orcid=ORCIDS[n >= 3]) for n in range(5)])
    registry, small = open_registry(folder), ids(folder)["a4-0"]
    for settings in (EAGER | NO_ORCID, {}, EAGER | NO_ORCID):
        update(folder, None, settings, recluster=True)
        assert dict(pl.read_csv(folder / "redirects.csv").rows())[small] == ids(folder)["a4-0"]
    registry.correct(Correction("separate", ["a3-0", "a4-0"]))
    assert registry.current_id(small) == ids(folder)["a4-0"] != ids(folder)["a0-0"]


def test_profiles_that_are_apart_stay_so_and_are_labels(command, tmp_path):
    folder = tmp_path / "registry"
    update(folder, [paper(f"a{n}", orcid=ORCIDS[n >= 3]) for n in range(5)])
    before = ids(folder)
    pair = before["a0-0"], before["a4-0"]
    assert command("correct", "apart", *pair, "--registry", folder)[0] == 0
    update(folder, None, EAGER | NO_ORCID, recluster=True)
    assert ids(folder) == before
    assert "contradicts correction 1 (apart" in command("correct", "merge", *pair, "--registry", folder)[1]
    assert "correction 1 (apart" in command("explain", *pair, "--registry", folder)[1]
    open_registry(folder).export_labels(tmp_path / "labels.parquet")
    assert pl.read_parquet(tmp_path / "labels.parquet")["author_id"].drop_nulls().to_list() == list(pair)
    command("correct", "undo", "--registry", folder)
    update(folder, None, EAGER | NO_ORCID, recluster=True)
    assert ids(folder)["a4-0"] == pair[0]


def test_an_id_does_not_follow_its_majority_to_another_person(tmp_path):
    folder = tmp_path / "registry"
    update(folder, [paper("a0"), *(paper(f"b{n}", "M. Telvane") for n in range(3))], EAGER)
    update(folder, [paper("b3", "Milo Telvane")])
    maras = ids(folder)["a0-0"]
    assert ids(folder)["b0-0"] == maras != ids(folder)["b3-0"]
    update(folder, recluster=True)
    assert ids(folder)["b0-0"] == ids(folder)["b3-0"] != ids(folder)["a0-0"] == maras


def test_a_mention_that_is_excluded_later_still_stays_away_from_what_was_parted_from_it(tmp_path):
    folder = tmp_path / "registry"
    update(folder, [paper("a0"), paper("a1")], EAGER)
    registry, first = open_registry(folder), ids(folder)["a0-0"]
    registry.correct(Correction("separate", ["a1-0"]))
    update(folder, [paper("a2", author_id=first)], author_ids=True)
    registry.correct(Correction("exclude", ["a0-0"]))
    update(folder, None, EAGER, recluster=True)
    assert len({ids(folder)[mention] for mention in mentions_of("a", 0, 1, 2)}) == 3
