"""Params with a few changes."""

from collections.abc import Mapping
from typing import Any

from and_pipeline.params.loading import params_with
from and_pipeline.params.schema import Params


def changed(params: Params, changes: Mapping[str, Any]) -> Params:
    """`changes` has dotted keys, as `--set` has."""
    return params_with(params.model_dump(mode="json"), changes)
