import pytest

from and_pipeline.errors import InputError
from and_pipeline.store.lock import output_folder


def test_an_output_folder_has_one_writer_and_is_free_after_a_failure(tmp_path):
    with pytest.raises(InputError, match="another run is writing"), output_folder(tmp_path), output_folder(tmp_path):
        pass
    with pytest.raises(PermissionError), output_folder(tmp_path):
        raise PermissionError


def test_a_file_is_no_output_folder(tmp_path):
    (tmp_path / "out").touch()
    with pytest.raises(InputError, match="cannot be used as the output folder"), output_folder(tmp_path / "out"):
        pass
