"""How long each export of a collection takes, from a run and from a registry.

    python -m benchmarks.exports COLLECTION_DIR

Prints JSON.
"""

import json
import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.timing import Cost, median_of, timed, timed_run

_COMMAND = (sys.executable, "-m", "and_pipeline")
_EXPORTS = {
    "records": "records",
    "a.graphml": "network",
    "a.gexf": "network",
    "a.csv": "network",
    "a.json": "vosviewer",
}
_RUNS = 5


def measure(collection: Path, work: Path) -> dict[str, dict[str, Cost]]:
    answers = {"--out": work / "run", "--registry": work / "registry"}
    timed_run("snd", collection / "papers.parquet", answers["--out"])
    timed(*_COMMAND, "update", "--from-run", answers["--out"], "--registry", answers["--registry"])
    return {
        folder.name: {
            to: median_of(_RUNS, partial(timed, *_COMMAND, "export", what, flag, folder, "--to", work / to))
            for to, what in _EXPORTS.items()
        }
        for flag, folder in answers.items()
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(json.dumps(measure(Path(sys.argv[1]), Path(scratch)), indent=2))
