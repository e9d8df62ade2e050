"""block, for a method: it learns from the labelled blocks as they are, so the default's variations are not made."""

from dataclasses import replace

from and_pipeline.stages import block
from and_pipeline.stages.run import Run
from and_pipeline.store.stage_folder import Outcome


def execute(run: Run) -> Outcome:
    whole_only = run.params.block.model_copy(update={"train_cases": False})
    return block.execute(replace(run, params=run.params.model_copy(update={"block": whole_only})))
