"""Score a source's own author ids against ORCIDs, as LAGOS-AND does for Microsoft Academic."""

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.evaluation.datasets.orcid.build import require_labels
from and_pipeline.evaluation.datasets.orcid.labels import label_mentions
from and_pipeline.evaluation.datasets.orcid.representativeness import described_input
from and_pipeline.evaluation.datasets.orcid.sources import read_sources
from and_pipeline.evaluation.scoring.scores import Scores
from and_pipeline.evaluation.scoring.submissions import snd_scores, with_own_profiles
from and_pipeline.metrics.facets import score_facets
from and_pipeline.metrics.mentions import score_mentions
from and_pipeline.metrics.snd import under_names_with_a_pair
from and_pipeline.metrics.summaries import collection_summary
from and_pipeline.results.scores.coverage import coverage
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.evaluation import FACETS


def score_source_ids(params: Params) -> Scores:
    inputs, told = params.data.input, ", ".join(params.data.input)
    sources = read_sources(inputs, params.ingest)
    ids = sources.mentions.select("mention_id", "name", profile_id="source_author_id")
    if ids["profile_id"].null_count() == len(ids):
        raise InputError("no author has an id to score; add a column author_id", told)
    gold = label_mentions(sources)
    require_labels(gold, inputs, sources.warnings)
    labelled = under_names_with_a_pair(gold.labelled)
    if labelled.is_empty():
        raise InputError("too few ORCIDs: nobody has theirs on two papers", told)
    everyone, warnings = with_own_profiles(gold.everyone.join(ids, on="mention_id").sort("mention_id"), told)
    labelled = labelled.join(everyone.select("mention_id", "profile_id"), on="mention_id", maintain_order="left")
    scores = snd_scores(labelled, sources.warnings + warnings)
    scores.metrics |= collection_summary(everyone, coverage(ids.lazy(), everyone))
    described = score_mentions(labelled).join(described_input(gold.authors, sources.papers), on="mention_id")
    scores.tables["facets"] = FACETS, score_facets(described.with_columns(block_size=pl.len().over("name_key")))
    return scores
