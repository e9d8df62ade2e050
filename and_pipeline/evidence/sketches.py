"""Short dense stand-ins for a field's terms, so that whole tiles compare in one matrix product."""

import numpy as np

from and_pipeline.evidence.arrays import Floats, unit_rows
from and_pipeline.evidence.fields import FIELD_INDEX
from and_pipeline.evidence.nodes import UNIT, Nodes
from and_pipeline.evidence.shared_terms import FIELD_SLOTS

_WIDTH = 128


def sketch(nodes: Nodes, *fields: str) -> Floats:
    """Terms folded into a fixed width with alternating signs, so that collisions cancel on average."""
    wanted = np.zeros(FIELD_SLOTS, bool)
    wanted[[FIELD_INDEX[field] for field in fields]] = True
    entries = np.flatnonzero(wanted[nodes.entry_field])
    node, field = nodes.entry_node[entries], nodes.entry_field[entries]
    lap, slot = np.divmod(nodes.columns[entries] // FIELD_SLOTS + field * 37, _WIDTH)
    sign = 1 - 2 * ((lap.astype(np.int64) * (slot + 1) * 2654435761 >> 13) & 1)
    value = nodes.values[entries, UNIT] / nodes.lengths[node, field] * sign / np.sqrt(len(fields))
    return np.bincount(node * _WIDTH + slot, value, len(nodes) * _WIDTH).astype(np.float32).reshape(-1, _WIDTH)


def topic_sketch(nodes: Nodes) -> Floats:
    return unit_rows(nodes.subject)
