"""Params of the registry and of retraining."""

from and_pipeline.params.section import Section


class RegistryParams(Section):
    pass
