"""The default method and the published ones, behind one driver. `__all__` is public: see docs/methods.md."""

from and_pipeline.methods.interface import RndMethod, SndMethod, Training

__all__ = ["RndMethod", "SndMethod", "Training"]
