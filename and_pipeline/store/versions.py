"""Every stored format carries a version, and one from a later release is refused rather than misread."""

import json
from pathlib import Path
from typing import Any

from and_pipeline.errors import InputError


def check_version(found: int, known: int, path: Path) -> None:
    if found > known:
        raise InputError(f"format version {found} is newer than this and-pipeline reads ({known}); upgrade it", path)


def read_versioned_json(path: Path, known: int | None = None) -> dict[str, Any]:
    """A JSON object that holds its version under `format`. Without `known`, any version will do."""
    try:
        content = json.loads(path.read_bytes())
        found = int(content["format"])
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"damaged, or not written by and-pipeline ({error})", path) from None
    check_version(found, known or found, path)
    return dict(content)
