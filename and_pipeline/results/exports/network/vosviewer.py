"""VOSviewer's JSON. VOSviewer makes its own layout and clusters from the links."""

import math
from pathlib import Path

import msgspec
import polars as pl

from and_pipeline.results.exports.network.graph import Network
from and_pipeline.results.exports.network.markup import escaped
from and_pipeline.store.atomic import write_bytes

FEWEST_ITEMS = 3  # VOSviewer opens no smaller map
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
# As VOSviewer calls them in the maps that it makes itself.
_WEIGHTS = {"papers": "Documents", "citations": "Citations", "h_index": "h-index"}
_SCORES = {"mean_year": "Avg. pub. year", "confidence": "Confidence"}


def write_vosviewer(network: Network, path: Path, fractional: bool) -> list[Path]:
    people = network.people.with_row_index("number", 1)
    weights = [pl.col(name).fill_null(0).alias(label) for name, label in _WEIGHTS.items() if name in people.columns]
    items = people.select(
        id="number",
        label="label",
        description=_description(),
        url="https://orcid.org/" + pl.col("orcid"),
        weights=pl.struct(weights),
        scores=pl.struct(pl.col(name).alias(label) for name, label in _SCORES.items()),
        **(_positions() if network.links.is_empty() else {}),
    )
    links = network.links.select(
        pl.col("source", "target").replace_strict(people["id"], people["number"]).name.suffix("_id"),
        strength="fractional_weight" if fractional else "weight",
    )
    content = {
        "network": {"items": [_without_nulls(item) for item in items.to_dicts()], "links": links.to_dicts()},
        "config": {"terminology": {"item": "Author", "items": "Authors"}},
    }
    write_bytes(path, msgspec.json.encode(content) + b"\n")
    return [path]


def _positions() -> dict[str, pl.Expr]:
    """Without links, VOSviewer needs to be told where the items are. They fill a disc, the first in the middle."""
    radius, angle = pl.col("number").sqrt(), pl.col("number") * _GOLDEN_ANGLE
    return {"x": (radius * angle.cos()).round(4), "y": (radius * angle.sin()).round(4)}


def _description() -> pl.Expr:
    """It is read as HTML, and words in braces as placeholders."""
    years = pl.format("{}–{}", "first_year", "last_year")
    lines = [pl.format("<b>{}</b>", escaped("name")), escaped("organisations"), years, escaped("id")]
    return pl.concat_str(lines, separator="<br>", ignore_nulls=True).str.replace_many({"{": "(", "}": ")"})


def _without_nulls(fields: dict[str, object]) -> dict[str, object]:
    present = {key: value for key, value in fields.items() if value is not None}
    return {key: _without_nulls(value) if isinstance(value, dict) else value for key, value in present.items()}
