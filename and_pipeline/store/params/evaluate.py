"""Params of scoring."""

import os
from typing import Literal, get_args

from pydantic import Field, field_validator

from and_pipeline.store.params.section import Section

TruthInInput = Literal["auto", "orcid", "source_author_id"]


def names_a_table(location: object) -> bool:
    return str(location).lower().endswith((".parquet", ".csv", ".tsv"))


class EvaluateParams(Section):
    truth: TruthInInput | str = Field(
        "auto",
        description="auto takes a WhoIsWho folder's ground truth, if any. For other input, orcid (with "
        "evidence.orcid false) or source_author_id scores against that column, and the path of a Parquet or CSV file "
        "against its paper_id, position and label.",
    )

    @field_validator("truth", mode="before")
    @classmethod
    def _check_truth(cls, truth: object) -> object:
        if truth in get_args(TruthInInput) or (isinstance(truth, str | os.PathLike) and names_a_table(truth)):
            return str(truth)
        raise ValueError("expected auto, orcid, source_author_id, or a file that ends in .parquet, .csv or .tsv")

    @property
    def truth_table(self) -> str | None:
        return self.truth if names_a_table(self.truth) else None
