"""What this version offers, in the form of `offered-1.json`: a list of facts under each heading."""

import dataclasses
import inspect
import json
from importlib import import_module

import polars as pl
import typer.main

from and_pipeline.cli import app
from and_pipeline.store.params.schema import Params


def commands(command=None, path="and-pipeline"):
    command = command or typer.main.get_command(app)

    def described(each):
        default = getattr(each.default, "as_posix", lambda: each.default)()
        takes = "nothing" if getattr(each, "is_flag", False) else "many" if each.multiple or each.nargs < 0 else "one"
        return f"takes {takes}, default {default}"

    flags = [each for each in command.params if each.opts[0].startswith("-")]
    facts = [f"{flag} {described(each)}" for each in flags for flag in each.opts]
    facts += [f"argument {n} {described(each)}" for n, each in enumerate(p for p in command.params if p not in flags)]
    needed = sorted(each.opts[0] if each in flags else "argument" for each in command.params if each.required)
    found = {path: [*facts, f"needs {needed}"]}
    for name, below in getattr(command, "commands", {}).items():
        found |= commands(below, f"{path} {name}")
    return found


def params():
    def facts(key, field):
        choices = field.get("enum") or field.get("items", field.get("propertyNames", {})).get("enum", ())
        choices = [*choices, *(choice for kind in field.get("anyOf", ()) for choice in kind.get("enum", ()))]
        return [key, *(f"{key}={choice}" for choice in choices)]

    sections = {name: field.annotation.model_json_schema() for name, field in Params.model_fields.items()}
    return {name: [f for item in own["properties"].items() for f in facts(*item)] for name, own in sections.items()}


def python_name(target):
    """Of `module:name`: a function's parameters, or a class's members."""
    module, _, path = target.partition(":")
    found = import_module(module)
    for name in path.split("."):
        found = getattr(found, name)
    if inspect.isclass(found):
        fields = [field.name for field in dataclasses.fields(found)] if dataclasses.is_dataclass(found) else []
        own = sorted({*fields, *(name for name in dir(found) if name[0] != "_")} - {*dir(Exception), *dir(tuple)})
        return [*own, f"needs {sorted(getattr(found, '__abstractmethods__', ()))}"]
    taken = inspect.signature(found).parameters.values()
    facts = [each.name if each.kind == each.KEYWORD_ONLY else f"{n}: {each.name}" for n, each in enumerate(taken)]
    return [*facts, f"needs {[each.name for each in taken if each.default is each.empty]}"]


def columns(file):
    """With their places, since scripts count on them. A JSON file has keys instead."""
    if file.suffix == ".json":
        return list(json.loads(file.read_bytes()))
    if file.suffix == ".csv":
        return [f"{n}: {name}" for n, name in enumerate(pl.read_csv(file, infer_schema=False).columns)]
    return [f"{n}: {name} {kind}" for n, (name, kind) in enumerate(pl.read_parquet_schema(file).items())]
