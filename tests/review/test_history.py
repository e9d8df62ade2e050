"""The list of decisions, and undoing any one of them."""

import pytest

from and_pipeline.errors import InputError
from and_pipeline.registry import Correction
from and_pipeline.registry.correcting.log import SHEET_NOTE
from and_pipeline.registry.taking_out import erase, remove
from and_pipeline.review import decisions
from and_pipeline.review.refusals import InTheWayError
from and_pipeline.review.views import Review
from and_pipeline.store.params.schema import Params
from tests.review.library import START, grouped, mentions, people
from tests.review.test_decisions import BLOCK, TEAM, Reviewer, alone, finish_all, team  # noqa: F401

# ruff: noqa: F811
OPTICS, TWIN, GENES, POEMS = map(mentions, "otgp")


def listed(reviewer, skip=0):
    with reviewer.review.database.transaction() as database:
        return reviewer.review.history.page(database, reviewer.name, skip)["decisions"]


def test_each_decision_is_listed_in_words_and_can_be_undone_in_any_order_after_a_restart(alone, registry):
    registry.correct(Correction("exclude", ["o0-1"], made_by="the author"))
    alone.answer(TWIN, None)
    alone.answer(POEMS, True)
    alone.edit("assign", TWIN[:1], ["optics"])
    alone.finish()
    restarted = Reviewer(Review(registry, Params()))
    found = listed(restarted)
    assert [(each["by"], each["what"]) for each in found] == [
        ("ann", "finished Wei Lin"),
        ("ann", "assigned 1 paper to Wei Lin (6 papers)"),
        ("ann", "kept 2 papers with Wei Lin (7 papers)"),
        ("ann", "set aside a question about Wei Lin"),
        ("the author", "excluded 1 paper from Ada Okafor"),
    ]
    assert (found[1]["titles"], listed(restarted, 3)) == (["Tuning lasers in study t0"], found[3:])
    for place in (2, 4, 0, 3, 1):
        assert restarted.undo(found[place]["key"])["told"] == f"Undone: {found[place]['what']}."
    assert (people(registry), restarted.state["step"], restarted.state["undo"]) == (START, "open", None)
    assert [entry.undone_by for entry in registry.log()] == ["ann"] * 3
    assert restarted.question(TWIN)


def test_a_decision_is_told_without_removed_papers_and_erased_people(alone, registry):
    poet = registry.correct(Correction("separate", POEMS))[0].result
    erase(registry, [poet])
    alone.edit("exclude", GENES[:1])
    remove(registry, ["g0", "o0"])
    alone.edit("merge", profiles=["optics", "twin"])
    assert [each["what"] for each in listed(alone)] == [
        "merged Wei Lin (5 papers) and Wei Lin (4 papers)",
        "excluded 1 paper from Wei Lin",
        "decided on a person who has since been erased",
    ]


def test_a_persons_own_answers_and_name_are_listed(alone, registry):
    registry.correct(
        Correction("assign", TWIN[:1], ["optics"], note=SHEET_NOTE, is_answer=True),
        Correction("reject", [OPTICS[0], GENES[0]], ["optics"]),
        Correction("rename", profiles=["optics"], name="Wei Marsh"),
    )
    assert [each["what"] for each in listed(alone)] == [
        "gave a person the name Wei Marsh",
        "marked 2 papers as not by Wei Marsh",
        "marked 1 paper as by Wei Marsh",
    ]
    erase(registry, ["optics"])
    assert {each["what"] for each in listed(alone)} == {"decided on a person who has since been erased"}


def test_what_is_undone_already_is_refused_and_nothing_is_undone_in_its_place(alone, registry):
    alone.edit("separate", POEMS)
    for decide in (lambda: alone.answer(TWIN, None), lambda: alone.edit("exclude", GENES[:1])):
        key = decide()["state"]["undo"]["key"]
        alone.undo(key)
        with pytest.raises(InputError, match="not undone"):
            alone.undo(key)
    for key in ("correction-99", "correction-x", "vote-1", "count-1", "-", f"answer-{10**30}"):
        with pytest.raises(InputError):
            alone.undo(key)
    assert people(registry) == grouped(OPTICS, TWIN, GENES, POEMS)


def test_a_decision_that_another_builds_on_names_that_one(alone):
    first = alone.edit("separate", POEMS)["state"]["undo"]["key"]
    second = alone.edit("assign", POEMS, ["twin"])["state"]["undo"]["key"]
    with pytest.raises(InTheWayError, match="ann assigned 2 papers to Wei Lin") as refused:
        alone.undo(first)
    assert refused.value.decision == second


def test_in_a_team_one_undoes_only_ones_own_and_only_until_the_step_closes(team):
    ann, bo, _ = team
    key = ann.edit("separate", POEMS)["state"]["undo"]["key"]
    with pytest.raises(InputError, match="not yours"):
        bo.undo(key)
    assert listed(ann)[0]["bar"] is None
    bo.finish()
    with pytest.raises(InputError, match="its step is closed"):
        ann.undo(key)
    assert (ann.state["undo"], "correct undo 1" in listed(ann)[0]["bar"]) == (None, True)


def test_an_earlier_vote_can_be_undone_unless_a_later_one_rests_on_it(team):
    ann, bo, _ = team
    ann.edit("exclude", POEMS + GENES[:2])
    ann.finish()
    finish_all(team)
    free = ann.edit("assign", GENES[:1], ["genes"])["state"]["undo"]
    ann.edit("create", POEMS[:1])
    seen = ann.state["revision"]
    assert (free["what"], len(listed(bo))) == ("voted to assign 1 paper to Wei Lin (3 papers)", 1)
    assert ann.undo(free["key"])["state"]["revision"] != seen
    created = ann.state["undo"]["key"]
    ann.edit("assign", POEMS[1:], ["your new profile 1"])
    with pytest.raises(InTheWayError, match="voted to assign 1 paper"):
        ann.undo(created)
    joined = ann.state["undo"]["key"]
    ann.finish()
    with pytest.raises(InTheWayError, match="finished the step “add” of Wei Lin"):
        ann.undo(joined)


def test_the_last_to_finish_closes_a_step_only_by_confirming_it(team):
    ann, bo, cy = team
    ann.finish()
    seen = cy.state["revision"]
    finish_all([ann, bo])
    with decisions.deciding(cy.review, BLOCK, "cy", seen) as turn:
        assert "cannot be undone" in turn.finish()["to_confirm"]
    assert (cy.state["step"], cy.state["waiting_for"]) == ("verify", ["cy"])


def test_everyone_is_told_what_each_vote_decided(team):
    ann, bo, cy = team
    ann.edit("separate", OPTICS[:2])
    ann.finish()
    bo.edit("exclude", POEMS)
    assert finish_all(team) == "The team excluded 2 papers from Wei Lin. Next step: add."
    assert ann.state["decided"]["told"] == ["The team excluded 2 papers from Wei Lin."]
    ann.edit("create", POEMS)
    finish_all(team)
    assert bo.state["decided"]["told"] == ["Too few agreed on 2 papers."]
    for reviewer, other in ((ann, "lin_wei-1"), (bo, "lin_wei-1"), (cy, "twin")):
        reviewer.edit("merge", profiles=["optics", other])
    finish_all(team)
    assert bo.state["decided"]["told"] == [
        "The team took back that it had separated 2 papers from Wei Lin.",
        "Too few agreed on 1 pair of profiles.",
    ]


def test_an_erased_name_stays_in_no_decision_though_the_votes_were_under_another(team, registry):
    registry.correct(Correction("apart", profiles=["optics", "carla"]))
    team[0].finish()
    finish_all(team)
    finish_all(team)
    for reviewer in team:
        reviewer.edit("merge", profiles=["optics", "carla"], guests=["carla"])
    assert "Carla Dumont" in finish_all(team)
    with team[0].review.database.transaction(write=True) as database:
        # As the release before this one kept a refusal.
        database.execute("UPDATE actions SET content = json_insert(content, '$.refused[#]', 'by Carla Dumont')")
    erase(registry, ["carla"])
    ann = Reviewer(Review(registry, Params(), TEAM))
    said = f"{listed(ann)} {ann.state}".encode() + (registry.folder / "review.sqlite").read_bytes()
    assert (b"carla" in said.lower(), b"dumont" in said.lower()) == (False, False)
