"""Write fictional corpora in the layouts that the pipeline reads."""

from pathlib import Path

import numpy as np
import polars as pl

from and_pipeline.engine.inputs import PACKAGED_SAMPLE
from and_pipeline.errors import InputError
from and_pipeline.evaluation.datasets.json_files import write_json_files
from scripts.synthetic import tasks
from scripts.synthetic.corpus import draw_blocks, draw_corpus

SAMPLE_FOLDER = PACKAGED_SAMPLE
SAMPLE_TRAIN_SIZES = (130, 45, 90, 70, 60, 110, 35, 80, 100, 75)
SAMPLE_VALID_SIZES = (140, 50, 85, 70, 60)
SAMPLE_PAPERS_PER_AUTHOR = 8
# As under DBLP's "Y Wang".
LARGE_BLOCK_PAPERS_PER_AUTHOR = 14


def write_table(path: Path, mentions: int, seed: int = 0, countries: int | None = None) -> None:
    """A `.parquet` or `.csv` table with a row per mention, labelled in `author_id`."""
    _require_some(mentions)
    if path.suffix not in (".parquet", ".csv"):
        raise InputError("the name of the table must end in .parquet or .csv", path)
    corpus = draw_corpus(np.random.default_rng(seed), mentions, countries)
    papers = corpus.papers.with_columns(pl.col("keywords").list.join("; "))
    table = corpus.mentions.select("paper_id", "name", "affiliation", "author_id")
    table = table.join(papers, on="paper_id", maintain_order="left")
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.suffix == ".csv":
        table.write_csv(path)
    else:
        table.write_parquet(path)


def write_block(folder: Path, mentions: int, seed: int = 0) -> None:
    """A WhoIsWho SND folder, ground truth included, with so many mentions under a single name."""
    _require_some(mentions)
    corpus = draw_blocks(np.random.default_rng(seed), [mentions], LARGE_BLOCK_PAPERS_PER_AUTHOR)
    write_json_files(folder, tasks.snd_files(corpus, corpus.mentions.drop_nulls("name_key")))


def write_sample(folder: Path, seed: int = 0) -> None:
    """A small WhoIsWho folder for training, SND, RND and IND, ground truth included."""
    rng = np.random.default_rng(seed)
    corpus = draw_blocks(rng, SAMPLE_TRAIN_SIZES + SAMPLE_VALID_SIZES, SAMPLE_PAPERS_PER_AUTHOR)
    labelled = corpus.mentions.drop_nulls("name_key")
    names = labelled.sort("author_id")["name_key"].unique(maintain_order=True)  # authors are numbered block by block
    is_train = pl.col("name_key").is_in(names.head(len(SAMPLE_TRAIN_SIZES)).to_list())
    train, valid = labelled.filter(is_train), labelled.filter(~is_train)
    write_json_files(
        folder,
        tasks.training_files(corpus, train)
        | tasks.snd_files(corpus, valid)
        | tasks.rnd_files(rng, corpus, valid)
        | tasks.ind_files(rng, corpus, valid),
    )


def _require_some(mentions: int) -> None:
    if mentions < 1:
        raise InputError(f"a corpus needs at least one mention, not {mentions}")
