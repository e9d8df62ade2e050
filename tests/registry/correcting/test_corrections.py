import random

import polars as pl
import pytest

from and_pipeline import InputError
from and_pipeline.registry import ACTIONS, ContradictionError, Correction, StaleViewError
from tests.registry.library import PROFILES_TAKEN, exported_ids, ids, mentions_of, paper, update

MERGE = Correction("merge", profiles=["A", "B"])
APART = Correction("apart", profiles=["A", "B"])
SEPARATE = Correction("separate", mentions_of("a", 0, 1))
CREATE = Correction("create", ["a0-0", "b0-0"])
ASSIGN = Correction("assign", ["a0-0"], ["B"])
EXCLUDE = Correction("exclude", mentions_of("a", 0, 1))
REJECT = Correction("reject", ["a0-0", "b0-0"], ["A"])
ASSIGN_TO_A = Correction("assign", ["b0-0"], ["A"])
NEW = "telvane_mara-1"


@pytest.mark.parametrize(
    ("correction", "moves"),
    [
        (MERGE, dict.fromkeys(mentions_of("b"), "A")),
        (SEPARATE, {"a0-0": NEW, "a1-0": NEW}),
        (CREATE, {"a0-0": NEW, "b0-0": NEW}),
        (ASSIGN, {"a0-0": "B"}),
        (EXCLUDE, {"a0-0": NEW, "a1-0": "telvane_mara-2"}),
        (Correction("create", mentions_of("a")), {}),
        (APART, {}),
        (REJECT, {"a0-0": NEW}),
        (Correction("rename", profiles=["A"], name="Mara Oskaly"), {}),
    ],
)
def test_a_correction_moves_just_its_mentions_and_undo_restores_everything(registry, correction, moves):
    before, placements = ids(registry.folder), registry.placements()
    registry.correct(correction)
    assert ids(registry.folder) == before | moves
    registry.undo()
    assert registry.placements().equals(placements)
    assert registry.current_id("B") == "B"


def test_a_merged_id_redirects_through_later_merges_and_can_still_be_named(registry):
    registry.correct(MERGE, Correction("merge", profiles=["C", "B"]))
    registry.export()
    assert pl.read_csv(registry.folder / "redirects.csv").rows() == [("A", "C"), ("B", "C")]


def test_the_id_of_an_undone_profile_redirects_and_is_not_given_out_again(registry):
    registry.correct(SEPARATE)
    registry.undo()
    (entry,) = registry.correct(Correction("separate", ["b0-0"]))
    assert entry.result != NEW
    assert registry.current_id(NEW) == "A"


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (MERGE, Correction("separate", mentions_of("b"))),
        (MERGE, Correction("assign", mentions_of("a", 0, 1, 2), ["C"])),
        (SEPARATE, Correction("merge", profiles=["A", NEW])),
        (SEPARATE, Correction("assign", ["a0-0"], ["A"])),
        (CREATE, Correction("exclude", ["b0-0"])),
        (REJECT, Correction("assign", ["a0-0"], ["A"])),
        (REJECT, ASSIGN_TO_A),
        (REJECT, MERGE),
        (ASSIGN_TO_A, REJECT),
        (ASSIGN, Correction("assign", ["a0-0"], ["C"])),
        (ASSIGN, Correction("separate", mentions_of("b"))),
        (APART, MERGE),
        (APART, Correction("assign", mentions_of("a", 0, 1, 2), ["B"])),
        (EXCLUDE, Correction("assign", ["a1-0"], ["A"])),
        (EXCLUDE, Correction("create", mentions_of("a", 0, 2, 3))),
    ],
)
def test_a_contradiction_is_refused_naming_the_other(registry, first, second):
    registry.correct(Correction(first.action, first.mentions, first.profiles, made_by="Ines"))
    before = ids(registry.folder)
    with pytest.raises(ContradictionError, match=rf"correction 1 \({first.action} .* by Ines at 20"):
        registry.correct(second)
    assert ids(registry.folder) == before
    assert len(registry.log()) == 1


def test_a_contradiction_by_way_of_a_third_profile_is_refused(registry):
    registry.correct(EXCLUDE, ASSIGN)
    with pytest.raises(ContradictionError, match=r"correction 1 \(exclude"):
        registry.correct(MERGE)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (MERGE, Correction("exclude", ["b0-0"])),
        (SEPARATE, Correction("assign", ["a2-0"], [NEW])),
        (EXCLUDE, ASSIGN),
        (ASSIGN, MERGE),
        (APART, ASSIGN),
        (CREATE, Correction("merge", profiles=[NEW, "B"])),
        (REJECT, Correction("assign", ["a0-0", "b0-0"], ["C"])),
        (REJECT, Correction("assign", mentions_of("b", 1, 2, 3, 4), ["A"])),
    ],
)
def test_a_refinement_is_no_contradiction(registry, first, second):
    assert [entry.number for entry in registry.correct(first, second)] == [1, 2]


def test_undo_is_refused_while_a_later_correction_builds_on_it(registry):
    registry.correct(EXCLUDE, ASSIGN, Correction("exclude", ["c0-0"]))
    with pytest.raises(ContradictionError, match=r"correction 2 .* builds on correction 1"):
        registry.undo(1)
    registry.undo(2)
    registry.undo(1, by="Ines")
    assert [entry.undone_by is None for entry in registry.log()] == [False, False, True]
    with pytest.raises(InputError, match="undone already, by Ines"):
        registry.undo(1)


def test_undo_leaves_mentions_that_came_since_where_they_are(registry):
    registry.correct(MERGE)
    update(registry.folder, [paper("b9", author_id="B")], author_ids=True)
    registry.undo()
    assert (ids(registry.folder)["b9-0"], ids(registry.folder)["b0-0"]) == ("A", "B")


def test_any_run_of_corrections_can_be_undone_back_to_the_start(registry):
    start, draw, made = registry.placements(), random.Random(0), 0
    mentions = [mention for person in "abc" for mention in mentions_of(person)]
    for _ in range(80):
        action, now = draw.choice(ACTIONS), ids(registry.folder)
        profiles = [now[mention] for mention in draw.sample(mentions, PROFILES_TAKEN.get(action, 0))]
        named = draw.sample(mentions, draw.randint(1, 2) * (len(profiles) < 2 and action != "rename"))
        try:
            registry.correct(Correction(action, named, profiles, name="Mara Oskaly"))
            made += 1
        except InputError:
            assert ids(registry.folder) == now
    assert made > 5
    for _ in range(made):
        registry.undo()
    assert registry.placements().equals(start)


def test_an_edit_from_a_stale_view_is_refused_but_other_blocks_do_not_matter(registry):
    view = registry.block("telvane_mara")
    registry.correct(Correction("create", ["a0-1"]))
    registry.correct(ASSIGN, seen={view.block: view.revision})
    with pytest.raises(StaleViewError):
        registry.correct(MERGE, seen={view.block: view.revision})
    with pytest.raises(StaleViewError):
        registry.undo(seen={view.block: view.revision})


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["merge", "A"], "two or more profiles"),
        (["merge", "A", "A"], "one profile already"),
        (["apart", "A"], "two or more profiles"),
        (["apart", "A", "B", "A"], "these are one profile: A"),
        (["merge", "A", "x'; DROP TABLE mentions; --"], "there is no profile"),
        (["separate", "a0-0", "b0-0"], "these are in A, B"),
        (["separate", *mentions_of("a")], "nothing would be left of A"),
        (["exclude", "zz-0"], "there is no mention 'zz-0'"),
        (["exclude", "\udcff"], "not valid text"),
        (["merge", "A", "\udcff"], "not valid text"),
        (["exclude", "a0-0", "--note", "\udcff"], "not valid text"),
        (["reject", *mentions_of("a"), "--from", "A"], "nothing would be left of A"),
        (["rename", "A", " "], "a name with letters"),
        (["rename", "Z", "Mara Oskaly"], "there is no profile 'Z'"),
        (["undo"], "no correction to undo"),
        (["undo", 10**30], "there is no correction"),
        (["apply", "missing.csv"], "missing.csv: cannot be read"),
        (["export", "labels.csv"], "must end in .parquet"),
    ],
)
def test_a_bad_command_says_why_and_changes_nothing(command, registry, arguments, cause):
    revision = registry.revision()
    status, printed = command("correct", *arguments, "--registry", registry.folder)
    assert (status, registry.revision()) == (2, revision)
    assert cause in printed


def test_commands_keep_the_files_current_and_log_who_and_when(command, folder):
    command("correct", "assign", "a0-0", "--to", "B", "--by", "Ines", "--note", "she wrote in", "--registry", folder)
    assert exported_ids(folder)["a0-0"] == "B"
    assert dict(pl.read_parquet(folder / "profiles.parquet").select("profile_id", "papers").rows())["B"] == 6
    command("correct", "undo", "--by", "Tom", "--registry", folder)
    assert exported_ids(folder)["a0-0"] == "A"
    _, printed = command("correct", "log", "--registry", folder)
    assert all(part in printed for part in ("assign a0-0 -> B, by Ines at 20", "undone by Tom at 20", "she wrote in"))


@pytest.mark.parametrize(("encoding", "separator"), [("utf-8-sig", ","), ("cp1252", ";"), ("utf-16", "\t")])
def test_a_csv_is_read_as_spreadsheets_save_it(command, registry, tmp_path, encoding, separator):
    rows = ["Action,Mentions,Profiles,By", "merge,,A | B,Inès", ",,,", 'Separate,"c0-0; c1-0",,']
    (tmp_path / "fixes.csv").write_text("\r\n".join(rows).replace(",", separator), encoding)
    assert command("correct", "apply", "fixes.csv", "--by", "Tom", "--registry", registry.folder)[0] == 0
    assert [(entry.made_by, entry.mentions) for entry in registry.log()] == [("Inès", []), ("Tom", ["c0-0", "c1-0"])]


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("action,mentions,profiles\nexclude,a0-0,\nassign,a0-0,A", "line 3: this contradicts the exclude on line 2"),
        ("action,mentions\nexclude,a0-0\nsplit,a1-0", "line 3: 'split' is not an action"),
        ("action,mentions\nexclude,a0-0,a1-0", "line 2: a cell has no header"),
        ('action,mentions\nexclude,a0-0\nexclude,"a1-0', "line 3: not valid CSV"),
        ("what,mentions\nexclude,a0-0", "line 1: expected a header"),
        ("action,mentions\n", "the file holds no corrections"),
    ],
)
def test_one_bad_line_refuses_the_whole_csv(command, registry, tmp_path, text, told):
    (tmp_path / "fixes.csv").write_text(text)
    status, printed = command("correct", "apply", "fixes.csv", "--registry", registry.folder)
    assert (status, registry.log()) == (2, [])
    assert f"fixes.csv: {told}" in printed
