import json
import subprocess
import sys

import pytest


@pytest.fixture
def second_opinion(shared, tmp_path):
    """What the independent scorer says of a submission, to its four decimals."""

    def score(task, submission, truth_file):
        submission_file = tmp_path / "submission.json"
        submission_file.write_text(json.dumps(submission))
        command = [sys.executable, shared / "score.py", task, submission_file, truth_file]
        return pytest.approx(json.loads(subprocess.run(command, capture_output=True, check=True).stdout), abs=6e-5)

    return score
