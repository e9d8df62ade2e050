"""`and-pipeline correct`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from and_pipeline.cli.options import By, Note, ParamsFile, RegistryFolder, Settings, params_from

if TYPE_CHECKING:
    from and_pipeline.registry import Correction, Registry

app = typer.Typer()
_correct = typer.Typer(no_args_is_help=True, help="Put a registry's profiles right. Corrections outrank the model.")
app.add_typer(_correct, name="correct")

Mentions = Annotated[list[str], typer.Argument(metavar="MENTION...", help="Mention ids, as in mentions.csv.")]
Profiles = Annotated[list[str], typer.Argument(metavar="PROFILE PROFILE...", help="Profile ids, as in profiles.csv.")]
Block = Annotated[
    str | None, typer.Option("--block", metavar="NAME", help="Which is meant, of a mention listed under two names.")
]
_ON_PROFILES = {
    "merge": "Make one profile of several. The first keeps its id.",
    "apart": "Say that these profiles are different people, so that nothing joins them.",
}
_ON_MENTIONS = {
    "separate": "Split these mentions off their profile, as one new profile.",
    "create": "Say that these mentions are one person, and make a profile of them, which may gain more.",
    "exclude": "Take these mentions out of their profile, without saying whose they are.",
}


def _opened(folder: str, params: Path | None, settings: list[str] | None) -> "Registry":
    from and_pipeline.registry import open_registry

    return open_registry(folder, params_from(params, settings).registry.wait)


def _make(registry: "Registry", *corrections: "Correction") -> None:
    for entry in registry.correct(*corrections):
        typer.echo(f"Made {entry}.")
    registry.export()


def _add_profile_command(action: str, help_text: str) -> None:
    @_correct.command(action, help=help_text)
    def command(
        profiles: Profiles,
        registry: RegistryFolder,
        by: By = None,
        note: Note = None,
        params: ParamsFile = None,
        settings: Settings = None,
    ) -> None:
        from and_pipeline.registry import Correction

        _make(_opened(registry, params, settings), Correction(action, profiles=profiles, note=note, made_by=by))


def _add_mention_command(action: str, help_text: str) -> None:
    @_correct.command(action, help=help_text)
    def command(
        mentions: Mentions,
        registry: RegistryFolder,
        by: By = None,
        note: Note = None,
        block: Block = None,
        params: ParamsFile = None,
        settings: Settings = None,
    ) -> None:
        from and_pipeline.registry import Correction

        _make(_opened(registry, params, settings), Correction(action, mentions, (), block, note, by))


for _action, _help in _ON_PROFILES.items():
    _add_profile_command(_action, _help)
for _action, _help in _ON_MENTIONS.items():
    _add_mention_command(_action, _help)


@_correct.command()
def assign(
    mentions: Mentions,
    to: Annotated[str, typer.Option("--to", metavar="PROFILE", help="The profile they belong in.")],
    registry: RegistryFolder,
    by: By = None,
    note: Note = None,
    block: Block = None,
    params: ParamsFile = None,
    settings: Settings = None,
) -> None:
    """Move these mentions into a profile."""
    from and_pipeline.registry import Correction

    _make(_opened(registry, params, settings), Correction("assign", mentions, [to], block, note, by))


@_correct.command()
def reject(
    mentions: Mentions,
    profile: Annotated[str, typer.Option("--from", metavar="PROFILE", help="The profile they do not belong in.")],
    registry: RegistryFolder,
    by: By = None,
    note: Note = None,
    block: Block = None,
    params: ParamsFile = None,
    settings: Settings = None,
) -> None:
    """Keep these mentions out of a profile, whether they are in it now or not."""
    from and_pipeline.registry import Correction

    _make(_opened(registry, params, settings), Correction("reject", mentions, [profile], block, note, by))


@_correct.command()
def rename(
    profile: Annotated[str, typer.Argument(metavar="PROFILE", help="A profile id, as in profiles.csv.")],
    name: Annotated[str, typer.Argument(metavar="NAME", help="The person's name, in quotes.")],
    registry: RegistryFolder,
    by: By = None,
    note: Note = None,
    params: ParamsFile = None,
    settings: Settings = None,
) -> None:
    """Show a person under this name."""
    from and_pipeline.registry import Correction

    _make(_opened(registry, params, settings), Correction("rename", (), [profile], note=note, made_by=by, name=name))


@_correct.command()
def apply(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="People's sheets or a list of actions: CSV, Excel or a folder.")
    ],
    registry: RegistryFolder,
    more: Annotated[list[Path] | None, typer.Argument(metavar="FILE", help="More of them.")] = None,
    by: By = None,
    params: ParamsFile = None,
    settings: Settings = None,
) -> None:
    """Apply the answers on people's sheets, or the actions in a file: all of them, or none."""
    from and_pipeline.registry import open_registry
    from and_pipeline.registry.applying.applying import apply_files

    chosen = params_from(params, settings)
    opened = open_registry(registry, chosen.registry.wait)
    entries, remarks = apply_files(opened, [file, *(more or ())], by, chosen.ingest.encoding)
    for line in (*(f"Made {entry}." for entry in entries), *remarks):
        typer.echo(line)
    opened.export()


@_correct.command()
def undo(
    registry: RegistryFolder,
    number: Annotated[int | None, typer.Argument(help="Its number in the log.", show_default="the latest")] = None,
    by: By = None,
    params: ParamsFile = None,
    settings: Settings = None,
) -> None:
    """Take a correction back."""
    opened = _opened(registry, params, settings)
    typer.echo(f"Undid {opened.undo(number, by)}.")
    opened.export()


@_correct.command()
def log(registry: RegistryFolder) -> None:
    """List every correction: what, who and when."""
    from and_pipeline.registry import open_registry

    entries = open_registry(registry).log()
    for entry in entries:
        undone = f", undone by {entry.undone_by} at {entry.undone_at}" if entry.undone_at else ""
        typer.echo(f"{entry}{undone}" + (f": {entry.note!r}" if entry.note else ""))
    if not entries:
        typer.echo("No corrections yet.")


@_correct.command()
def export(
    file: Annotated[Path, typer.Argument(metavar="FILE.parquet", help="The file to write.")],
    registry: RegistryFolder,
) -> None:
    """Write what the corrections decided as labels for `train`."""
    from and_pipeline.errors import InputError
    from and_pipeline.registry import open_registry
    from and_pipeline.registry.answer import RegistryAnswer
    from and_pipeline.store.destinations import check_files
    from and_pipeline.store.params.schema import Params

    opened = open_registry(registry)
    if file.suffix != ".parquet":
        raise InputError("the name must end in .parquet", file)
    check_files([file], RegistryAnswer(opened, Params()).inputs(), opened.folder)
    typer.echo(f"Wrote {opened.export_labels(file):,} labelled mentions to {file}")
