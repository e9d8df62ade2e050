import pytest

from and_pipeline.registry import ContradictionError, Correction, open_registry
from and_pipeline.registry.taking_out import remove, restore
from and_pipeline.store.params.schema import Params
from tests.registry.library import (
    EAGER,
    ORCIDS,
    WARY,
    blocks_named,
    exported_ids,
    ids,
    mentions_of,
    paper,
    record,
    table,
    three_namesakes,
    update,
)


def test_a_removed_paper_stays_out_and_comes_back_as_it_was(command, registry):
    folder, before = registry.folder, registry.placements()
    status, printed = command("remove", "a0", "--by", "Ines", "--note", "retracted", "--registry", folder)
    assert (status, "Removed a0: Glacier melt" in printed) == (0, True)
    left = ids(folder)
    assert (set(before["mention_id"]) - set(left), exported_ids(folder)) == ({"a0-0", "a0-1"}, left)
    assert "by Ines at 20" in table(folder, "removed").filter(id="a0")["why"].item()
    assert "Already removed a0" in command("remove", "a0", "--registry", folder)[1]

    copy = paper("a77", title="GLACIER MELT AND SEDIMENT TRANSPORT, STUDY A0")
    for papers in (three_namesakes(), [paper("a0", year=2021)], [copy]):
        assert "1 removed papers stay out" in update(folder, papers).facts["told"]
        assert table(folder, "sources").filter(paper_id="a0")["merged_because"].item() == "removed from the registry"
        assert ids(folder) == left
    assert command("restore", "a0", "--registry", folder)[0] == 0
    assert registry.placements().equals(before)
    assert update(folder, [paper("a0", year=2021)]).facts["refreshed_papers"] == 1


@pytest.mark.parametrize("name", ["own-7", "10.1/tides", "https://doi.org/10.1/TIDES", "other-3"])
def test_a_paper_is_named_by_any_of_its_ids(command, tmp_path, name):
    folder = tmp_path / "registry"
    for own_id in ("own-7", "other-3"):
        update(folder, [record("Ada Quill", paper_id=own_id)])
    assert command("remove", name, "--registry", folder)[0] == 0
    assert exported_ids(folder) == {}
    assert update(folder, [paper("a0")], recluster=True).facts["new_papers"] == 1


def test_a_bad_name_removes_nothing(command, tmp_path):
    folder = tmp_path / "registry"
    update(folder, [record("Ada Quill", paper_id="x", title="Salt"), record("Ben Roe", paper_id="y", title="Wind")])
    refusals = {
        "no paper has the id or DOI 'z'": ["remove", "x", "z"],
        "is that of 2 papers; name those you mean by their ids: x, y": ["remove", "10.1/tides"],
        "x is not removed": ["restore", "x"],
    }
    for cause, arguments in refusals.items():
        status, printed = command(*arguments, "--registry", folder)
        assert (status, cause in printed, f"{folder}: " in printed) == (2, True, True), printed
    assert len(ids(folder)) == 2


def test_the_ids_of_a_removed_paper_say_so_and_are_never_given_out_again(command, tmp_path):
    folder = tmp_path / "registry"
    update(folder, [paper("a0"), paper("c0", "Ugo Farrante")])
    remove(open_registry(folder), ["a0"])
    for arguments in (
        ["explain", "telvane_mara-1"],
        ["explain", "a0-0"],
        ["correct", "exclude", "a0-0"],
        ["correct", "merge", "farrante_ugo-1", "telvane_mara-1"],
    ):
        status, printed = command(*arguments, "--registry", folder)
        assert (status, "was removed" in printed) == (2, True), printed
    assert blocks_named(open_registry(folder), "telvane").is_empty()
    update(folder, [paper("b0")], recluster=True)
    assert ids(folder)["b0-0"] == "telvane_mara-2"


@pytest.mark.parametrize("joined_by", ["merge", "assign", "recluster"])
def test_a_removed_paper_goes_along_with_its_person(tmp_path, joined_by):
    folder = tmp_path / "registry"
    update(folder, [paper(f"a{n}", orcid=ORCIDS[n > 1]) for n in range(5)])
    registry, start = open_registry(folder), ids(folder)
    remove(registry, ["a0"])
    if joined_by == "recluster":
        update(folder, None, EAGER | {"evidence.orcid": False}, recluster=True)
    else:
        named = ([], [start["a2-0"], start["a1-0"]]) if joined_by == "merge" else (["a1-0"], [start["a2-0"]])
        registry.correct(Correction(joined_by, *named))
    assert registry.current_id(start["a0-0"]) == start["a2-0"]
    restore(registry, ["a0"], Params())
    assert {ids(folder)[mention] for mention in mentions_of("a")} == {start["a2-0"]}


def test_a_decision_about_a_removed_paper_holds_until_it_is_back(tmp_path):
    folder = tmp_path / "registry"
    update(folder, [paper("a0"), paper("a1")], WARY)
    registry, (first, second) = open_registry(folder), (ids(folder)[each] for each in ("a0-0", "a1-0"))
    registry.correct(Correction("apart", profiles=[first, second]))
    update(folder, [paper("a2", author_id=first)], author_ids=True)
    remove(registry, ["a0"])
    update(folder, None, EAGER, recluster=True)
    with pytest.raises(ContradictionError):
        registry.correct(Correction("merge", profiles=[first, second]))
    restore(registry, ["a0"], Params())
    assert [ids(folder)[each] for each in ("a0-0", "a1-0")] == [first, second]


def test_a_restored_mention_does_not_enter_a_profile_that_has_become_clearly_another_persons(tmp_path):
    folder = tmp_path / "registry"
    update(folder, [paper("a0", "Milo Telvane"), paper("a1", "M. Telvane")], EAGER)
    registry = open_registry(folder)
    remove(registry, ["a0"])
    update(folder, [paper("a1", "Mara Telvane")])
    restore(registry, ["a0"], Params())
    assert ids(folder)["a0-0"] != ids(folder)["a1-0"]


def test_someone_whose_papers_are_all_out_has_her_id_again_by_her_orcid(tmp_path):
    folder = tmp_path / "registry"
    update(folder, [paper("a0", orcid=ORCIDS[0])])
    remove(open_registry(folder), ["a0"])
    update(folder, [paper("b0", "M. Telvane", orcid=ORCIDS[0])])
    assert ids(folder)["b0-0"] == "telvane_mara-1"
