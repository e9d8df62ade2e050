"""Where the checkout keeps what tests of several folders read."""

from pathlib import Path

TESTS = Path(__file__).parent
ROOT = TESTS.parent
