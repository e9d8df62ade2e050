"""Blocks from a labelled export. Unlike those of the lists of ambiguous names, they also show names of one person."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import polars as pl

from and_pipeline.evaluation.datasets.json_files import write_json_files
from and_pipeline.resolver.blocking.targets import parse_authors
from and_pipeline.store.fingerprints import digest
from and_pipeline.training.collections.labelled import Labelled
from scripts.sources import read_collection

NAME_SETS = ("dblp", "arnetminer", "qian", "pubmed", "han", "medline-pairs")
_MIN_MENTIONS = 4
# Names of one person are so many that they would drown those of several.
_OF_SEVERAL, _OF_ONE = 3_500, 1_300


def folders_of_names(shared: Path, exports: Sequence[str], work: Path) -> list[Path]:
    for name in exports:
        _write_some_names(read_collection(shared / "collections" / "train" / name, noisy=False), work / name)
    return [work / name for name in exports]


def _write_some_names(export: Labelled, folder: Path) -> None:
    """As a WhoIsWho folder, which trains as a corpus of its own: two exports give one person different labels."""
    drawn = _drawn_mentions(export.mentions)
    names: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for name, person, paper in drawn.select("name_key", "source_author_id", "paper_id").iter_rows():
        names[name][person].append(paper)
    authors = export.mentions.group_by("paper_id").agg(authors=pl.struct("name", "org").sort_by("position"))
    papers = export.papers.join(drawn, on="paper_id", how="semi").join(authors, on="paper_id").sort("paper_id")
    records = papers.select("title", "abstract", "keywords", "venue", "year", "authors", id="paper_id").to_dicts()
    write_json_files(folder, {"train_author.json": names, "train_pub.json": {each["id"]: each for each in records}})


def _drawn_mentions(mentions: pl.DataFrame) -> pl.DataFrame:
    name_key = pl.concat_str(pl.col("given_key").str.head(1), "family_key", separator="_")
    keyed = mentions.with_columns(name_key=parse_authors(mentions, use_orcid=False)[0].select(name_key).to_series())
    # The folder cannot say which of two bearers on one paper is meant.
    labelled = keyed.filter(pl.len().over("paper_id", "name_key") == 1).drop_nulls(["name_key", "source_author_id"])
    sizes = labelled.group_by("name_key").agg(size=pl.len(), of_several=pl.n_unique("source_author_id") > 1)
    sizes = sizes.filter(pl.col("size") >= _MIN_MENTIONS)
    in_turn = sizes.sort(pl.Series([digest(name) for name in sizes["name_key"]]))
    room = pl.when("of_several").then(_OF_SEVERAL).otherwise(_OF_ONE)
    drawn = in_turn.filter(pl.col("size").cum_sum().over("of_several") <= room)
    return labelled.join(drawn, on="name_key", how="semi", maintain_order="left")
