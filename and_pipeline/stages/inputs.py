"""Where a run's input lies, and whether it has changed."""

from pathlib import Path

from and_pipeline.params.data import SAMPLE
from and_pipeline.stages.run import Run
from and_pipeline.store.fingerprints import digest, fingerprint
from and_pipeline.store.locations import absolute, as_path

PACKAGED_SAMPLE = Path(__file__).parent.parent / "sample"
_TRUTH = "_ground_truth.json"


def input_locations(run: Run) -> list[str]:
    """Outside a clone there is no data/sample, so the copy in the package stands in."""
    given = run.params.data.input
    return [str(PACKAGED_SAMPLE)] if given == [SAMPLE] and not Path(SAMPLE).is_dir() else given


def input_fingerprint(run: Run, stage: str) -> str:
    """Ground truth counts for evaluate alone, and everything else for ingest alone."""
    if stage == "evaluate":
        folder = run.facts("ingest")["task_folder"]
        files = sorted(as_path(folder).iterdir()) if folder and as_path(folder).is_dir() else []
        return digest([(file.name, fingerprint(file)) for file in files if _TRUTH in file.name])
    locations = [*input_locations(run), *run.params.data.labels]
    return digest([(absolute(location), _without_truth(as_path(location), run.out)) for location in locations])


def _without_truth(path: Path, out: Path) -> object:
    if not path.is_dir():
        return fingerprint(path)
    children = sorted(child for child in path.iterdir() if not child.name.startswith(".") and _TRUTH not in child.name)
    return [(child.name, fingerprint(child)) for child in children if absolute(child) != absolute(out)]
