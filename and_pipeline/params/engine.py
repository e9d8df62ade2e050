"""Params of where and how the work runs. None of them changes the answer."""

from pydantic import Field

from and_pipeline.params.section import Section


class EngineParams(Section):
    workers: int = Field(0, ge=0, description="Partitions worked on at once; 0 means one per core.")
