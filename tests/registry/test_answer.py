from and_pipeline.registry import Correction
from and_pipeline.registry.answer import RegistryAnswer
from and_pipeline.store.params.schema import Params
from tests.registry.library import ids, mentions_of


def test_decisions_are_what_ids_and_corrections_give_to_a_profile_or_bar_from_it(registry):
    answer, coauthor = RegistryAnswer(registry, Params()), ids(registry.folder)["a0-1"]
    registry.correct(Correction("exclude", ["a0-0"]), Correction("assign", ["b0-0"], ["A"]))
    theirs = [("A", mention, True) for mention in (*mentions_of("a", 1, 2, 3, 4), "b0-0")]
    assert answer.decisions(["A", coauthor]).rows() == [("A", "a0-0", False), *theirs]
    assert answer.decisions([]).is_empty()
