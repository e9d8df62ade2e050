"""whois on the block y_chen of Han et al.'s set, split 70/15/15 within each author as in its paper.

python -m benchmarks.whois_y_chen HAN_DIR [--set KEY=VALUE]...
"""

import argparse
import json
import tempfile
from pathlib import Path
from statistics import mean

import polars as pl
from sklearn.metrics import f1_score

from and_pipeline.engine.run import Listener, Run
from and_pipeline.errors import InputError
from and_pipeline.methods.published.shared.language import Language
from and_pipeline.methods.published.whois.method import Whois
from and_pipeline.readers.whoiswho.layout import require_file
from and_pipeline.readers.whoiswho.task import read_snd_truth
from and_pipeline.stages.jobs import run_stage
from and_pipeline.store.params.loading import params_with, parse_settings
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.run import RECORDS

NAME = "y_chen"
TEST_SHARE = 0.15
SEEDS = range(5)


def labelled_records(folder: Path) -> pl.DataFrame:
    truth_file = require_file(folder, "sna_valid_ground_truth.json")
    truth = read_snd_truth(truth_file).filter(name_key=NAME)
    if truth.is_empty():
        raise InputError(f"has no name {NAME}", truth_file)
    params = params_with({}, {"data.input": str(folder), "data.model": "builtin"})
    with tempfile.TemporaryDirectory() as out:
        run = Run(params, Path(out))
        run_stage(params, run.out, Listener(), "block", upstream=True)
        records = pl.concat([RECORDS.read(run.part("block", name)) for name in run.partitions(train=False)])
    return records.filter(block=NAME).drop("author_id").join(truth, on="paper_id").sort("mention_id", "author_id")


def score_split(records: pl.DataFrame, params: Params, language: Language) -> dict[str, float]:
    """The method sets its 15% for validation aside itself."""
    shuffled = records.sample(fraction=1, shuffle=True, seed=params.train.seed)
    is_test = pl.int_range(pl.len()).over("author_id") < (pl.len().over("author_id") * TEST_SHARE).round()
    known, test = shuffled.filter(~is_test), shuffled.filter(is_test)
    method = Whois(params)
    method.language = language
    found = method.assign(known, test.with_columns(author_id=pl.lit(None, pl.String)))["author_id"].fill_null("")
    scores = {f"{kind}_f1": float(f1_score(test["author_id"], found, average=kind)) for kind in ("micro", "macro")}
    return {"test_records": len(test), **scores}


def measure(folder: Path, settings: dict[str, object]) -> dict[str, object]:
    records, language = labelled_records(folder), Language.builtin(params_with({}, settings))
    splits = [score_split(records, params_with({}, settings | {"train.seed": seed}), language) for seed in SEEDS]
    means = {key: round(mean(split[key] for split in splits), 4) for key in splits[0]}
    by_split = [round(split["micro_f1"], 4) for split in splits]
    return {"records": len(records), "authors": records["author_id"].n_unique(), **means, "micro_f1_by_split": by_split}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="HAN_DIR")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    arguments = parser.parse_args()
    try:
        print(json.dumps(measure(arguments.folder, parse_settings(arguments.set)), indent=2))
    except InputError as error:
        parser.exit(2, f"{error}\n")
