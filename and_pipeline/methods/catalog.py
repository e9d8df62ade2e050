"""From the name after `--method` to its class."""

import inspect
from importlib.metadata import EntryPoint, entry_points

from and_pipeline.errors import InputError
from and_pipeline.methods.interface import Method, RndMethod, SndMethod

ENTRY_POINT_GROUP = "and_pipeline.methods"
PUBLISHED = {
    "snd-all": "and_pipeline.methods.snd_all.method:SndAll",
    "s2and": "and_pipeline.methods.s2and.method:S2and",
    "lagos": "and_pipeline.methods.lagos.method:Lagos",
    "egnn": "and_pipeline.methods.egnn.method:Egnn",
    "rnd-all": "and_pipeline.methods.rnd_all.method:RndAll",
    "whois": "and_pipeline.methods.whois.method:Whois",
}


def known_methods() -> dict[str, str]:
    """Each name but "default", with its `module:Class`. An installed package cannot replace a published method."""
    installed = {point.name: point.value for point in entry_points(group=ENTRY_POINT_GROUP)}
    return PUBLISHED | {name: installed[name] for name in sorted(installed.keys() - {"default", *PUBLISHED})}


def find_method(name: str) -> type[Method]:
    known = known_methods()
    if name not in known and ":" not in name:
        choices = ", ".join(["default", *known])
        raise InputError(f"unknown method {name}; choose one of {choices}, or give package.module:Class", "--method")
    target = known.get(name, name)
    try:
        found = EntryPoint(name, target, ENTRY_POINT_GROUP).load()
    except (ImportError, AttributeError, AssertionError, TypeError, ValueError) as error:
        cause = f"cannot load {target} ({error}); it must be package.module:Class, installed or on PYTHONPATH"
        raise InputError(cause, "--method") from None
    if not (inspect.isclass(found) and issubclass(found, SndMethod | RndMethod)) or inspect.isabstract(found):
        cause = f"{target} must extend and_pipeline.methods.SndMethod with cluster(), or RndMethod with assign()"
        raise InputError(cause, "--method")
    return found
