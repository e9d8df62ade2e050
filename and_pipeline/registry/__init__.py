"""The registry: papers, profiles with stable ids, and corrections, in one SQLite file. `upkeep` fills it."""

from and_pipeline.registry.errors import BusyError, ContradictionError, StaleViewError
from and_pipeline.registry.handle import Registry, open_registry
from and_pipeline.registry.log import ACTIONS, Correction, Entry
from and_pipeline.registry.views import BlockView

__all__ = [
    "ACTIONS",
    "BlockView",
    "BusyError",
    "ContradictionError",
    "Correction",
    "Entry",
    "Registry",
    "StaleViewError",
    "open_registry",
]
