"""Where the styles and scripts of both pages lie."""

from pathlib import Path

STATIC = Path(__file__).parent / "static"
