"""The registry: papers, profiles with stable ids, and corrections, in one SQLite file."""

from and_pipeline.registry.correcting.log import ACTIONS, Correction
from and_pipeline.registry.errors import BusyError, ContradictionError, StaleViewError
from and_pipeline.registry.handle import Registry, open_registry

__all__ = ["ACTIONS", "BusyError", "ContradictionError", "Correction", "Registry", "StaleViewError", "open_registry"]
