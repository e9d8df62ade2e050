"""The resolver for a model, and for a run."""

from pathlib import Path

from and_pipeline.engine.loading import once
from and_pipeline.engine.run import PREDICT, Run
from and_pipeline.resolver.models.bundle import Model
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.resolver.stored import stored_language
from and_pipeline.store.fingerprints import fingerprint
from and_pipeline.store.stage_folder import StageFolder


def resolver_class(model: Model) -> type[Resolver]:
    if not model.is_old:
        return Resolver
    from and_pipeline.methods.default.old_models.resolver import OldResolver

    return OldResolver


def resolver_of(run: Run, corpus: str = PREDICT, folder: Path | None = None) -> Resolver:
    """With the model in `folder`, or else the run's own."""
    lexicon, rarity = stored_language(run, corpus)
    version = fingerprint(folder) if folder else StageFolder(run.out / "train").key()
    model = once(Model.load, folder or run.model_folder, lexicon, version=version)
    return resolver_class(model)(model, rarity, run.params)
