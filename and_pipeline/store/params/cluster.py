"""Params of the step from scored pairs to profiles."""

from typing import Literal

from pydantic import Field

from and_pipeline.store.params.section import Section


class ClusterParams(Section):
    threshold: float = Field(
        0.5, gt=0, lt=1, description="Groups join from this score up. Raise it for precision, lower it for recall."
    )
    collective: bool = Field(
        True, description="Resolve a whole collection together, across near names. False leaves each block to itself."
    )
    algorithm: Literal["dbscan", "hdbscan", "linkage"] = Field(
        "dbscan", description="What finds the cores that groups are cut from: dbscan, hdbscan or linkage (average)."
    )
    eps: float = Field(0.08, gt=0, lt=1, description="DBSCAN's radius, as 1 - pair score.")
    min_samples: int = Field(1, ge=1, description="Mentions that make a dense spot, for DBSCAN and HDBSCAN.")
    tightness: float = Field(0.92, gt=0, le=1, description="A core is split where the mean pair score is below this.")
    rounds: int = Field(5, ge=1, le=20, description="Rounds of scoring and joining groups.")
    group_neighbours: int = Field(8, ge=1, description="Closest groups that each group is scored against per round.")
