import json

import pytest

from benchmarks import accepted


@pytest.mark.parametrize(
    ("before", "accept", "status", "after"),
    [
        (None, False, 0, 0.8),
        (0.7, False, 0, 0.8),
        (0.803, False, 0, 0.803),
        (0.81, False, 1, 0.81),
        (0.81, True, 0, 0.8),
    ],
)
def test_a_lower_score_fails_unless_it_is_accepted(tmp_path, monkeypatch, before, accept, status, after):
    monkeypatch.setattr(accepted, "scores_on", lambda *_: ({"pairwise_f1": 0.8}, False))
    file = tmp_path / "accepted.json"
    if before:
        file.write_text(json.dumps({"pairwise_f1": before}))
    assert accepted.check(tmp_path, file, accept) == status
    assert json.loads(file.read_text()) == {"pairwise_f1": after}
