"""`export network` and `export vosviewer`."""

from pathlib import Path

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.results.answer.interface import Answer
from and_pipeline.results.exports.network.csv_tables import PEOPLE_HEADER, people_file, write_tables
from and_pipeline.results.exports.network.graph import Network, network_of
from and_pipeline.results.exports.network.vosviewer import FEWEST_ITEMS, write_vosviewer
from and_pipeline.results.exports.network.xml_files import write_gexf, write_graphml
from and_pipeline.store.destinations import check_files, check_side_file
from and_pipeline.store.stage_folder import Outcome

_WRITERS = {".graphml": write_graphml, ".gexf": write_gexf, ".csv": write_tables}
_MOST_ON_A_MAP = 10_000


def export_network(answer: Answer, to: Path, *, max_authors: int, min_papers: int) -> Outcome:
    if (write := _WRITERS.get(to.suffix.lower())) is None:
        raise InputError(f"the name must end in one of {', '.join(_WRITERS)}, which tells the format", to)
    check_files([to, people_file(to)] if write is write_tables else [to], answer.inputs(), answer.folder)
    if write is write_tables:
        check_side_file(people_file(to), PEOPLE_HEADER)
    with answer.unchanged():
        network = network_of(answer, max_authors, min_papers)
    return _outcome(network, write(network, to))


def export_vosviewer(answer: Answer, to: Path, *, max_authors: int, min_papers: int, fractional: bool) -> Outcome:
    check_files([to], answer.inputs(), answer.folder)
    with answer.unchanged():
        network = network_of(answer, max_authors, min_papers)
    if len(network.people) < FEWEST_ITEMS:
        raise InputError(_why_no_map(answer, len(network.people)), answer.folder)
    if network.links.is_empty():
        network.warnings.append("none of these people are linked, so their places on the map mean nothing")
    if len(network.people) > _MOST_ON_A_MAP:
        network.warnings.append("so many people make a slow and crowded map; --min-papers 5 leaves the core")
    return _outcome(network, write_vosviewer(network, to, fractional))


def _why_no_map(answer: Answer, people: int) -> str:
    largest = answer.profiles().select(pl.col("papers").top_k(FEWEST_ITEMS)).filter(pl.col("papers") > 0).collect()
    advice = "`export network` writes a network of any size"
    if len(largest) == FEWEST_ITEMS:
        advice = f"lower --min-papers to {largest.min().item():,}"
    return f"VOSviewer opens no map of fewer than {FEWEST_ITEMS} people, and this one would have {people}; {advice}"


def _outcome(network: Network, files: list[Path]) -> Outcome:
    return Outcome({"told": str(network)}, network.warnings, [file.name for file in files])
