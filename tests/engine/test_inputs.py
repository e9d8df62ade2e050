from and_pipeline.engine.inputs import source_fingerprint
from and_pipeline.engine.run import Run
from and_pipeline.store.params.loading import params_with


def test_the_ground_truth_is_no_part_of_the_input(tmp_path, task):
    run = Run(params_with({}, {"data.input": str(task)}), tmp_path / "out")
    before = source_fingerprint(run, "input")
    (task / "sna_valid_ground_truth.json").write_text("{}")
    assert source_fingerprint(run, "input") == before
    (task / "sna_valid_raw.json").write_text("{}")
    assert source_fingerprint(run, "input") != before
