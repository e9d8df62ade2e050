import shutil

import pytest

import and_pipeline
from and_pipeline.readers.whoiswho.layout import task_folder
from tests.made_up import SAMPLE

OLDER = {
    "sna_valid_raw.json": "sna_valid_author_raw.json",
    "sna_valid_ground_truth.json": "sna_valid_author_ground_truth.json",
}


def laid_out(root, train, valid, renamed=None):
    for pattern, part in (("train_*", train), ("sna_valid_*", valid)):
        (root / part).mkdir(parents=True, exist_ok=True)
        for file in SAMPLE.glob(pattern):
            shutil.copy(file, root / part / (renamed or {}).get(file.name, file.name))
    return root


@pytest.fixture(scope="module")
def flat(tmp_path_factory):
    return and_pipeline.run("snd", SAMPLE, out=tmp_path_factory.mktemp("flat"), model="builtin")


@pytest.mark.parametrize(
    "layout", [("train", "sna_valid"), ("SND/train", "SND/valid"), ("na-v2/train", "na-v2/sna_data", OLDER)]
)
def test_each_layout_gives_the_same_submission_and_scores(flat, tmp_path, layout):
    found = and_pipeline.run("snd", laid_out(tmp_path / "in", *layout), out=tmp_path / "out", model="builtin")
    assert (found.out / "submission.json").read_bytes() == (flat.out / "submission.json").read_bytes()
    assert found.metrics == flat.metrics


def test_the_train_files_are_found_and_a_new_truth_is_no_new_input(tmp_path, cli):
    folder = laid_out(tmp_path / "in", "SND/train", "SND/valid")
    cli("ingest", folder, cwd=tmp_path)
    assert list((tmp_path / "artifacts/ingest").glob("train0/papers.parquet"))
    (folder / "SND/valid/sna_valid_ground_truth.json").write_text("{}")
    assert "unchanged" in cli("ingest", folder, cwd=tmp_path).stderr


def test_each_task_takes_its_own_folder(tmp_path):
    for task in ("RND", "SND"):
        laid_out(tmp_path, f"{task}/train", f"{task}/valid")
    assert [task_folder(tmp_path, task).name for task in ("snd", "rnd")] == ["SND", "RND"]


def test_a_task_among_other_files_is_not_passed_over_in_silence(read, tmp_path):
    laid_out(tmp_path, "one", "other")
    assert task_folder(tmp_path) is None
    assert any(
        "sna_valid_raw.json: a WhoIsWho task, which is not carried out" in each for each in read(tmp_path).warnings
    )
