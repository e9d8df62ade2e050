import csv
import json
import shutil

import and_pipeline
from tests.made_up import LAB, paper, write_table


def test_every_listed_paper_is_placed_once_even_without_its_author(tmp_path, task):
    listed = json.loads((task / "sna_valid_raw.json").read_text())
    first, second = list(listed)[:2]
    listed[first] += [listed[second][0], listed[first][0]]
    (task / "sna_test_raw.json").write_text(json.dumps(listed | {"nobody_here": []}))
    shutil.copy(task / "sna_valid_pub.json.gz", task / "sna_test_pub.json.gz")
    result = and_pipeline.run("snd", task, model="builtin", out=tmp_path / "out", settings={"data.split": "test"})
    submission = json.loads((tmp_path / "out/submission.json").read_text())
    placed = {name: sorted(paper for profile in profiles for paper in profile) for name, profiles in submission.items()}
    assert placed == {name: sorted(set(papers)) for name, papers in listed.items()} | {"nobody_here": []}
    assert any("no author with the name" in warning for warning in result.warnings)


def test_formulas_stay_text_in_csv_and_exact_in_parquet(tmp_path):
    table = write_table(tmp_path / "in.csv", [paper("Zoë Roe", LAB, org="=SUM(A1:A9)")])
    profiles = and_pipeline.run("snd", table, out=tmp_path / "out").profiles
    assert profiles.filter(name="Zoë Roe")["organisations"].to_list() == [["=SUM(A1:A9)"]]
    with (tmp_path / "out/profiles.csv").open(encoding="utf-8-sig") as file:
        assert {row["name"]: row["organisations"] for row in csv.DictReader(file)}["Zoë Roe"] == "'=SUM(A1:A9)"
