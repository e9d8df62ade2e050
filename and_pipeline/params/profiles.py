"""Params of assigning new mentions (RND) and auditing profiles (IND)."""

from and_pipeline.params.section import Section


class ProfilesParams(Section):
    pass
