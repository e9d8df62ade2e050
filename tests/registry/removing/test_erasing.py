import polars as pl
import pytest

from and_pipeline.params.schema import Params
from and_pipeline.registry import Correction, open_registry
from and_pipeline.registry.taking_out import erase, remove, restore
from and_pipeline.review import decisions
from and_pipeline.review.views import Review
from tests.registry.library import EAGER, ORCIDS, WARY, add_staff, by_name, byline, ids, record, table, update
from tests.registry.storage.test_safety import posix_only, suffer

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
            with decisions.deciding(review, "quorn_zelda", "ann", revision) as turn:
                turn.undo()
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
    assert registry.search("quorn")["name"].to_list() == ["Z. Quorn"]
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
