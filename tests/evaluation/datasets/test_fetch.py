import pytest
from filelock import FileLock

from and_pipeline.errors import InputError
from and_pipeline.evaluation.datasets.fetch import SND_TRUTH, fetch


def test_downloads_every_file_with_progress(mirror, tmp_path):
    progress = {}
    assert fetch("v3", tmp_path, mirror.url, lambda name, *sizes: progress.update({name: sizes})) == []
    assert {path.name: path.read_bytes() for path in tmp_path.glob("*.json")} == mirror.files
    assert progress == {name: (len(body), len(body)) for name, body in mirror.files.items()}


def test_finished_files_are_skipped(mirror, tmp_path):
    fetch("v3", tmp_path, mirror.url)
    (tmp_path / "train_pub.json").unlink()
    mirror.requests.clear()
    fetch("v3", tmp_path, mirror.url)
    assert mirror.requests == [("train_pub.json", None)]


def test_a_missing_optional_file_is_reported(mirror, tmp_path):
    del mirror.files[SND_TRUTH]
    assert fetch("v3", tmp_path, mirror.url) == [SND_TRUTH]


def test_a_missing_required_file_is_an_error(mirror, tmp_path):
    with pytest.raises(InputError, match=r"na-v2/train_author\.json: the server answered 404"):
        fetch("v2", tmp_path, mirror.url)


def test_bad_arguments_are_refused(mirror, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="choose from v1, v2, v3"):
        fetch("v9", tmp_path, mirror.url)
    with pytest.raises(InputError, match="must start with http"):
        fetch("v3", tmp_path, mirror.url.removeprefix("http://"))
    with pytest.raises(InputError, match="needs a folder"):
        fetch("v3", tmp_path / "file", mirror.url)


def test_two_downloads_never_share_a_folder(mirror, tmp_path):
    with FileLock(tmp_path / ".fetch.lock"), pytest.raises(InputError, match="another download"):
        fetch("v3", tmp_path, mirror.url)


def test_files_under_their_older_names_are_found(mirror, tmp_path):
    expected = dict(mirror.files)
    for content in ("raw", "ground_truth"):
        mirror.files[f"sna_valid_author_{content}.json"] = mirror.files.pop(f"sna_valid_{content}.json")
    assert fetch("v3", tmp_path, mirror.url) == []
    assert {path.name: path.read_bytes() for path in tmp_path.glob("*.json")} == expected
