"""The arguments and options that commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from and_pipeline.store.locations import DEFAULT_OUT as DEFAULT_OUT

if TYPE_CHECKING:
    from and_pipeline.results.answer.interface import Answer
    from and_pipeline.store.params.schema import Params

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
RegistryFolder = Annotated[str, typer.Option("--registry", metavar="DIR", help="The registry's folder.")]
By = Annotated[str | None, typer.Option("--by", metavar="NAME", help="Who decided.", show_default="your login name")]
Note = Annotated[str | None, typer.Option("--note", metavar="TEXT", help="Why, for the log.")]

# The two that `answer_from` takes.
OfRun = Annotated[
    str | None, typer.Option("--out", metavar="DIR", help="The folder of a run.", show_default=DEFAULT_OUT)
]
OfRegistry = Annotated[str | None, typer.Option("--registry", metavar="DIR", help="A registry instead.")]


def params_from(file: Path | None, settings: list[str] | None, strict: bool = False, **data: Any) -> "Params":
    """The file, overridden by --set, overridden by the `data` params that have an argument or option of their own."""
    from and_pipeline.store.params.loading import load_params, parse_settings

    flags = {f"data.{key}": value for key, value in data.items()} | {"ingest.strict": strict}
    return load_params(file, parse_settings(settings or []) | {key: value for key, value in flags.items() if value})


def answer_from(out: str | None, registry: str | None, params: "Params") -> "Answer":
    from and_pipeline.registry.answer import open_answer

    return open_answer(out, registry, params)
