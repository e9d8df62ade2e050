"""Params of the registry and of retraining."""

from pydantic import Field

from and_pipeline.store.params.section import Section


class RegistryParams(Section):
    wait: float = Field(10, ge=0, description="Seconds to wait for another writer before saying who it is.")
    context: int = Field(
        20, ge=1, description="Known mentions that a large update compares each new one with; a small one takes more."
    )
    test_share: float = Field(0.25, gt=0, lt=1, description="Of the labelled names, those that retrain compares on.")
    min_test_mentions: int = Field(200, ge=1, description="With fewer mentions to compare on, retrain changes nothing.")
