"""What the built-in model does beside the leaderboard, on valid names: `python -m benchmarks.robustness DATA_DIR`.

Blocks like an export's, confidence against accuracy, the cost of pruning, and the cost of tiling a huge block.
"""

import json
import sys
import tempfile
from pathlib import Path
from typing import Any

import polars as pl

import and_pipeline
from and_pipeline.metrics.snd import overall, score_names
from and_pipeline.readers.whoiswho.task import read_snd_truth
from and_pipeline.resolver.models.bundle import Model
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.store.model_location import BUILTIN
from and_pipeline.store.params.loading import params_with
from and_pipeline.training.cases import make_cases
from benchmarks import SETS, whole_collections

_ALL = 1_000_000
_UNPRUNED = {"graph_walk.neighbours": _ALL, "cluster.group_neighbours": _ALL}
_EXPORT_CASES = ("single", "thinned", "topical", "collaboration")
_SCORES = ("pairwise_f1", "b3_precision", "b3_recall", "b3_f1")


def resolved(records: pl.DataFrame, counts: pl.DataFrame, settings: dict[str, Any]) -> pl.DataFrame:
    resolver = Resolver(Model.load(BUILTIN), counts, params_with({}, settings))
    return records.with_columns(name_key="block", profile_id=resolver.resolve(records)["profile"])


def scores(rows: pl.DataFrame) -> dict[str, float]:
    by_name = score_names(rows)
    return {"blocks": len(by_name)} | {key: round(overall(by_name)[key], 4) for key in _SCORES}


def labelled_records(folder: Path, out: Path) -> pl.DataFrame:
    truth = read_snd_truth(folder / "sna_valid_ground_truth.json").rename({"name_key": "block"})
    records = pl.read_parquet(out / "block" / "predict-*.parquet").drop("author_id", "case", "fold_key")
    return records.join(truth.unique(["block", "paper_id"], keep="none"), on=["block", "paper_id"]).sort(
        "block", "mention_id"
    )


def pooled(records: pl.DataFrame, counts: pl.DataFrame) -> dict[str, Any]:
    """All names as one. A paper that was listed under two names is left out."""
    one_name = {
        column: pl.lit(records[column][0]) for column in ("block", "form", "family_key", "given_key", "initials")
    }
    pool = records.unique("paper_id", keep="none").with_columns(**one_name).sort("mention_id")
    return {
        "mentions": len(pool),
        "tiled": scores(resolved(pool, counts, {})),
        "one tile": scores(resolved(pool, counts, {"graph_walk.tile_size": _ALL})),
    }


def measure(data: Path) -> dict[str, Any]:
    found: dict[str, Any] = {"pruning": {}}
    cases, bands = [], []
    for name in SETS:
        with tempfile.TemporaryDirectory() as temporary:
            pruned = and_pipeline.run("snd", data / name, out=temporary, model="builtin")
            records = labelled_records(data / name, pruned.out)
            counts = pl.read_parquet(pruned.out / "embed" / "predict.counts.parquet")
            bands.append(pl.read_parquet(pruned.out / "evaluate" / "confidence.parquet"))
            full = and_pipeline.run("snd", data / name, out=temporary, model="builtin", settings=_UNPRUNED)
        found["pruning"][name] = [round((run.metrics or {})["pairwise_f1"], 4) for run in (pruned, full)]
        variations = make_cases(records).filter(pl.col("case").is_in(_EXPORT_CASES))
        # As in a small file: no corpus to tell which terms are common.
        cases.append(resolved(variations, counts.clear(), {}).with_columns(name_key=name + pl.col("block")))
        if name == "dblp":
            found["pooled dblp"] = pooled(records, counts)
    found["cases"] = {case: scores(pl.concat(cases).filter(case=case)) for case in _EXPORT_CASES}
    by_band = whole_collections.pooled(bands).with_columns(pl.col("confidence", "accuracy").round(3))
    return found | {"confidence": by_band.to_dicts()}


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1])), indent=1))
