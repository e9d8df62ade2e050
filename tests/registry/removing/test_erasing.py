import polars as pl
import pytest

from and_pipeline.registry import Correction, open_registry
from and_pipeline.registry.taking_out import erase, remove, restore
from and_pipeline.review import decisions, undoing
from and_pipeline.review.views import Review
from and_pipeline.store.params.schema import Params
from tests.registry.library import (
    EAGER,
    ORCIDS,
    WARY,
    add_staff,
    blocks_named,
    by_name,
    byline,
    ids,
    record,
    table,
    update,
)
from tests.registry.storage.test_safety import posix_only, suffer
from tests.registry.updating.test_update import task_folder

HER = {"name": "Zelda Quorn", "orcid": ORCIDS[0], "email": "zq@xanadu.example", "affiliation": "Xanadu Observatory"}
TRACES = ("zelda", "xanadu", ORCIDS[0], "staff-17", "lonely stars")
STAFF = f"staff-17,Zelda Quorn,{ORCIDS[0]},Xanadu Observatory,zq@xanadu.example"


def papers():
    return [
        record("Ada Quill", HER, paper_id="p1", doi="10.1/a", title="Tides of the inner sea"),
        record({"name": "Zelda Quorn"}, "Ada Quill", paper_id="p2", doi=None, title="Salt in the northern fjords"),
        record(HER, paper_id="p3", doi="10.1/c", title="Lonely stars"),
        record("Ben Roe", HER, paper_id="p4", doi="10.1/d", title="A retracted comet"),
        record("Ben Roe", HER, paper_id="p5", doi="10.1/e", title="A list that changed"),
        record("Z. Quorn", "Ida Fenn", paper_id="p6", doi="10.1/f", title="Coins of the north"),
    ]


@pytest.fixture
def folder(tmp_path):
    """She is in every table that can hold her, and so is a namesake, Z. Quorn."""
    folder = tmp_path / "registry"
    update(folder, papers(), WARY)
    registry, start = open_registry(folder), ids(folder)
    registry.correct(Correction("merge", profiles=[start["p1-1"], start["p2-0"], start["p6-0"]], note="Zelda wrote in"))
    registry.undo()
    registry.correct(Correction("assign", ["p2-0"], [start["p1-1"]], note="Zelda wrote in"))
    review = Review(registry, Params())
    for same in (None, False):
        question = review.questions("quorn_zelda", "ann")[0]["key"]
        revision = review.name("quorn_zelda", "ann")["state"]["revision"]
        decisions.answer(review, "quorn_zelda", "ann", revision, question, same)
        if same is None:
            undoing.undo(review, "ann", review.name("quorn_zelda", "ann")["state"]["undo"]["key"])
    with decisions.deciding(
        review, "quorn_zelda", "ann", review.name("quorn_zelda", "ann")["state"]["revision"]
    ) as turn:
        turn.finish()
    add_staff(folder, STAFF)
    remove(registry, ["p4"], note="ZELDA QUORN withdrew it")
    update(folder, [record("Ben Roe", paper_id="p5", doi="10.1/e", title="A list that changed")], recluster=True)
    return folder


def traces(folder):
    found = set()
    for file in (each for each in folder.rglob("*") if each.is_file()):
        text = str(pl.read_parquet(file).rows()) if file.suffix == ".parquet" else file.read_bytes().decode("latin-1")
        found |= {(file.name, trace) for trace in TRACES if trace in text.lower()}
    return found


def test_nothing_of_her_is_left_in_any_file_and_the_others_are_as_they_were(command, folder):
    others = {mention: profile for mention, profile in ids(folder).items() if profile != "staff-17"}
    assert {"registry.sqlite", "review.sqlite", "profiles.csv"} <= {name for name, _ in traces(folder)}
    status, printed = command("erase", "staff-17", "--registry", folder)
    assert (status, "nothing was erased" in printed, "on 5 papers" in printed) == (2, True, True), printed

    assert command("erase", "staff-17", "--yes", "--registry", folder)[0] == 0
    assert (traces(folder), ids(folder)) == (set(), others)
    for wanted in ("staff-17", "quorn_zelda-1"):
        assert "erased for good" in command("explain", wanted, "--registry", folder)[1]
    registry = open_registry(folder)
    assert blocks_named(registry, "quorn")["name"].to_list() == ["Z. Quorn"]
    assert Review(registry, Params()).name("quorn_z", "ann")["papers"]
    restore(registry, ["p4"], Params())
    update(folder, None, EAGER, recluster=True)
    while any(entry.undone_at is None for entry in registry.log()):
        registry.undo()
    assert (traces(folder), byline(registry, "p4")) == (set(), ["Ben Roe"])


def test_her_records_do_not_bring_her_back(folder):
    erase(open_registry(folder), ["staff-17"])
    before, changed = ids(folder), [[row | {"year": 2020} for row in rows] for rows in papers()]
    new = record(HER, "Nils Ostrava", paper_id="p7", doi="10.1/g", title="A new planet")
    for source, overwrite in ((papers(), False), (changed, False), (papers(), True), ([new], False)):
        assert "who were erased were left out" in " ".join(update(folder, source, overwrite=overwrite).warnings)
    assert "who were erased" in add_staff(folder, STAFF).warnings[0]
    assert (traces(folder), set(ids(folder)) - set(before)) == (set(), {"p7-1"})


def test_neither_her_ids_nor_her_mention_ids_go_to_anyone_else(folder):
    erase(open_registry(folder), ["staff-17"])
    update(folder, [record("Ada Quill", "Nils Ostrava", paper_id="p1", doi="10.1/a", title="Tides of the inner sea")])
    update(folder, [record("Zelda Quorn", paper_id="p8", doi=None, title="By a namesake, long afterwards")], WARY)
    assert by_name(folder)["Nils Ostrava"][0] == "p1-2"
    assert by_name(folder)["Zelda Quorn"][1] not in ("quorn_zelda-1", "quorn_zelda-2")
    assert "p3" not in table(folder, "edits")["paper_id"]


@posix_only
def test_an_erasure_that_is_killed_is_finished_by_the_next_command_or_not_begun(folder):
    results, _ = suffer("kill", 14, folder, "erase", "staff-17", "--yes")
    assert {is_done for _, is_done in results} == {False, True}
    for trial in folder.with_name("trials").glob("[0-9]*"):
        assert open_registry(trial).current_id("staff-17") or traces(trial) == set()


@pytest.mark.parametrize(
    ("erased", "comes", "is_kept_out"),
    [
        ("Jürgen Müller", "Juergen Mueller", True),
        ("Maria García López", "Garcia M.", True),
        ("Ilka Brandvold", "BRANDVOLD ILKA", True),
        ("Ilka Brandvold", "Ilka Brandvolt", True),
        ("Y. Wang", "Yan Wang", True),
        ("王伟", "Wei Wang", True),
        ("Wibowo", "WIBOWO", True),
        ("Yan Wang", "Yuki Wang", False),
        ("Ilka Brandvold", "Ilka Oskaly", False),
    ],
)
def test_on_her_papers_she_is_known_under_other_spellings(tmp_path, erased, comes, is_kept_out):
    folder = tmp_path / "registry"
    update(folder, [record("Ada Quill", erased)])
    erase(open_registry(folder), [ids(folder)["10.1/tides-1"]])
    update(folder, [record("Ada Quill", comes)])
    assert (comes not in by_name(folder)) == is_kept_out


def test_her_details_are_not_written_onto_a_namesake_on_her_paper(tmp_path):
    folder, yan = tmp_path / "registry", {"name": "Yan Wang", "email": "yw@xanadu.example"}
    update(folder, [record(yan, "Y. Wang", "Ada Quill")])
    erase(open_registry(folder), [ids(folder)["10.1/tides-0"]])
    update(folder, [record(yan, "Y. Wang", "Ada Quill", year=2020)])
    assert sorted(ids(folder)) == ["10.1/tides-1", "10.1/tides-2"]
    update(folder, [record(yan, "Ada Quill")])
    assert (list(ids(folder)), traces(folder)) == (["10.1/tides-2"], set())


def test_a_paper_that_went_with_her_keeps_its_ids_from_others_and_its_old_records_out(command, tmp_path):
    folder, versions = tmp_path / "registry", [[record(name, paper_id="1")] for name in ("Zelda Kworn", "Zelda Quorn")]
    for papers in versions:
        update(folder, papers)
    assert command("erase", *ids(folder).values(), "--yes", "--registry", folder)[0] == 0
    for papers in versions:
        update(folder, papers)
    update(folder, [record("Ada Quill", paper_id="1", title="Coins of the north", doi=None)])
    assert (list(by_name(folder)), "1-0" in ids(folder)) == (["Ada Quill"], False)
    assert "mention 1-0 was removed" in command("explain", "1-0", "--registry", folder)[1]


def test_what_was_typed_of_her_goes_and_so_does_a_removed_profile_with_her_orcid(command, tmp_path):
    folder, her = tmp_path / "registry", HER | {"name": "Quorn, Zelda"}
    update(
        folder,
        [record(her, "Ada Quill", paper_id="p1"), record("Quorn, Zelda", title="Salt", doi=None, paper_id="p3")],
        WARY,
    )
    remove(open_registry(folder), ["p1"], note="she asked")
    update(folder, [record(her, title="Lonely stars", doi=None, paper_id="p2")], WARY, recluster=True)
    open_registry(folder).correct(Correction("create", ["p3-0"], made_by="Zelda Quorn", note="says Dr Zelda Quorn"))
    first, namesake = ids(folder)["p2-0"], ids(folder)["p3-0"]
    assert (
        f"other profiles of that name stay, removed ones included: {namesake}"
        in command("erase", first, "--registry", folder)[1]
    )
    assert command("erase", first, namesake, "--yes", "--registry", folder)[0] == 0
    assert traces(folder) == set()


def test_a_task_that_still_lists_her_brings_her_back_neither_after_an_erasure_nor_a_correction(tmp_path):
    folder, names = tmp_path / "registry", {"zelda_quorn": ["t1", "t2"]}
    authors = {"t1": ["Zelda Quorn", "Ada Quill"], "t2": ["Zelda Quorn", "Ben Roe"]}
    update(folder, task_folder(tmp_path / "task", names, authors), EAGER)
    update(folder, task_folder(tmp_path / "newer", names, authors | {"t2": ["Pedro Quiroga", "Ben Roe"]}))
    assert list(ids(folder)) == ["t1-0"]
    update(folder, tmp_path / "task", overwrite=True)
    assert list(ids(folder)) == ["t1-0", "t2-0"]
    erase(open_registry(folder), [ids(folder)["t1-0"]])
    assert update(folder, tmp_path / "task").warnings == []
    assert (ids(folder), traces(folder)) == ({}, set())
