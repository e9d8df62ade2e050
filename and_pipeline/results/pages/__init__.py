"""The styles and scripts of the report and the review page, which share a look."""

from pathlib import Path

STATIC = Path(__file__).parent / "static"
