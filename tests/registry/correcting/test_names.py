import pytest

from and_pipeline.registry import ContradictionError, Correction
from and_pipeline.registry.correcting.names import given_names
from and_pipeline.registry.taking_out import erase
from tests.registry.library import add_staff, table, update


def given(registry):
    with registry.reading() as database:
        return dict(given_names(database).rows())


def shown(folder, profile):
    return table(folder, "profiles").filter(profile_id=profile)["name"].item()


def test_the_latest_rename_outranks_the_staff_list_until_it_is_undone(command, registry):
    add_staff(registry.folder, "A,Mara J. Telvane,,,", "A,M. Telvane,,,")
    assert given(registry) == {"A": "Mara J. Telvane"}
    for name in ("Mara Oskaly", "Mara Quill"):
        assert f"rename A -> {name}" in command("correct", "rename", "A", name, "--registry", registry.folder)[1]
        assert shown(registry.folder, "A") == name
    for name in ("Mara Oskaly", "Mara J. Telvane"):
        command("correct", "undo", "--registry", registry.folder)
        assert shown(registry.folder, "A") == name


def test_a_name_follows_a_merge_and_lasts_through_reclustering(command, registry, tmp_path):
    (tmp_path / "fixes.csv").write_text("action,profiles,name\nrename,B,Mara Oskaly\nmerge,A|B,")
    command("correct", "apply", "fixes.csv", "--registry", registry.folder)
    update(registry.folder, recluster=True)
    assert given(registry) == {"A": shown(registry.folder, "A")} == {"A": "Mara Oskaly"}
    command("correct", "undo", "--registry", registry.folder)
    assert [shown(registry.folder, each) for each in "AB"] == ["Mara Telvane", "Mara Oskaly"]


def test_the_name_of_a_created_profile_does_not_pass_to_the_one_that_it_came_from(registry):
    (entry,) = registry.correct(Correction("create", ["a0-0"]))
    registry.correct(Correction("rename", profiles=[entry.result], name="Mara Oskaly"))
    with pytest.raises(ContradictionError, match=r"correction 2 .* builds on correction 1"):
        registry.undo(1)


def test_an_erasure_takes_every_name_that_they_were_given_and_leaves_a_namesakes(registry):
    registry.correct(
        Correction("rename", profiles=["B"], name="Mara Oskaly"),
        Correction("merge", profiles=["A", "B"]),
        Correction("rename", profiles=["C"], name="Mara K. Telvane", note="not Mara Oskaly"),
        Correction("rename", profiles=["A"], name="Mara Quill"),
    )
    registry.undo()
    erase(registry, ["A"])
    registry.export()
    assert given(registry) == {"C": "Mara K. Telvane"}
    content = b"".join(file.read_bytes() for file in registry.folder.iterdir() if file.is_file())
    assert b"Oskaly" not in content and b"Quill" not in content
