"""format-1/ was written by the release that introduced format 1. Never write it again: later releases must open it."""

import re
import shutil
from pathlib import Path

import pytest

from and_pipeline.registry import ContradictionError, Correction, open_registry
from and_pipeline.registry.storage.schema import FORMAT
from tests.registry.library import exported_ids, ids, paper, three_namesakes, update

HERE = Path(__file__).parents[1]


def tables(registry):
    with registry.reading() as database:
        names = [name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        return {name: [row[1:] for row in database.execute(f"PRAGMA table_info({name})")] for name in names}


def test_a_registry_of_format_1_is_opened_updated_and_corrected(tmp_path):
    folder = shutil.copytree(HERE / "format-1", tmp_path / "old")
    registry = open_registry(folder)
    before = exported_ids(folder)
    assert (len(before), before["b0-0"], registry.current_id("B")) == (30, "A", "A")
    assert [(entry.action, entry.undone_by) for entry in registry.log()] == [
        ("merge", None),
        ("separate", None),
        ("exclude", "Tom"),
    ]
    with pytest.raises(ContradictionError, match="correction 2"):
        registry.correct(Correction("assign", ["c0-0"], ["C"]))

    assert update(folder, [*three_namesakes(), paper("a5")]).facts["new_papers"] == 1
    assert before.items() < ids(folder).items()
    update(folder, recluster=True)
    registry.undo(1)
    assert (ids(folder)["b0-0"], ids(folder)["c0-0"]) == ("B", before["c0-0"])


def test_the_tables_do_not_change_without_a_new_format(registry, tmp_path):
    kept = shutil.copytree(HERE / f"format-{FORMAT}", tmp_path / "kept")
    assert tables(registry) == tables(open_registry(kept))


def test_the_manual_describes_every_table(registry):
    manual = (HERE.parent.parent / "docs" / "registry.md").read_text("utf-8")
    assert set(tables(registry)) <= set(re.findall(r"`(\w+)`", manual.partition("## Format")[2]))
