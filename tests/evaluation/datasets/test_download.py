import socket

import pytest

from and_pipeline.errors import InputError
from and_pipeline.evaluation.datasets.download import download_json

NAME = "train_pub.json"


@pytest.fixture
def download(mirror, tmp_path):
    def run():
        download_json(f"{mirror.url}/na-v3/{NAME}", tmp_path / NAME, lambda *_: None)
        assert [path.name for path in tmp_path.iterdir()] == [NAME]
        return (tmp_path / NAME).read_bytes()

    return run


def interrupt(mirror, download):
    """Leave 300 bytes of an unfinished download behind, if the mirror lets it resume."""
    mirror.cut_after = 100
    with pytest.raises(InputError, match="cut short"):
        download()
    mirror.cut_after = None
    mirror.requests.clear()


@pytest.mark.parametrize("sends_length", [True, False])
def test_a_cut_download_is_not_taken_for_the_file_and_resumes(mirror, download, tmp_path, sends_length):
    mirror.sends_length = sends_length
    interrupt(mirror, download)
    assert not (tmp_path / NAME).exists()
    assert download() == mirror.files[NAME]
    assert mirror.requests == [(NAME, "bytes=300-")]


def test_a_dropped_connection_is_resumed_at_once(mirror, download):
    mirror.cut_after = 1000
    assert download() == mirror.files[NAME]


def test_starts_over_when_the_server_ignores_range(mirror, download):
    interrupt(mirror, download)
    mirror.honours_range = False
    assert download() == mirror.files[NAME]


@pytest.mark.parametrize("honours_if_range", [True, False])
@pytest.mark.parametrize("changed", [b"[]", b"[" + b"1," * 2000 + b"1]"], ids=["shorter", "longer"])
def test_starts_over_when_the_file_has_changed(mirror, download, honours_if_range, changed):
    interrupt(mirror, download)
    mirror.honours_if_range, mirror.files[NAME] = honours_if_range, changed
    assert download() == changed


def test_starts_over_when_a_change_could_not_be_told(mirror, download):
    mirror.sends_tag = False
    interrupt(mirror, download)
    assert download() == mirror.files[NAME]
    assert mirror.requests == [(NAME, None)]


def test_a_login_page_is_not_kept(mirror, download, tmp_path):
    mirror.files[NAME] = b"<html>Please sign in</html>"
    with pytest.raises(InputError, match="other than JSON"):
        download()
    assert not list(tmp_path.iterdir())


def test_an_http_error_names_the_file_and_the_status(mirror, download):
    mirror.fails_with = 503
    with pytest.raises(InputError, match=f"{NAME}: the server answered 503"):
        download()


def test_says_so_when_offline(mirror, download):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        mirror.url = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(InputError, match=r"cannot reach the server.*online"):
            download()
