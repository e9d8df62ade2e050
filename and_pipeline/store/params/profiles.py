"""Params of assigning new mentions (RND) and auditing profiles (IND)."""

from pydantic import Field

from and_pipeline.store.params.section import Section


class ProfilesParams(Section):
    assign_threshold: float = Field(
        0.3, gt=0, lt=1, description="RND: a new mention joins its best profile from this score up, or else none."
    )
    suspect_threshold: float = Field(
        0.5, gt=0, lt=1, description="IND: a paper is a suspect where the confidence that it belongs is below this."
    )
