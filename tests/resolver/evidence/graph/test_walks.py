import numpy as np
import polars as pl
import pytest

from and_pipeline.resolver.evidence.embedding import embed_records
from and_pipeline.resolver.evidence.graph import step_matrices, walks
from and_pipeline.resolver.evidence.graph.tiles import tile_stacks
from and_pipeline.resolver.evidence.graph.walks import walk_neighbours
from and_pipeline.resolver.evidence.nodes import Nodes
from and_pipeline.resolver.evidence.text.lexicon import Lexicon
from and_pipeline.resolver.evidence.text.rarity import Rarity, count_terms
from and_pipeline.store.model_location import BUILTIN
from tests.made_up import LAB, career, elsewhere, nodes_of, paper, records_of


def listed(pairs):
    return list(zip(pairs.left.tolist(), pairs.right.tolist(), strict=True))


def test_a_walk_links_papers_through_a_third_and_not_strangers():
    papers = [
        paper("Wei Li", LAB[:1]),
        paper("Wei Li", LAB),
        paper("Wei Li", LAB[1:]),
        paper("Wei Li", ["Ines Valdrin"]),
    ]
    pairs = walk_neighbours(nodes_of(papers), neighbours=5, tile_size=100)
    overlap = dict(zip(listed(pairs), pairs.features["people_walk2"], strict=True))
    assert overlap[0, 2] > 0.3
    assert overlap[0, 3] == 0


def test_pairs_that_cannot_be_one_person_are_never_candidates():
    papers = [paper(name, LAB) for name in ("Wei Li", "Wen Li", "W. Li")]
    assert listed(walk_neighbours(nodes_of(papers), neighbours=5, tile_size=100)) == [(0, 2), (1, 2)]


def labs(count, papers_each):
    names = [f"Orla {a}{b}rnwick" for a in "BDFGKLMNPR" for b in "aeiou"]
    return [paper("Wei Li", names[2 * lab : 2 * lab + 2]) for _ in range(papers_each) for lab in range(count)]


def test_neighbours_are_few_and_the_right_ones():
    pairs = walk_neighbours(nodes_of(labs(20, 6)), neighbours=3, tile_size=1000)
    assert 120 * 3 / 2 <= len(pairs) <= 120 * 3
    assert (pairs.left % 20 == pairs.right % 20).all()


def test_a_large_block_is_cut_into_bounded_tiles_that_keep_labs_together():
    found = [tile for stack in tile_stacks(nodes_of(labs(20, 6)), tile_size=40, seed=0) for tile in stack]
    assert sorted(np.concatenate(found)) == list(range(120))
    assert max(map(len, found)) <= 40
    assert sum(len(set(tile % 20)) for tile in found) <= 24


@pytest.mark.parametrize(("small_tile", "common"), [(0, 1), (0, 0.4), (1000, 0)])
def test_a_block_walks_the_same_alone_and_stacked_with_a_larger_one(monkeypatch, small_tile, common):
    ours = records_of(career("Wei Li", "Wen Li", "W. Li") + elsewhere("W. Li", "Wei Li"), "b")
    lexicon = Lexicon.load(BUILTIN)
    rarity = Rarity(lexicon.counts, count_terms(ours))

    def walked(records):
        return walk_neighbours(Nodes.of_mentions(embed_records(records, rarity, lexicon.word_vectors)), 4, 100)

    alone = walked(ours)
    monkeypatch.setattr(walks, "_SMALL_TILE", small_tile)
    monkeypatch.setattr(step_matrices, "_COMMON", common)
    both = walked(pl.concat([records_of(career(*["Wei Li"] * 8), "a"), ours]))
    stacked = both.take(np.flatnonzero(both.right >= 8))
    assert listed(stacked) == [(left + 8, right + 8) for left, right in listed(alone)]
    for name, values in alone.features.items():
        assert stacked.features[name] == pytest.approx(values, abs=1e-5, nan_ok=True), name
