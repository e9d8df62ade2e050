"""An export never replaces what it was made from."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from and_pipeline.answers.interface import Answer
from and_pipeline.errors import InputError
from and_pipeline.store.locations import as_path, is_url

_OF_AN_ANSWER = {
    *("mentions", "profiles", "suspects", "sources", "rejects", "submission", "metrics", "report"),
    *("registry", "review", "redirects", "removed", "edits", "changes", "retraining"),
}


def check_free(targets: Sequence[Path], answer: Answer, also_read: Iterable[str] = ()) -> None:
    for target in targets:
        if target.is_dir():
            raise InputError("this is a folder, and the export is a file", target)
        if blocking := next((folder for folder in target.parents if not is_url(target) and folder.is_file()), None):
            raise InputError("this is a file, and the export needs a folder here", blocking)
    if not (taken := [target for target in targets if target.exists()]):
        return
    inputs = {_identity(as_path(location)) for location in {*also_read, *(f.location for f in answer.input_files())}}
    for target in taken:
        if _identity(target) in inputs:
            raise InputError("this is your own input, which an export never replaces; choose another --to", target)
        if target.stem in _OF_AN_ANSWER and _identity(target.parent) == _identity(answer.folder):
            raise InputError("this file is part of the answer; choose another --to", target)


def _identity(path: Path) -> object:
    """The same for all names of one file."""
    if is_url(path) or not path.exists():
        return str(path)
    about = os.stat(path)
    return about.st_dev, about.st_ino
