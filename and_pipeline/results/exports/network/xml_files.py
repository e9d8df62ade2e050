"""GraphML and GEXF. A column at a time, since a graph library needs longer for them than a run takes."""

from collections.abc import Iterable
from pathlib import Path

import polars as pl

from and_pipeline.results.exports.network.graph import Network
from and_pipeline.results.exports.network.markup import escaped
from and_pipeline.store.atomic import atomic_file

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'


def write_graphml(network: Network, path: Path) -> list[Path]:
    tables = {"node": network.people.drop("id"), "edge": network.links.drop("source", "target")}
    keys = [
        f'<key id="{kind}_{name}" for="{kind}" attr.name="{name}" attr.type="{_type_of(dtype)}"/>'
        for kind, table in tables.items()
        for name, dtype in table.schema.items()
    ]
    data = {
        kind: _present(pl.format(f'<data key="{kind}_{name}">{{}}</data>', escaped(name)) for name in table.columns)
        for kind, table in tables.items()
    }
    return _write(
        path,
        [_DECLARATION, '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">', *keys],
        ['<graph edgedefault="undirected">'],
        network.people.select(pl.format('<node id="{}">{}</node>', escaped("id"), data["node"])),
        network.links.select(pl.format("<edge {}>{}</edge>", _ends(), data["edge"])),
        ["</graph>", "</graphml>"],
    )


def write_gexf(network: Network, path: Path) -> list[Path]:
    tables = {"node": network.people.drop("id", "label"), "edge": network.links.drop("source", "target", "weight")}
    declared, values = [], {}
    for kind, table in tables.items():
        types = {name: _type_of(dtype) for name, dtype in table.schema.items()}
        attributes = (f'<attribute id="{name}" title="{name}" type="{held}"/>' for name, held in types.items())
        declared += [f'<attributes class="{kind}">', *attributes, "</attributes>"]
        given = _present(pl.format(f'<attvalue for="{name}" value="{{}}"/>', escaped(name)) for name in types)
        values[kind] = pl.format("<attvalues>{}</attvalues>", given)
    node = pl.format('<node id="{}" label="{}">{}</node>', escaped("id"), escaped("label"), values["node"])
    edge = pl.format('<edge id="{}" {} weight="{}">{}</edge>', "index", _ends(), "weight", values["edge"])
    return _write(
        path,
        [_DECLARATION, '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">'],
        ['<graph mode="static" defaultedgetype="undirected">', *declared, "<nodes>"],
        network.people.select(node),
        ["</nodes>", "<edges>"],
        network.links.with_row_index().select(edge),
        ["</edges>", "</graph>", "</gexf>"],
    )


def _ends() -> pl.Expr:
    return pl.format('source="{}" target="{}"', escaped("source"), escaped("target"))


def _present(elements: Iterable[pl.Expr]) -> pl.Expr:
    return pl.concat_str(elements, ignore_nulls=True)


def _type_of(dtype: pl.DataType) -> str:
    """Both formats have these names."""
    return "long" if dtype.is_integer() else "double" if dtype.is_float() else "string"


def _write(path: Path, *parts: list[str] | pl.DataFrame) -> list[Path]:
    with atomic_file(path) as file:
        for lines in parts:
            if isinstance(lines, list):
                file.write("".join(f"{line}\n" for line in lines).encode())
            else:
                file.write(lines.write_csv(include_header=False, quote_style="never").encode())
    return [path]
