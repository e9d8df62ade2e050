"""Say what to install before any work is done."""

from importlib.util import find_spec

from and_pipeline.errors import InputError


def require_neural(module: str, user: str, otherwise: str = "") -> None:
    if find_spec(module) is None:
        advice = 'run pip install ".[neural]" in the clone' + (otherwise and f", or {otherwise}")
        raise InputError(f"{user} needs {module}, which is not installed: {advice}")
