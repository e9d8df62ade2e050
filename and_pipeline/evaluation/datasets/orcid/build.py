"""Build a gold set: its three forms, and the description that says how far to trust it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.evaluation.datasets.json_files import write_json_files
from and_pipeline.evaluation.datasets.orcid import forms
from and_pipeline.evaluation.datasets.orcid.labels import Gold, label_mentions
from and_pipeline.evaluation.datasets.orcid.representativeness import compare_facets, described_input
from and_pipeline.evaluation.datasets.orcid.sources import read_sources
from and_pipeline.evaluation.datasets.orcid.surname_variation import surname_variation
from and_pipeline.store.atomic import write_json
from and_pipeline.store.csv_files import write_csv
from and_pipeline.store.destinations import OutputFolder
from and_pipeline.store.folder_kinds import DATASET, DATASET_DESCRIPTION
from and_pipeline.store.params.ingest import IngestParams
from and_pipeline.store.versions import read_versioned_json

FORMAT = 1
_PAIRWISE_FILES = ("pub.json.gz", *(f"{split}.csv" for split in forms.SPLITS))


def build_dataset(inputs: Sequence[str], out: Path, params: IngestParams, *, by_initial: bool) -> dict[str, Any]:
    """Write the block form into `out` and the other two below it, and return the description."""
    _check_replaceable(out)
    sources = read_sources(inputs, params)
    gold = label_mentions(sources, by_initial=by_initial)
    require_labels(gold, inputs, sources.warnings)
    block = forms.split_by_name(gold.labelled)
    trimmed, pairs, papers = forms.trimmed(block), forms.draw_pairs(block), forms.paper_records(sources, block)
    paired = pairs.unpivot(["paper_a", "paper_b"], index="name").select(name_key="name", paper_id="value")
    members = {"block": block, "trimmed": trimmed, "pairwise": block.join(paired, on=["name_key", "paper_id"])}

    facets = compare_facets(
        described_input(gold.authors, sources.papers), {form: rows["mention_id"] for form, rows in members.items()}
    )
    description = {
        "format": FORMAT,
        "input": {"papers": len(sources.papers), "mentions": len(sources.mentions)},
        "labels": gold.counts,
        "block": _sizes(block),
        "trimmed": _sizes(trimmed),
        "pairwise": {
            split: pairs.filter(split=split)
            .select(pairs=pl.len(), same_author=pl.sum("same_author"))
            .row(0, named=True)
            for split in forms.SPLITS
        },
        "surname_variation": surname_variation(block, sources.mentions),
        "warnings": sources.warnings + _warnings(block, trimmed, by_initial),
    }
    files = forms.whoiswho_files(block, papers)
    files |= {f"trimmed/{name}": content for name, content in forms.whoiswho_files(trimmed, papers).items()}
    names = [*files, *(f"pairwise/{name}" for name in _PAIRWISE_FILES), "facets.csv", DATASET_DESCRIPTION]
    with OutputFolder(out, DATASET).writing(names, inputs):
        # Marks the folder as a set, so that an interrupted build can be run again.
        write_json(out / DATASET_DESCRIPTION, {"format": FORMAT})
        write_json_files(out, files)
        _write_pairwise(out / "pairwise", pairs, papers)
        write_csv(out / "facets.csv", facets)
        write_json(out / DATASET_DESCRIPTION, description)
    return description


def require_labels(gold: Gold, inputs: Sequence[str], warnings: list[str]) -> None:
    if len(gold.labelled):
        return
    if gold.counts["orcids_on_papers"] or gold.counts["claims_by_doi"]:
        counts = ", ".join(f"{kind.replace('_', ' ')}: {count:,}" for kind, count in gold.counts.items() if count)
        cause = f"too few ORCIDs: no two papers have a usable one under the same name ({counts})"
    else:
        cause = "no author has an ORCID; add a column orcid, or ORCID's records of the authors as further input"
    raise InputError("; ".join([cause, *warnings[:3]]), ", ".join(inputs))


def _check_replaceable(out: Path) -> None:
    """Other files beside a set's own would be read as part of it."""
    if (out / DATASET_DESCRIPTION).is_file():
        read_versioned_json(out / DATASET_DESCRIPTION, FORMAT)
    elif out.is_file() or (out.is_dir() and any(not child.name.startswith(".") for child in out.iterdir())):
        raise InputError("this holds something that is not ours to replace; choose another --out", out)


def _write_pairwise(folder: Path, pairs: pl.DataFrame, papers: pl.DataFrame) -> None:
    pairs = pairs.with_columns((forms.PAIR_ID_PREFIX + pl.col(side)).alias(side) for side in ("paper_a", "paper_b"))
    papers = papers.with_columns(id=forms.PAIR_ID_PREFIX + pl.col("id"))
    write_json_files(folder, {"pub.json.gz": forms.paper_file(papers, pl.concat([pairs["paper_a"], pairs["paper_b"]]))})
    for split in forms.SPLITS:
        write_csv(folder / f"{split}.csv", pairs.filter(split=split).drop("split"))


def _sizes(labelled: pl.DataFrame) -> dict[str, dict[str, int]]:
    counts = {"names": pl.n_unique("name_key"), "authors": pl.n_unique("author_id"), "mentions": pl.len()}
    return {split: labelled.filter(split=split).select(**counts).row(0, named=True) for split in forms.SPLITS}


def _warnings(block: pl.DataFrame, trimmed: pl.DataFrame, by_initial: bool) -> list[str]:
    advice = "add more papers" if by_initial else "add more papers, or try --by-initial"
    if block["split"].n_unique() < len(forms.SPLITS):
        return ["there are too few names to fill train, valid and test; add more papers"]
    if trimmed["split"].n_unique() < len(forms.SPLITS):
        return [f"too few names are shared by two people to have some in train, valid and test; {advice}"]
    return []
