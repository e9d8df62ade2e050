import polars as pl

import and_pipeline
from and_pipeline.resolver.models.bundle import Model
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.store.model_location import BUILTIN
from and_pipeline.store.params.schema import Params
from tests.made_up import SAMPLE


def test_in_memory_it_gives_what_the_stages_give(tmp_path):
    answer = and_pipeline.run("snd", SAMPLE, model="builtin", out=tmp_path).mentions.sort("block", "mention_id")
    records = pl.read_parquet(tmp_path / "block/predict-00000.parquet")
    resolver = Resolver(Model.load(BUILTIN), pl.read_parquet(tmp_path / "embed/predict.counts.parquet"), Params())
    both = answer.hstack(resolver.resolve(records).rename({"confidence": "in_memory"}))
    assert both["profile"].n_unique() == both["profile_id"].n_unique() == both.n_unique(["profile", "profile_id"]) > 5
    assert both["in_memory"].equals(both["confidence"])
