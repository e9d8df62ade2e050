import pytest

from and_pipeline.errors import InputError
from and_pipeline.store.locations import as_path
from and_pipeline.store.lock import output_folder


def test_an_output_folder_has_one_writer_and_is_free_after_a_failure(tmp_path):
    with pytest.raises(InputError, match="another run is writing"), output_folder(tmp_path), output_folder(tmp_path):
        pass
    with pytest.raises(PermissionError), output_folder(tmp_path):
        raise PermissionError


def test_a_path_and_its_file_url_exclude_each_other(tmp_path):
    path = tmp_path / "out"
    url = as_path(path.as_uri())
    for first, second in ((url, path), (path, url), (url, url)):
        with output_folder(first), pytest.raises(InputError, match="another run is writing"), output_folder(second):
            pass


def test_a_file_is_no_output_folder(tmp_path):
    (tmp_path / "out").touch()
    with pytest.raises(InputError, match="cannot be used as the output folder"), output_folder(tmp_path / "out"):
        pass
