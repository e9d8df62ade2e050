"""What a run reads from outside its folder: where that lies, and whether it has changed."""

from contextlib import suppress
from pathlib import Path
from typing import Literal

from and_pipeline.engine.run import Run
from and_pipeline.errors import InputError
from and_pipeline.readers.whoiswho.layout import is_task_folder, parts_of
from and_pipeline.store.fingerprints import digest, fingerprint
from and_pipeline.store.locations import absolute, as_path, file_system, first_contact, is_url
from and_pipeline.store.model_location import find_model, model_places
from and_pipeline.store.params.data import SAMPLE
from and_pipeline.store.params.schema import Params

PACKAGED_SAMPLE = Path(__file__).parents[1] / "evaluation" / "datasets" / "sample"
_TRUTH = "_ground_truth.json"
# The ground truth lies among the input, but a change to it is no change to the input.
Source = Literal["input", "truth", "model"]


def input_locations(run: Run) -> list[str]:
    """Outside a clone there is no data/sample, so the copy in the package stands in."""
    given = run.params.data.input
    return [str(PACKAGED_SAMPLE)] if given == [SAMPLE] and not Path(SAMPLE).is_dir() else given


def check_sources(run: Run) -> None:
    data = run.params.data
    for url in filter(is_url, [*data.input, *data.labels, data.model]):
        system, name = file_system(as_path(url))
        # What is merely missing is told by the code that needs it.
        with first_contact(url, "cannot be read"), suppress(FileNotFoundError):
            system.info(name)
    if data.method == "default":
        find_model(data.model)


def truth_table(params: Params) -> str | None:
    """The file of labels that the evaluate stage reads, if any."""
    return params.evaluate.truth_table if params.data.task == "snd" else None


def check_truth(run: Run) -> None:
    """A mistyped path is told before the work, not after it."""
    if table := truth_table(run.params):
        with first_contact(table, "cannot be read"):
            if not as_path(table).is_file():
                raise InputError("no such file", table, "evaluate.truth")


def source_locations(run: Run, source: Source) -> list[str]:
    data = run.params.data
    if source == "model":
        return [] if data.model in ("auto", "builtin") else [str(place) for place in model_places(data.model)]
    if source == "truth":
        return list(filter(None, [truth_table(run.params)]))
    return [*input_locations(run), *data.labels]


def source_fingerprint(run: Run, source: Source) -> str | None:
    if source == "model":
        return fingerprint(find_model(run.params.data.model))
    if source == "truth":
        if table := truth_table(run.params):
            return fingerprint(table)
        folder = run.facts("ingest")["task_folder"]
        parts = parts_of(as_path(folder)) if folder and as_path(folder).is_dir() else []
        files = sorted(file for part in parts for file in part.iterdir())
        return digest([(file.name, fingerprint(file)) for file in files if _TRUTH in file.name])
    locations = source_locations(run, source)
    return digest([(absolute(location), _without_truth(as_path(location), run.out)) for location in locations])


def _without_truth(path: Path, out: Path) -> object:
    if not path.is_dir():
        return fingerprint(path)
    children = sorted(child for child in path.iterdir() if not child.name.startswith(".") and _TRUTH not in child.name)
    inner = [child for child in children if absolute(child) != absolute(out)]
    return [
        (child.name, _without_truth(child, out) if is_task_folder(child) else fingerprint(child)) for child in inner
    ]
