"""Profiles that have papers under several names."""

import pytest

from and_pipeline.errors import InputError
from and_pipeline.registry import Correction, StaleViewError
from and_pipeline.review import decisions
from and_pipeline.review.voting.progress import finished_blocks
from tests.review.library import mentions
from tests.review.test_decisions import BLOCK, alone, finish_all, team  # noqa: F401

# ruff: noqa: F811
TWIN, ELIF, CARLA = mentions("t"), ["p0-1", "p1-1"], [f"g{number}-1" for number in range(5)]


def homes(registry, wanted):
    return set(registry.placements(mention_id=wanted)["profile_id"])


def test_a_question_shows_a_profile_whole_and_its_other_papers_can_be_moved(alone, registry):
    registry.correct(Correction("merge", profiles=["twin", "carla"]))
    [asked] = [each for each in alone.review.questions(BLOCK, "ann") if each["key"] == alone.question(TWIN + CARLA)]
    assert [side["papers"] for side in asked["sides"]] == [6, 9]
    before = alone.state["rows"]
    state = alone.edit("exclude", CARLA[-1:])["state"]
    # It stays in sight until the name is opened again.
    assert (state["rows"], state["profile"][-2:], len(alone.state["profile"])) == (before, ["twin", None], 21)


def test_a_change_under_the_other_name_makes_the_view_stale(alone, registry):
    seen = alone.review.name(BLOCK, "ann", ["elif"])["state"]["revision"]
    registry.correct(Correction("merge", profiles=["elif", "eve"]))
    with pytest.raises(StaleViewError), decisions.deciding(alone.review, BLOCK, "ann", seen, ["elif"]):
        pass


def test_a_name_is_finished_for_its_own_papers(alone, registry):
    alone.edit("merge", profiles=["twin", "elif"], guests=["elif"])
    alone.finish()
    with alone.review.database.transaction() as database:
        assert (finished_blocks(database, registry), alone.state["step"]) == ([BLOCK], "done")


def test_a_team_votes_on_papers_and_profiles_under_other_names(team, registry):
    ann, bo, cy = team
    registry.correct(Correction("assign", ["g0-1"], ["ada"]), Correction("merge", profiles=["optics", "ada"]))
    ann.finish()
    bo.edit("exclude", ["o0-1"])
    finish_all(team)
    assert homes(registry, ["o0-1"]) != {"optics"}
    finish_all(team)
    for reviewer in (ann, bo):
        reviewer.edit("merge", profiles=["twin", "elif"], guests=["elif"])
    assert (ann.state["guests"], cy.state["guests"]) == (["elif"], [])
    assert "merged Wei Lin (4 papers) and Elif Yaman (2 papers)" in finish_all(team)
    assert homes(registry, TWIN + ELIF) == {"twin"}


def test_a_profile_opens_under_the_name_asked_for_only_if_it_has_a_paper_there(alone, registry):
    registry.correct(Correction("merge", profiles=["twin", "elif"]))
    where = [alone.review.locate_profile("elif", block) for block in ("yaman_elif", "okafor_ada", None)]
    assert [(each["block"], each["profile"]) for each in where] == [("yaman_elif", "twin"), *[(BLOCK, "twin")] * 2]
    with pytest.raises(InputError, match="there is no profile t0-0"):
        alone.review.locate_profile("t0-0", BLOCK)
