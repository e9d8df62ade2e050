"""An erased person's name in citation keys, paths and bad records."""

import shutil
from pathlib import Path

import polars as pl
import pytest

from and_pipeline.registry import Correction, open_registry
from and_pipeline.registry.taking_out import erase, remove, restore
from and_pipeline.review import decisions
from and_pipeline.review.database import VOTE, ReviewDatabase, add_action, read_actions
from and_pipeline.review.views import Review
from and_pipeline.review.voting.progress import finished_blocks
from and_pipeline.store.params.schema import Params
from tests.registry.library import ORCIDS, WARY, by_name, ids, record, table, update

HER = {"name": "Ilka Brandvold", "email": "ib@fjord.example", "orcid": ORCIDS[0]}
ENTRIES = {
    "brandvold2019glacier": ("Brandvold, Ilka and Quill, Ada", "Glacier melt in the northern fjords"),
    "Brandv19": ("Brandvold, I. and Quill, A.", "Glacier melt in the northern fjords"),
    "BRANDVOLD:2020": ("Brandvold, Ilka", "A paper of her own on sea ice"),
    "quill2021salt": ("Quill, Ada and Brandvold, Ilka", "Salt and sediment under the ice shelf"),
}
BROKEN = "@article{brandvold2022, author = {Brandvold, Ilka} note = {ib@fjord.example}, title = {Broken}}\n"


def write_bibtex(file, entries, more=""):
    texts = (
        f"@article{{{key}, author = {{{who}}}, title = {{{title}}}, year = 2019}}\n"
        for key, (who, title) in entries.items()
    )
    file.write_text(more + "".join(texts), "utf-8")
    return file


def traces(folder, words=("brandv", "ilka", "fjord.example", ORCIDS[0])):
    found = set()
    for file in (each for each in folder.rglob("*") if each.is_file()):
        text = str(pl.read_parquet(file).rows()) if file.suffix == ".parquet" else file.read_bytes().decode("latin-1")
        found |= {(file.name, word) for word in words if word in text.lower()}
    return found


def erase_her(folder, name="Brandvold"):
    hers = table(folder, "mentions").filter(pl.col("name").str.contains(name))["profile_id"]
    erase(open_registry(folder), hers.unique().to_list())


def paper_ids(folder):
    return set(table(folder, "mentions")["paper_id"])


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "registry"


def test_her_keys_go_and_the_same_file_brings_back_neither_them_nor_her_bad_record(folder, tmp_path):
    file = write_bibtex(tmp_path / "Brandvold_papers.bib", ENTRIES, BROKEN)
    update(folder, file, WARY)
    registry, before = open_registry(folder), ids(folder)
    note = "see Brandv19 and BRANDVOLD:2020"
    registry.correct(Correction("assign", ["brandvold2019glacier-1"], [before["quill2021salt-0"]], note=note))
    review = Review(registry, Params())
    with decisions.deciding(review, "quill_ada", "ann", review.name("quill_ada", "ann")["state"]["revision"]) as turn:
        turn.finish()
    with ReviewDatabase(folder).transaction(write=True) as database:
        vote = {"mentions": ["brandvold2019glacier-1"]}
        add_action(database, ("quill_ada", 1, "verify"), "ben", VOTE, vote, "0a1b.brandvold2019glacier-1")
    erase_her(folder)
    after, (new_id,) = ids(folder), paper_ids(folder) - {"quill2021salt"}
    assert (traces(folder), set(after.values())) == (set(), {before["quill2021salt-0"]})
    assert [(entry.mentions, entry.undone_at) for entry in registry.log()] == [([f"{new_id}-1"], None)]
    with ReviewDatabase(folder).transaction() as database:
        assert finished_blocks(database, registry) == ["quill_ada"]
        (kept,) = read_actions(database, kind=VOTE)
    assert (kept.content, kept.question) == ({"mentions": [f"{new_id}-1"]}, f"0a1b.{new_id}-1")

    for options in ({}, {"overwrite": True}, {"recluster": True}):
        assert update(folder, file, **options).facts["new_papers"] == 0
        assert (traces(folder), ids(folder)) == (set(), after)
    assert table(folder, "sources")["paper_id"].to_list() == [new_id, new_id, None, "quill2021salt"]
    assert table(folder, "rejects").select("line", "cause").rows() == [
        ("1", "broken entry: no comma after the field author")
    ]
    revision = registry.revision()
    update(folder, file)
    assert registry.revision() == revision

    for key in ("brandvold2019glacier", "Brandv19"):
        assert remove(registry, [key])[0].startswith(f"Removed {new_id}")
        update(folder, write_bibtex(tmp_path / "more.bib", {"brandvoldAgain": ENTRIES["Brandv19"]}))
        assert traces(folder) == set()
        restore(registry, [key], Params())
    registry.undo()
    assert ids(folder)[f"{new_id}-1"] == before["brandvold2019glacier-1"]


@pytest.mark.parametrize(
    ("her", "key"),
    [
        *(
            ("Jörg Müller", key)
            for key in ("muller2019", "Mueller:2019aa", "müller19", "mller2019", "Mul19", "jmuller")
        ),
        ("Ilka Brandvold", "brandglacier"),
        ("Ilka Brandvold", "DBLP:journals/sea/QuillB19-ilka"),
        ("Ilka Brandvold", f"{ORCIDS[0]}/work/7"),
        *(("Yan Li", key) for key in ("li2019tides", "liTides", "litides2019", "yli2019", "QuillLi")),
        ("Sean O'Brien", "obrien2019"),
        ("Maria García López", "garcialopez2019"),
        ("Tom Winter", "winter2019winter"),
        ("王伟", "wang2019"),
    ],
)
def test_a_key_names_her_in_any_spelling(folder, her, key):
    update(folder, [record({"name": her, "orcid": ORCIDS[0]}, "Ada Quill", paper_id=key)])
    erase_her(folder, her)
    assert by_name(folder)["Ada Quill"][0].startswith("paper-")


@pytest.mark.parametrize(
    ("authors", "key"),
    [
        (("Per Brandvold", "Ilka Brandvold"), "brandvold2019"),
        (("Ada Brandt", "Ilka Brandvold"), "Bra19"),
        (("Ada Lindberg", "Ola Berg"), "lindberg2019"),
        (("Ada Quill", "Yan Li"), "quill2019climate"),
        (("Ada Quill", "Yan Li"), "x7Li3aQz"),
        (("Ada Quill", "Tom Winter"), "quill2019winter"),
        (("Ada Quill", "Ken Abe"), "3abe91c07d5f2e48"),
        (("Ada Quill", "Ilka Brandvold"), "10.1234/brandvold.7"),
    ],
)
def test_an_id_that_only_has_her_letters_stays(folder, authors, key):
    update(folder, [record(*authors, paper_id=key)])
    erase_her(folder, authors[1])
    assert paper_ids(folder) == {key}


@pytest.mark.parametrize("his_comes_first", [False, True])
def test_a_namesake_keeps_the_very_key_that_she_had_too(folder, his_comes_first):
    hers = record(HER, "Ada Quill", paper_id="brandvold2019", doi=None)
    his = record("Per Brandvold", paper_id="brandvold2019", title="Coins of the north", doi=None)
    for rows in (his, hers) if his_comes_first else (hers, his):
        update(folder, [rows])
    before = by_name(folder)
    erase_her(folder, "Ilka")
    after = by_name(folder)
    assert (after["Per Brandvold"], after["Ada Quill"][0][:6]) == (before["Per Brandvold"], "paper-")
    for rows, overwrite in ((his, False), (hers, False), (his, True), (hers, True)):
        update(folder, [rows], overwrite=overwrite)
        assert by_name(folder) == after


def test_later_records_bring_no_key_of_hers_and_her_address_stays_with_nobody_else(folder):
    ada = {"name": "Ada Quill", "email": HER["email"]}
    update(folder, [record(HER, ada, paper_id="brandvold2019", doi=None)])
    erase_her(folder)
    assert traces(folder) == set()
    retitled = record(
        "I. Brandvold", ada, paper_id="brandvold2019", doi=None, title="Tides and currents of the inner sea"
    )
    without_her = record("Ada Quill", paper_id="brandvold2019b", doi=None, title="Tides and currents of the inner sea")
    new = record(HER, "Ben Roe", paper_id="brandvold2024", doi=None, title="A new planet")
    for rows, new_papers in ((retitled, 0), (without_her, 0), (new, 1), (new, 0)):
        assert update(folder, [rows]).facts["new_papers"] == new_papers
        assert traces(folder) == set()
    assert sorted(by_name(folder)) == ["Ada Quill", "Ben Roe"]


def test_a_run_that_was_written_into_the_registry_goes_and_the_users_files_stay(tmp_path):
    kept = Path(__file__).parents[2] / "stored/923e677"
    folder = shutil.copytree(kept / "registry", tmp_path / "registry")
    registry = open_registry(folder)
    before = table(folder, "mentions")
    shutil.copytree(kept / "run", folder, dirs_exist_ok=True)
    (folder / "block/stage.json").rename(folder / "block/started.json")
    for name in ("ingest/notes.txt", "metrics.json", "audit/notes.txt"):
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text("mine")
    assert table(open_registry(folder).folder, "mentions").equals(before)

    erase(registry, before.filter(pl.col("name").str.contains("Gormenski"))["profile_id"].unique().to_list())
    assert traces(folder, ["gormenski"]) == set()
    assert sorted(file.relative_to(folder).as_posix() for file in folder.glob("*/*")) == [
        "audit/notes.txt",
        "ingest/notes.txt",
        "models/0001",
    ]
    assert (folder / "metrics.json").read_text() == "mine"


def test_what_an_erasure_of_0_1_0_left_goes_when_the_registry_is_opened(tmp_path, caplog):
    """That release took in `ENTRIES` and `BROKEN`, erased her, and took them in again."""
    folder = shutil.copytree(Path(__file__).parents[1] / "erased-by-0.1.0", tmp_path / "registry")
    assert {name for name, _ in traces(folder)} == {"registry.sqlite", "rejects.csv", "sources.csv"}
    registry = open_registry(folder)
    after, revision = ids(folder), registry.revision()
    assert (traces(folder), len(after), "1 papers had ids that named somebody" in caplog.text) == (set(), 2, True)
    assert open_registry(folder).revision() == revision
    retitled = {"brandvold2019glacier": (ENTRIES["brandvold2019glacier"][0], "Glacier melt in the northern fjord")}
    for entries in (ENTRIES, retitled):
        update(folder, write_bibtex(tmp_path / "Brandvold_papers.bib", entries, BROKEN))
        assert (traces(folder), ids(folder)) == (set(), after)
