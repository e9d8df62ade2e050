"""Short dense stand-ins for a field's terms, so that whole tiles compare in one matrix product."""

import numpy as np
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Floats, unit_rows
from and_pipeline.resolver.evidence.nodes import UNIT, Nodes
from and_pipeline.resolver.evidence.text.shared_terms import FIELD_SLOTS

_WIDTH = 128


def sketch(nodes: Nodes, *fields: str) -> Floats:
    """Terms folded into a fixed width with alternating signs, so that collisions cancel on average."""
    entries, starts = nodes.entries_in(fields)
    node, columns = np.repeat(np.arange(len(nodes)), np.diff(starts)), nodes.columns.take(entries)
    field = columns & FIELD_SLOTS - 1
    lap, slot = np.divmod(columns // FIELD_SLOTS + field * 37, _WIDTH)
    sign = 1 - 2 * ((lap.astype(np.int64) * (slot + 1) * 2654435761 >> 13) & 1)
    value = nodes.values[entries, UNIT] / nodes.lengths[node, field] * sign / np.sqrt(len(fields))
    return sparse.csr_array((value.astype(np.float32), slot, starts), shape=(len(nodes), _WIDTH)).toarray()


def topic_sketch(nodes: Nodes) -> Floats:
    return unit_rows(nodes.subject)
