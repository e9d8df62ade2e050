"""Params of the readers."""

from pydantic import Field

from and_pipeline.params.section import Section


class IngestParams(Section):
    merge_duplicates: bool = Field(True, description="Count a paper once when it appears twice, in one file or two.")
    strict: bool = Field(False, description="Stop at the first bad record instead of listing it in the rejects file.")
    columns: dict[str, str] = Field(
        default_factory=dict, description="Your table's header for each of our columns, e.g. {title: Titel}."
    )
