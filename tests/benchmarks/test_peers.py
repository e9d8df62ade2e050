import json

import polars as pl
import pytest

from benchmarks.__main__ import main
from benchmarks.peer_splink import scores


def test_a_mention_that_a_peer_leaves_out_counts_against_it():
    labels = pl.DataFrame({"paper_id": list("abcd"), "position": [0] * 4, "label": list("xxyy")})
    answer = pl.DataFrame({"paper_id": list("abc"), "position": [0] * 3, "profile_id": [1, 1, 2]})
    assert scores(answer, labels) == {"split": 0.25, "merged": 0, "top_split": 1, "top_merged": 0}


def test_each_point_of_the_plot_has_the_time_and_the_score_of_one_run(tmp_path):
    pytest.importorskip("matplotlib")
    from benchmarks.plot import points

    runs = {"s2and, training": 100, "s2and": 30, "and-pipeline": 5, "and-pipeline, with training": 20}
    lines = [
        {"set": name, **{run: {"seconds": seconds, "metrics": f"{run} on {name}"} for run, seconds in runs.items()}}
        for name in ("dblp", "qian")
    ]
    (tmp_path / "peer_s2and.txt").write_text("\n".join(map(json.dumps, lines)))
    assert [(point["seconds"], point["metrics"]) for point in points(tmp_path).values()] == [
        (5, "and-pipeline on dblp"),
        (20, "and-pipeline, with training on dblp"),
        (30, "s2and on dblp"),
        (130, "s2and on dblp"),
    ]


def test_a_suite_is_given_the_sets_named_after_it_if_it_takes_any(tmp_path, monkeypatch):
    commands = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("subprocess.run", lambda command, **_: commands.append(command[2:]))
    main("shared", "peer_s2and:dblp,qian")
    assert commands == [["benchmarks.peer_s2and", "shared/data", "dblp", "qian"]]
    with pytest.raises(SystemExit, match="take names of sets"):
        main("shared", "speed:dblp")
