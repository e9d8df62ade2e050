"""From the name after `--method` to its class, and to its driver."""

import inspect
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path

from and_pipeline.engine.loading import once
from and_pipeline.engine.run import Run
from and_pipeline.errors import InputError
from and_pipeline.methods.default.driver import DefaultDriver
from and_pipeline.methods.driver import Driver
from and_pipeline.methods.interface import Method, RndMethod, SndMethod
from and_pipeline.methods.published.driver import PublishedDriver
from and_pipeline.store.params.schema import Params
from and_pipeline.store.stage_folder import StageFolder

ENTRY_POINT_GROUP = "and_pipeline.methods"
PUBLISHED = {
    "snd-all": "and_pipeline.methods.published.snd_all.method:SndAll",
    "s2and": "and_pipeline.methods.published.s2and.method:S2and",
    "lagos": "and_pipeline.methods.published.lagos.method:Lagos",
    "egnn": "and_pipeline.methods.published.egnn.method:Egnn",
    "rnd-all": "and_pipeline.methods.published.rnd_all.method:RndAll",
    "whois": "and_pipeline.methods.published.whois.method:Whois",
}


def driver_for(params: Params) -> Driver:
    name = params.data.method
    return DefaultDriver(params) if name == "default" else PublishedDriver(params, find_method(name))


def trained_driver(run: Run) -> Driver:
    """With the run's model loaded, once per process."""
    return once(_loaded, run.params.model_dump_json(), run.model_folder, version=StageFolder(run.out / "train").key())


def _loaded(params_json: str, folder: Path) -> Driver:
    driver = driver_for(Params.model_validate_json(params_json))
    driver.load(folder)
    return driver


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
