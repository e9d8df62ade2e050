"""What `and-pipeline score` does, told from what it is given."""

import tempfile
from pathlib import Path

from and_pipeline.engine.inputs import input_locations
from and_pipeline.engine.run import Listener, Run
from and_pipeline.errors import InputError
from and_pipeline.evaluation.scoring import submissions
from and_pipeline.evaluation.scoring.collection import score_collection
from and_pipeline.evaluation.scoring.pairs import is_pairs_folder, score_pairs
from and_pipeline.evaluation.scoring.scores import Scores
from and_pipeline.evaluation.scoring.source_ids import score_source_ids
from and_pipeline.metrics.facets import score_facets
from and_pipeline.metrics.mentions import score_mentions
from and_pipeline.readers.whoiswho.layout import is_task_folder
from and_pipeline.readers.whoiswho.profiles import truth_file
from and_pipeline.results.scores.snd import described_mentions
from and_pipeline.stages.jobs import run_stage
from and_pipeline.store.locations import as_path
from and_pipeline.store.params.evaluate import names_a_table
from and_pipeline.store.params.loading import changed
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.evaluation import FACETS


def score(params: Params, submission: Path | None, listener: Listener, *, facets: bool) -> Scores:
    """A submission's `facets` need the papers, which take far longer to read than the ground truth does."""
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary)
        inputs = [as_path(location) for location in input_locations(Run(params, work))]
        folders = [path for path in inputs if is_task_folder(path) or is_pairs_folder(path)]
        if folders and len(inputs) > 1:
            raise InputError("a WhoIsWho or pairs folder is scored on its own and must be the only input", folders[0])
        if submission and names_a_table(submission):
            if len(inputs) > 1 or not names_a_table(inputs[0]):
                raise InputError("a table of mentions is scored against one INPUT, the table of labels", submission)
            return score_collection(submission, inputs[0], params.ingest.encoding)
        if submission:
            return _score_submission(submission, inputs[0], params, work, listener, facets)
        if not folders:
            return score_source_ids(params)
        if not is_pairs_folder(folders[0]):
            raise InputError("name the answer to score with --submission FILE", folders[0])
        return score_pairs(folders[0], params, work, listener)


def _score_submission(file: Path, folder: Path, params: Params, work: Path, listener: Listener, facets: bool) -> Scores:
    task, split = submissions.task_of(file), params.data.split
    truth = truth_file(task, folder, split)
    if truth is None:
        raise InputError(f"not a WhoIsWho folder with {split} ground truth for {task}, which {file} answers", folder)
    if not (task == "snd" and facets):
        return submissions.score_submission(task, file, truth)
    labelled, warnings = submissions.labelled_profiles(file, truth)
    scores = submissions.snd_scores(labelled, warnings)
    unlabelled = changed(params, {"data.task": "snd", "data.method": "default", "data.model": "builtin"})
    run_stage(unlabelled, work, listener, "block", upstream=True)
    described = score_mentions(labelled).join(described_mentions(Run(unlabelled, work)), on=["name_key", "paper_id"])
    scores.tables["facets"] = FACETS, score_facets(described)
    return scores
