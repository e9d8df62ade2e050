import numpy as np

from and_pipeline.resolver.evidence import matching
from tests.made_up import career, elsewhere, nodes_of, paper


def test_every_shared_term_is_found_however_the_work_is_cut(monkeypatch):
    for name, value in {"_TABLE_NODES": 3, "_TABLE_ENTRIES": 120, "_LOOKUPS_PER_BATCH": 100}.items():
        monkeypatch.setattr(matching, name, value)
    nodes = nodes_of([*career(*["Wei Li"] * 4), paper("W. Li", title=None), *elsewhere(*["Wei Li"] * 4)])
    left, right = np.random.default_rng(0).integers(0, len(nodes), (2, 60))
    held, found = np.split(nodes.columns, nodes.starts[1:-1]), {}
    for some in matching.Matcher(nodes).matches(left, right):
        pair = np.repeat(some.pairs, np.diff(some.starts))
        for entries, side in ((some.left, left), (some.right, right)):
            assert (nodes.columns[entries] == some.columns).all()
            assert (nodes.entry_node[entries] == side[pair]).all()
        found |= dict(zip(some.pairs.tolist(), map(set, np.split(some.columns, some.starts[1:-1])), strict=True))
    assert found == {pair: set(held[left[pair]]) & set(held[right[pair]]) for pair in range(60)}
