"""Say what to install before any work is done."""

from importlib.util import find_spec

from and_pipeline.errors import InputError, install_advice


def require_neural(module: str, user: str, otherwise: str = "") -> None:
    if find_spec(module) is None:
        advice = install_advice("neural") + (otherwise and f", or {otherwise}")
        raise InputError(f"{user} needs {module}, which is not installed: {advice}")
