"""Params of scoring."""

from typing import Literal

from pydantic import Field

from and_pipeline.params.section import Section


class EvaluateParams(Section):
    truth: Literal["auto", "orcid", "source_author_id"] = Field(
        "auto",
        description="auto takes a WhoIsWho folder's ground truth, if any. For other input, orcid (with "
        "evidence.orcid false) or source_author_id scores against that column.",
    )
