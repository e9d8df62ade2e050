import shutil

import pytest

from and_pipeline.errors import InputError
from and_pipeline.readers.whoiswho.layout import require_file
from and_pipeline.readers.whoiswho.task import read_json
from benchmarks.holdout import hold_out
from scripts.synthetic import SAMPLE_FOLDER


@pytest.fixture
def train_only(tmp_path):
    return shutil.copytree(SAMPLE_FOLDER, tmp_path / "in", ignore=shutil.ignore_patterns("sna_*"))


def read(folder, stem):
    return read_json(require_file(folder, f"{stem}.json"), dict)


def test_splits_the_train_names_with_their_papers(train_only, tmp_path):
    out = hold_out(train_only, tmp_path / "out", share=0.3)
    train, truth, blocks = read(out, "train_author"), read(out, "sna_valid_ground_truth"), read(out, "sna_valid_raw")
    assert (len(train), len(truth)) == (7, 3)
    assert train | truth == read(train_only, "train_author")
    assert blocks == {name: sorted(p for ids in authors.values() for p in ids) for name, authors in truth.items()}
    assert set(read(out, "sna_valid_pub")) == {paper for ids in blocks.values() for paper in ids}
    assert read(out, "train_pub") | read(out, "sna_valid_pub") == read(train_only, "train_pub")


def test_the_seed_decides_the_names(train_only, tmp_path):
    first, again, other = (
        read(hold_out(train_only, tmp_path / "out", 0.5, seed), "sna_valid_raw") for seed in (0, 0, 1)
    )
    assert first == again != other


def test_real_ground_truth_is_preferred(tmp_path):
    assert hold_out(SAMPLE_FOLDER, tmp_path / "out") == SAMPLE_FOLDER
    assert not (tmp_path / "out").exists()


def test_bad_input_is_refused(train_only, tmp_path):
    with pytest.raises(InputError, match="overwrite"):
        hold_out(train_only, train_only)
    with pytest.raises(InputError, match="between 0 and 1"):
        hold_out(train_only, tmp_path / "out", share=20)
    with pytest.raises(InputError, match="no such file"):
        hold_out(tmp_path / "absent", tmp_path / "out")
    (train_only / "train_author.json").write_text('{"y_chen": ')
    with pytest.raises(InputError, match=r"train_author\.json: line 1.*broken JSON"):
        hold_out(train_only, tmp_path / "out")
