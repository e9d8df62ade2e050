"""Params from a YAML file and from `--set KEY=VALUE`, checked against the schema."""

import copy
import difflib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from and_pipeline.decoding import TextFile
from and_pipeline.errors import InputError
from and_pipeline.store.params.schema import Params

DEFAULT_FILE = Path("params.yaml")


def load_params(file: str | Path | None = None, overrides: Mapping[str, Any] | None = None) -> Params:
    """Without `file`, params.yaml is read if the current folder has one. `overrides` has dotted keys."""
    if file is None and DEFAULT_FILE.is_file():
        file = DEFAULT_FILE
    values = _read_file(Path(file)) if file is not None else {}
    _validated(values, file)
    return params_with(values, overrides or {})


def params_with(values: Mapping[str, Any], overrides: Mapping[str, Any]) -> Params:
    values = copy.deepcopy(dict(values))
    for key, value in overrides.items():
        _assign(values, key, value)
    return _validated(values, "--set")


def parse_settings(settings: Sequence[str]) -> dict[str, Any]:
    overrides = {}
    for setting in settings:
        key, is_set, text = setting.partition("=")
        if not is_set:
            raise InputError("expected KEY=VALUE, such as cluster.threshold=0.6", "--set", setting)
        try:
            # Only a list or a mapping needs YAML. The schema converts the rest, so a path like "2024" stays text.
            overrides[key.strip()] = yaml.safe_load(text) if text.startswith(("[", "{")) else text
        except yaml.YAMLError:
            raise InputError(f"{text} is not a list or mapping that YAML can read", "--set", key) from None
    return overrides


def value_at(params: Params, key: str) -> Any:
    value = params.model_dump(mode="json")
    for part in key.split("."):
        value = value[part]
    return value


def _read_file(file: Path) -> dict[str, Any]:
    try:
        values = yaml.safe_load(TextFile.without_params(file, file.read_bytes()).whole())
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", file) from None
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        cause = getattr(error, "problem", None) or "not text"
        raise InputError(f"not valid YAML: {cause}", file, f"line {mark.line + 1}" if mark else None) from None
    if not isinstance(values, dict | None):
        raise InputError("expected sections of KEY: VALUE lines", file)
    return {section: {} if keys is None else keys for section, keys in (values or {}).items()}


def _assign(values: dict[str, Any], key: str, value: Any) -> None:
    *parents, last = key.split(".")
    for parent in parents:
        if not isinstance(values.get(parent), dict):
            values[parent] = {}
        values = values[parent]
    values[last] = value


def _validated(values: dict[str, Any], source: object) -> Params:
    try:
        return Params.model_validate(values)
    except ValidationError as error:
        fault = error.errors()[0]
    key, value = ".".join(map(str, fault["loc"])), fault["input"]
    if fault["type"] != "extra_forbidden":
        raise InputError(f"{fault['msg'].removeprefix('Value error, ')}, not {value!r}", source, key)
    if isinstance(value, dict) and value:
        key += f".{next(iter(value))}"
    raise InputError(f"unknown param; {_suggestion(key)}", source, key)


def _suggestion(key: str) -> str:
    known = list(_keys())
    same_name = [candidate for candidate in known if candidate.split(".")[-1] == key.split(".")[-1]]
    close = same_name or difflib.get_close_matches(key, known, n=1, cutoff=0.5)
    return f"did you mean {close[0]}?" if close else "`and-pipeline init` writes a params.yaml that lists them all"


def _keys() -> Iterator[str]:
    for section, values in Params().model_dump().items():
        yield from (f"{section}.{name}" for name in values)


def changed(params: Params, changes: Mapping[str, Any]) -> Params:
    """`changes` has dotted keys, as `--set` has."""
    return params_with(params.model_dump(mode="json"), changes)
