"""The arguments and options that commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from and_pipeline.params.schema import Params

Inputs = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[INPUT]...",
        help="A WhoIsWho folder, or any files or folders of papers.",
        show_default="data.input in params.yaml",
    ),
]
Out = Annotated[str, typer.Option("--out", metavar="DIR", help="The folder to write to.")]
ModelName = Annotated[
    str | None, typer.Option("--model", metavar="builtin|DIR", help="Use this model instead of training one.")
]
MethodName = Annotated[
    str | None, typer.Option("--method", metavar="NAME", help="A published system, such as snd-all.")
]
ParamsFile = Annotated[
    Path | None, typer.Option("--params", metavar="FILE", help="A params file.", show_default="params.yaml, if present")
]
Settings = Annotated[list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Override a param; repeatable.")]
Strict = Annotated[bool, typer.Option("--strict", help="Stop at the first bad record.")]

DEFAULT_OUT = "artifacts"


def params_from(file: Path | None, settings: list[str] | None, strict: bool = False, **data: Any) -> "Params":
    """The file, overridden by --set, overridden by the `data` params that have an argument or option of their own."""
    from and_pipeline.params.loading import load_params, parse_settings

    flags = {f"data.{key}": value for key, value in data.items()} | {"ingest.strict": strict}
    return load_params(file, parse_settings(settings or []) | {key: value for key, value in flags.items() if value})
