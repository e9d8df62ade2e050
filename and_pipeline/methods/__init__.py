"""The published systems, and the interface through which anyone adds one: see docs/methods.md."""

from and_pipeline.methods.interface import RndMethod, SndMethod, Training

__all__ = ["RndMethod", "SndMethod", "Training"]
