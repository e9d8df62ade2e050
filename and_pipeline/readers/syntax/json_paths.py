"""Pick values out of decoded JSON by paths such as `titles.title`. A list on the way stands for each of its items."""

from typing import Any

from and_pipeline.readers.syntax.json_records import text


def objects_at(record: object, path: str) -> list[dict[str, Any]]:
    return [value for value in _values_at(record, path) if isinstance(value, dict)]


def texts_at(record: object, *paths: str) -> list[str]:
    values = (value for path in paths for value in _values_at(record, path))
    return [
        found for value in values if isinstance(value, str | int | float) and (found := (text(value) or "").strip())
    ]


def first_text(record: object, *paths: str) -> str | None:
    """Along the first of these paths that has one."""
    return next((found for path in paths for found in texts_at(record, path)), None)


def _values_at(record: object, path: str) -> list[object]:
    values = [record]
    for key in path.split("."):
        found = [value.get(key) for value in values if isinstance(value, dict)]
        values = [item for value in found for item in (value if isinstance(value, list) else [value])]
    return values
