"""Params of where and how the work runs. None of them changes the answer."""

from pydantic import Field

from and_pipeline.store.params.section import Section


class EngineParams(Section):
    workers: int = Field(0, ge=0, description="Partitions worked on at once on this machine; 0 means one per core.")
    memory_gb: float = Field(4, gt=0, description="The memory to stay under: of this machine, or of each Dask worker.")
    scheduler: str = Field(
        "", description="The address of a Dask scheduler, or local to start one here. Empty: no Dask."
    )
