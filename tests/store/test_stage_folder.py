import pytest

from and_pipeline.errors import InputError
from and_pipeline.store.atomic import atomic_file, write_bytes
from and_pipeline.store.fingerprints import fingerprint
from and_pipeline.store.locations import as_path, file_sizes
from and_pipeline.store.stage_folder import Outcome, StageFolder


def test_an_interrupted_stage_keeps_its_files_only_for_the_same_work(folder):
    stage = StageFolder(folder / "stage")
    stage.start("a")
    write_bytes(stage.path / "deep" / "part", b"1")
    stage.start("a")
    assert "deep/part" in file_sizes(stage.path) and not stage.is_current("a")
    stage.start("b")
    assert "deep/part" not in file_sizes(stage.path)


def test_a_finished_stage_drops_its_scratch_and_notices_damage(folder):
    stage = StageFolder(folder / "stage")
    stage.start("a")
    for name in ("stage/part", "stage/.shuffle/bucket/piece", "stage/model/.file.part", "stage-other/x", "answer"):
        write_bytes(folder / name, b"123")
    stage.finish("a", Outcome(published=["answer"]))
    assert set(file_sizes(stage.path)) == {"part", "stage.json"}
    assert stage.is_current("a") and not stage.is_current("b")
    for name in ("stage/part", "answer"):
        write_bytes(folder / name, b"1")
        assert not stage.is_current("a")
        write_bytes(folder / name, b"123")


def test_a_failed_write_leaves_the_old_file(folder):
    write_bytes(folder / "file", b"old")
    with pytest.raises(InterruptedError), atomic_file(folder / "file") as file:
        file.write(b"half of the new")
        raise InterruptedError
    assert file_sizes(folder) == {"file": 3}


def test_a_fingerprint_changes_only_with_the_files(folder):
    write_bytes(folder / "file", b"old")
    before = fingerprint(folder)
    assert fingerprint(folder) == before
    write_bytes(folder / "file", b"newer")
    assert fingerprint(folder) != before


def test_an_unknown_kind_of_url_is_told():
    with pytest.raises(InputError, match="nonsense://bucket: not a URL"):
        as_path("nonsense://bucket")
