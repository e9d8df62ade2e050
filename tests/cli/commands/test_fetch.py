import typer
from typer.testing import CliRunner

from and_pipeline.cli.commands.fetch import fetch
from tests.evaluation.datasets.mirror import mirror  # noqa: F401


def test_fills_the_default_folder_and_says_what_is_missing(mirror, tmp_path, monkeypatch):  # noqa: F811
    monkeypatch.chdir(tmp_path)
    del mirror.files["sna_valid_ground_truth.json"]
    app = typer.Typer()
    app.command()(fetch)
    result = CliRunner().invoke(app, ["v3", "--url", mirror.url])
    assert result.exit_code == 0
    assert {path.name for path in tmp_path.glob("data/v3/*.json")} == set(mirror.files)
    assert "does not offer sna_valid_ground_truth.json" in result.output
