"""Params of the published systems."""

from and_pipeline.params.section import Section


class MethodsParams(Section):
    pass
