"""The network as the two tables that Gephi's spreadsheet import, igraph and Cytoscape take."""

from pathlib import Path

import polars as pl

from and_pipeline.results.exports.network.graph import Network
from and_pipeline.store.csv_files import write_csv

PEOPLE_HEADER = "id,label,name,organisations,".encode("utf-8-sig")


def people_file(path: Path) -> Path:
    return path.with_name(f"{path.stem}.nodes{path.suffix}")


def write_tables(network: Network, path: Path) -> list[Path]:
    links = network.links.with_columns(type=pl.lit("Undirected"))
    for end in ("source", "target"):
        names = network.people.select(pl.col("id").alias(end), pl.col("name").alias(f"{end}_name"))
        links = links.join(names, on=end, maintain_order="left")
    write_csv(path, links)
    write_csv(people_file(path), network.people)
    return [path, people_file(path)]
