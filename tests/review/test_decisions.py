import pytest

from and_pipeline.errors import InputError
from and_pipeline.registry import ContradictionError, Correction, StaleViewError, open_registry
from and_pipeline.registry.updating.update import update_registry
from and_pipeline.review import decisions, undoing
from and_pipeline.review.views import Review
from and_pipeline.review.voting.progress import finished_blocks, progress
from and_pipeline.store.params.loading import load_params
from and_pipeline.store.params.schema import Params
from tests.registry.library import EAGER, WARY, add_staff, update
from tests.review.library import START, grouped, mentions, people

BLOCK, TEAM = "lin_wei", ("ann", "bo", "cy")
OPTICS, TWIN, GENES, POEMS = map(mentions, "otgp")


class Reviewer:
    def __init__(self, review, name="ann"):
        self.review, self.name = review, name

    @property
    def state(self):
        return self.review.name(BLOCK, self.name)["state"]

    def _turn(self, guests=()):
        revision = self.review.name(BLOCK, self.name, guests)["state"]["revision"]
        return decisions.deciding(self.review, BLOCK, self.name, revision, guests)

    def edit(self, operation, mentions=(), profiles=(), guests=()):
        with self._turn(guests) as turn:
            return turn.edit(operation, list(mentions), list(profiles))

    def finish(self):
        with self._turn() as turn:
            return turn.finish(confirmed=True)["told"]

    def undo(self, key=None):
        return undoing.undo(self.review, self.name, key or self.state["undo"]["key"], BLOCK)

    def question(self, smaller):
        asked = self.review.questions(BLOCK, self.name)
        return next((each["key"] for each in asked if each["sides"][1]["mentions"] == smaller), None)

    def answer(self, smaller, same):
        return decisions.answer(self.review, BLOCK, self.name, self.state["revision"], self.question(smaller), same)

    def queue(self):
        while (page := self.review.queue.page(self.name))["unread"]:
            pass
        return [each["key"] for each in page["questions"] if each["block"] == BLOCK]


@pytest.fixture
def alone(registry):
    return Reviewer(Review(registry, Params()))


@pytest.fixture
def team(registry):
    review = Review(registry, Params(), TEAM)
    return [Reviewer(review, name) for name in TEAM]


def finish_all(team):
    return [reviewer.finish() for reviewer in team][-1]


def test_the_queue_finds_the_duplicate_and_the_stranger(alone, registry):
    assert {alone.question(TWIN), alone.question(POEMS)} <= set(alone.queue())
    alone.answer(POEMS, False)
    alone.answer(TWIN, True)
    assert people(registry) == grouped(OPTICS + TWIN, GENES, POEMS)
    assert alone.question(TWIN) is None


def test_what_was_separated_is_not_offered_for_merging(alone):
    alone.edit("separate", OPTICS[:2])
    sides = [{side["profile"] for side in each["sides"]} for each in alone.review.questions(BLOCK, "ann")]
    assert {"twin", "optics"} in sides
    assert {"lin_wei-1", "optics"} not in sides


def test_a_profile_with_a_rejected_paper_is_not_offered_for_merging(alone, registry):
    assert alone.question(TWIN)
    registry.correct(Correction("reject", TWIN[:1], ["optics"]))
    sides = [{side["profile"] for side in each["sides"]} for each in alone.review.questions(BLOCK, "ann")]
    assert {"twin", "optics"} not in sides


def test_what_was_merged_is_not_offered_for_separating(alone, registry):
    other = registry.placements(mention_id=GENES[:1])["profile_id"].item()
    registry.correct(Correction("merge", profiles=["optics", other]))
    asked = [each for each in alone.review.questions(BLOCK, "ann") if each["kind"] == "separate"]
    assert "optics" not in {each["sides"][0]["profile"] for each in asked}


def test_an_answer_that_changes_nothing_is_remembered_and_can_be_undone(alone, registry):
    key = alone.question(TWIN)
    alone.answer(TWIN, False)
    registry.correct(Correction("exclude", OPTICS[-1:]))
    restarted = Reviewer(Review(registry, Params()))
    assert key not in restarted.queue()
    assert restarted.undo()["undone"]["question"] == key
    assert key in restarted.queue()


def reclustered(registry, settings):
    """As if the model had made the profiles, and so were free to change them."""
    with registry.writing("a test") as database:
        database.execute("UPDATE mentions SET basis = 'model' WHERE basis = 'source'")
    update(registry.folder, None, settings, recluster=True)
    return people(registry)


@pytest.mark.parametrize(("smaller", "same", "settings"), [(TWIN, False, EAGER), (POEMS, True, WARY)])
def test_an_answer_that_changes_nothing_is_a_correction_and_binds(alone, registry, tmp_path, smaller, same, settings):
    held = grouped(GENES + POEMS) if same else grouped(OPTICS, TWIN)
    key = alone.question(smaller)
    alone.answer(smaller, same)
    (entry,) = registry.log()
    assert (entry.made_by, people(registry), key in alone.queue()) == ("ann", START, False)
    assert registry.export_labels(tmp_path / "labels.parquet") == 2  # one stands for each side
    found = reclustered(registry, settings)
    assert len({profile for profile in found for each in held if each <= profile}) == len(held)
    registry.undo()
    assert not held & reclustered(registry, settings)


def test_a_question_comes_back_when_its_answer_is_undone_on_the_command_line(alone, registry):
    alone.answer(TWIN, False)
    registry.undo()
    assert alone.question(TWIN) in alone.queue()


def test_a_teams_answers_for_things_as_they_are_bind_once_they_are_counted(team, registry):
    ann, bo, cy = team
    ann.finish()
    ann.answer(POEMS, True)
    assert registry.log() == []
    finish_all(team)
    finish_all(team)
    for reviewer in (ann, bo):
        reviewer.answer(TWIN, False)
    cy.answer(TWIN, True)
    finish_all(team)
    assert ([entry.action for entry in registry.log()], people(registry)) == (["assign", "apart"], START)


def test_one_reviewers_answer_gives_way_to_the_teams_vote(team, registry):
    ann, bo, cy = team
    ann.answer(POEMS, True)
    ann.finish()
    bo.edit("exclude", POEMS)
    assert "Not done" not in finish_all(team)
    finish_all(team)
    ann.answer(TWIN, False)
    cy.answer(TWIN, True)
    finish_all(team)
    assert [entry.action for entry in registry.log() if not entry.undone_at] == ["exclude"]


def test_a_merge_keeps_the_id_of_the_staff_list(alone, registry):
    add_staff(registry.folder, "twin,Wei Lin,,,")
    assert "optics" not in alone.edit("merge", profiles=["twin", "optics"])["state"]["profile"]


def test_a_correction_from_the_command_line_makes_a_view_stale(alone, registry):
    seen = alone.state["revision"]
    registry.correct(Correction("merge", profiles=["optics", "twin"]))
    with pytest.raises(StaleViewError), decisions.deciding(alone.review, BLOCK, "ann", seen):
        pass
    assert "twin" not in alone.state["profile"]


def test_a_merge_keeps_the_larger_profiles_id(alone):
    assert "twin" not in alone.edit("merge", profiles=["twin", "optics"])["state"]["profile"]


def test_a_name_is_finished_only_while_it_stays_as_it_was(alone, registry):
    def finished():
        with alone.review.database.transaction() as database:
            return finished_blocks(database, registry)

    alone.finish()
    assert (finished(), alone.queue()) == ([BLOCK], [])
    alone.edit("separate", POEMS)
    assert (finished(), alone.state["step"]) == ([], "open")
    alone.undo()
    assert finished() == [BLOCK]
    alone.undo()
    assert finished() == []


def test_each_step_allows_its_own_operations(team):
    with pytest.raises(InputError, match="cannot merge"):
        team[0].edit("merge", profiles=["optics", "twin"])
    team[0].finish()
    with pytest.raises(InputError, match="cannot separate"):
        team[1].edit("separate", POEMS)
    team[1].finish()
    with pytest.raises(InputError, match="cannot exclude"):
        team[1].edit("exclude", POEMS)
    finish_all([team[0], team[2]])
    with pytest.raises(InputError, match="only unassigned"):
        team[0].edit("assign", POEMS, ["optics"])


def test_votes_are_private_survive_a_restart_and_can_be_undone(team, registry):
    ann, bo, _ = team
    ann.finish()
    seen_by_bo, key = bo.state["revision"], ann.question(POEMS)
    ann.answer(POEMS, False)
    assert (bo.state["revision"], people(registry)) == (seen_by_bo, START)
    assert (key in ann.queue(), key in bo.queue()) == (False, True)
    ann = Reviewer(Review(registry, Params(), TEAM))
    assert ann.state["profile"].count(None) == 2
    ann.finish()
    assert ann.undo()["state"]["can_finish"]
    assert ann.undo()["state"]["profile"].count(None) == 0


def test_a_majority_takes_back_what_the_team_removed_in_doubt(team, registry):
    ann, bo, cy = team
    ann.edit("separate", OPTICS[:2])
    ann.finish()
    cy.edit("exclude", GENES[:1] + POEMS)
    finish_all(team)
    for reviewer in (ann, bo):
        reviewer.edit("assign", GENES[:1], ["genes"])
        reviewer.edit("create", POEMS[:1])
    cy.edit("assign", POEMS[1:], ["genes"])
    assert "Not done" not in finish_all(team)
    for reviewer in (ann, bo):
        reviewer.edit("merge", profiles=["optics", "lin_wei-1"])
    assert "Not done" not in finish_all(team)
    assert people(registry) == grouped(OPTICS, TWIN, GENES, POEMS[:1], POEMS[1:])
    assert ann.state["profile"].count(None) == 1


def test_a_majority_does_not_overrule_someone_elses_correction(team, registry):
    [entry] = registry.correct(Correction("separate", OPTICS[:2], made_by="the author"))
    team[0].finish()
    finish_all(team)
    finish_all(team)
    for reviewer in team:
        reviewer.edit("merge", profiles=["optics", entry.result])
    assert "the author separated 2 papers" in finish_all(team)
    assert (frozenset(OPTICS[:2]) in people(registry), team[0].state["step"]) == (True, "done")


def test_ratios_per_reviewer(team, registry):
    ann, bo, _ = team
    ann.finish()
    ann.edit("exclude", [*POEMS, *TWIN])
    finish_all(team)
    ann.edit("create", POEMS)
    for mention in POEMS:
        bo.edit("create", [mention])
    finish_all(team)
    with ann.review.database.transaction() as database:
        found = progress(database, registry, TEAM)["reviewers"]
    assert [(each["excluding_ratio"], each["conflict_ratio"]) for each in found] == [
        (6 / 17, 0.25),
        (0, 0.25),
        (0, None),
    ]
    assert frozenset(POEMS) not in people(registry)


def test_a_step_does_not_wait_for_someone_who_left(team, registry):
    team[0].finish()
    finish_all(team[:2])
    assert [name["block"] for name in team[2].review.queue.page("cy")["waiting"]] == [BLOCK]
    smaller = Review(registry, Params(), TEAM[:2])
    decisions.count_complete_steps(smaller)
    assert Reviewer(smaller).state["step"] == "add"


def test_every_name_opens_even_one_of_a_single_paper_with_nothing_on_it(tmp_path):
    (tmp_path / "bare.csv").write_text(
        "id,title,authors\na,One,Solo Author\nb,,Jo Twice;Jo Twice\nc,Three,Al Pair\nd,Four,Al Pair\n"
    )
    update_registry(tmp_path / "bare", load_params(None, {"data.input": [str(tmp_path / "bare.csv")]}))
    review = Review(open_registry(tmp_path / "bare"), Params())
    blocks = review.registry.blocks()["block"]
    assert sorted(len(review.name(block, "ann")["state"]["group"]) for block in blocks) == [1, 2, 2]
    assert {each["block"] for block in blocks for each in review.questions(block, "ann")} <= {"pair_al"}
    assert "two authors of the paper b" in review.why("twice_jo", ["b-0"], ["b-1"])["rules"][0]


def test_of_many_names_the_queue_reads_on_while_it_is_short(alone, monkeypatch):
    monkeypatch.setattr("and_pipeline.review.questions.queue._NAMES_READ", 0)
    assert alone.review.queue.page("ann", read_more=False)["questions"] == []
    assert alone.queue()


def test_a_refusal_names_the_person_and_no_id(alone, registry):
    with pytest.raises(InputError, match="these are all of the profile's papers, so there is nothing to exclude"):
        alone.edit("exclude", TWIN)
    registry.correct(Correction("apart", profiles=["optics", "twin"], made_by="bo"))
    marked = r"bo marked Wei Lin \(6 papers\) and Wei Lin \(4 papers\) as different people"
    with pytest.raises(ContradictionError, match=marked) as refused:
        alone.edit("merge", profiles=["optics", "twin"])
    assert "optics" not in refused.value.cause


def test_a_profile_goes_by_the_staff_lists_name_and_a_voted_one_by_its_papers(team, registry):
    add_staff(registry.folder, "twin,Wei Lin Anderson,,,")
    assert team[0].state["people"]["twin"]["name"] == "Wei Lin Anderson"
    team[0].edit("exclude", POEMS)
    team[0].finish()
    finish_all(team)
    assert team[0].edit("create", POEMS)["state"]["people"]["your new profile 1"]["name"] == "Wei Lin"
