"""HISTORIES=200 tries more of them."""

import os
from collections import Counter

from and_pipeline.registry import ACTIONS
from tests.registry.history import History

STEPS = 50
EVERYTHING = {
    *ACTIONS,
    *("add_papers", "change_record", "send_again", "remove", "restore", "undo", "recluster", "retrain", "add_staff"),
    *("kill before the commit", "kill after it"),
}


def test_no_id_passes_to_another_person_no_decision_is_lost_and_every_id_resolves(tmp_path):
    done = Counter()
    for seed in range(int(os.environ.get("HISTORIES", 4))):
        (tmp_path / str(seed)).mkdir()
        history = History(tmp_path / str(seed), seed)
        for _ in range(STEPS):
            history.step()
        done += history.done
    assert EVERYTHING - done.keys() == set()
