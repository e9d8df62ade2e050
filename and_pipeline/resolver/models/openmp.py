"""The boosters' wheels need the system's OpenMP library, which macOS and slim Linux images lack."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

_INSTALL = {"libomp": "brew install libomp", "libgomp": "apt-get install libgomp1"}


@contextmanager
def openmp_told(booster: str) -> Iterator[None]:
    """Around the loading of a booster's library."""
    try:
        yield
    except (OSError, ValueError) as error:  # XGBoost's own error is a ValueError
        if not (lacking := re.search("libomp|libgomp", str(error))):
            raise
        advice = f"`{_INSTALL[lacking[0]]}`, or the like for your system"
        raise OSError(f"{booster} needs the OpenMP library {lacking[0]}: install it with {advice}") from error
