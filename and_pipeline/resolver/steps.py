"""From records to scored pairs of mentions: embed, walk, compare, score."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.comparison import compare
from and_pipeline.resolver.evidence.embedding import embed_records
from and_pipeline.resolver.evidence.graph.walks import walk_neighbours
from and_pipeline.resolver.evidence.nodes import Nodes
from and_pipeline.resolver.evidence.pairs import Links, Pairs
from and_pipeline.resolver.evidence.text.lexicon import Lexicon
from and_pipeline.resolver.evidence.text.rarity import Rarity
from and_pipeline.resolver.models.boosters import Booster
from and_pipeline.resolver.scoring import chances
from and_pipeline.store.params.schema import Params

Boosters = Mapping[str, Booster]
# As rare as the usual name among the labelled namesakes.
_AS_A_SHARED_NAME = {"name_rarity": 10.5, "family_rarity": 5.0}


@dataclass(frozen=True)
class Evidence:
    """Mentions, and each one's closest neighbours with all that the pair booster reads."""

    mentions: Nodes
    pairs: Pairs

    def links(self, boosters: Boosters) -> Links:
        return self.pairs.scored(chances(boosters["pair"], self.pairs.features))


def embed(records: pl.DataFrame, lexicon: Lexicon, rarity: Rarity, params: Params) -> pl.DataFrame:
    """The embedded table, for records sorted by block."""
    sentence_model = params.embed.sentence_model if params.embed.encoder == "sentence-transformers" else None
    return embed_records(records, rarity, lexicon.word_vectors, sentence_model)


def walk(mentions: Nodes, params: Params) -> Pairs:
    return walk_neighbours(mentions, params.graph_walk.neighbours, params.graph_walk.tile_size)


def compare_pairs(mentions: Nodes, pairs: Pairs) -> Pairs:
    """The pairs with what the two have in common, beside the features that they had."""
    return replace(pairs, features=pairs.features | compare(mentions, pairs.left, pairs.right, groups=False))


def gather_evidence(mentions: Nodes, params: Params) -> Evidence:
    return Evidence(mentions, compare_pairs(mentions, walk(mentions, params)))


def beside_known(evidence: Evidence, known: pl.Series) -> Evidence:
    """`known` is each mention's profile, if any. A name that two of them bear is shared, however rare it looks."""
    block, pairs = evidence.mentions.block, evidence.pairs
    profiles = pl.DataFrame({"block": block, "known": known}).drop_nulls().unique()["block"].to_numpy()
    is_shared = (np.bincount(profiles, minlength=len(block)) > 1)[block[pairs.left]]
    capped = {
        name: np.where(is_shared, np.minimum(pairs.features[name], most), pairs.features[name])
        for name, most in _AS_A_SHARED_NAME.items()
    }
    return replace(evidence, pairs=replace(pairs, features=pairs.features | capped))
