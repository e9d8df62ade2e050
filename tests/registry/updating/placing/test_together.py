import pytest

from and_pipeline.registry import Correction, open_registry
from and_pipeline.review import decisions
from and_pipeline.review.views import Review
from and_pipeline.store.params.schema import Params
from tests.registry.library import ids, paper, update

KNOWN = [paper(f"a{number}", "Yousef Darvish") for number in range(4)] + [paper(f"b{number}") for number in range(4)]
RESPELLED = paper("a9", "Youssef Darvish")


@pytest.mark.parametrize("room", [10_000, 40])
def test_a_new_spelling_goes_to_the_known_profile(tmp_path, monkeypatch, room):
    """With little room, the update reads only what surrounds the new paper."""
    monkeypatch.setattr("and_pipeline.registry.updating.placing.together._ROOM", room)
    monkeypatch.setattr("and_pipeline.registry.updating.placing.together._ROOM_PER_MENTION", 0)
    update(tmp_path / "registry", KNOWN + [paper(f"c{number}", "Tobiah Quennell") for number in range(20)])
    before = ids(tmp_path / "registry")
    update(tmp_path / "registry", [RESPELLED])
    assert ids(tmp_path / "registry") == before | {"a9-0": before["a0-0"], "a9-1": before["a0-1"]}


def test_a_mention_that_was_excluded_does_not_come_back_by_a_near_name(tmp_path):
    folder = tmp_path / "registry"
    update(folder, [*KNOWN, RESPELLED])
    assert ids(folder)["a9-0"] == ids(folder)["a0-0"]
    open_registry(folder).correct(Correction("exclude", ["a9-0"], []))
    update(folder, recluster=True)
    assert ids(folder)["a9-0"] != ids(folder)["a0-0"]


def test_the_queue_asks_about_near_names_that_nearly_joined(tmp_path):
    folder = tmp_path / "registry"
    update(folder, [*KNOWN, RESPELLED], {"cluster.threshold": 0.99999})
    assert ids(folder)["a9-0"] != ids(folder)["a0-0"]
    review = Review(open_registry(folder), Params())
    while (page := review.queue.page("ann"))["unread"]:
        pass
    [asked] = [each for each in page["questions"] if ids(folder)["a9-0"] == each["sides"][1]["profile"]]
    why = review.why(asked["block"], [f"a{number}-0" for number in range(4)], ["a9-0"])
    assert why["score"] > 0.5
    assert "near enough" in why["rules"][0]
    revision = review.name(asked["block"], "ann")["state"]["revision"]
    decisions.answer(review, asked["block"], "ann", revision, asked["key"], True)
    assert ids(folder)["a9-0"] == ids(folder)["a0-0"]


def test_the_queue_does_not_doubt_a_sure_join_of_near_names(tmp_path):
    update(tmp_path / "registry", [*KNOWN, RESPELLED])
    review = Review(open_registry(tmp_path / "registry"), Params())
    block = review.registry.placements(mention_id=["a9-0"])["block"].item()
    assert len(review.registry.block(block).records) == 5
    assert all(each.question.chance < 0.2 for each in review.queue.questions_of(review.blocks.get(block)))
