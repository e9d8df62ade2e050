import yaml

from and_pipeline.stages.dvc_project import init_project


def dvc_file(folder, **overrides):
    init_project(folder, {f"data.{key}": value for key, value in overrides.items()}, force=True)
    return yaml.safe_load((folder / "dvc.yaml").read_text())


def test_dvc_holds_rnd_and_ind_beside_snd_and_trains_once(tmp_path):
    stages = dvc_file(tmp_path)["stages"]
    assert {"cluster", "rnd-assign", "ind-audit", "rnd-evaluate", "ind-evaluate"} <= stages.keys()
    outs = [out for stage in stages.values() for out in stage["outs"]]
    assert len(outs) == len(set(outs))
    assert all(dep in outs or dep == "${data.input}" for stage in stages.values() for dep in stage["deps"])
    assert "--model artifacts/train/model" in stages["rnd-train"]["cmd"]


def test_dvc_holds_only_the_tasks_that_the_input_has_files_for(tmp_path):
    (tmp_path / "papers.csv").write_text("title,authors\nReefs,Wei Li\n")
    described = dvc_file(tmp_path, input="papers.csv", task="ind")
    assert list(described["stages"])[-2:] == ["audit", "evaluate"]
    assert "plots" not in described


def test_a_table_of_labels_is_a_dependency_of_evaluate_alone(tmp_path):
    init_project(tmp_path, {"evaluate.truth": "labels.csv"}, force=True)
    stages = yaml.safe_load((tmp_path / "dvc.yaml").read_text())["stages"]
    assert [name for name, stage in stages.items() if "${evaluate.truth}" in stage["deps"]] == ["evaluate"]


def test_a_project_is_not_replaced_unasked(command):
    assert command("init")[0] == 0
    status, printed = command("init")
    assert status == 2 and "already there" in printed


def test_the_users_gitignore_only_gains_what_it_lacks(tmp_path):
    (tmp_path / ".gitignore").write_bytes(b"/dvc_plots/\r\nnotes")
    for _ in range(2):
        init_project(tmp_path, {}, force=True)
        assert (tmp_path / ".gitignore").read_bytes() == b"/dvc_plots/\r\nnotes\n/artifacts/\n"


def test_a_folder_within_a_repository_gets_none_of_its_own(tmp_path):
    (tmp_path / ".git").mkdir()
    (folder := tmp_path / "study").mkdir()
    init_project(folder, {}, force=False)
    assert not (folder / ".git").exists()
    assert "no_scm" not in (folder / ".dvc/config").read_text()


def test_without_git_dvc_still_works_and_the_user_is_told(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert "cannot compare runs" in init_project(tmp_path, {}, force=False)[-1]
    assert "no_scm = true" in (tmp_path / ".dvc/config").read_text()
