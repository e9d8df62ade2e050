"""Up to format 3, a merge marked all that it moved as certain, and as set by a correction."""

from and_pipeline.registry.storage.blocks import touch_blocks
from and_pipeline.registry.storage.database import Database
from and_pipeline.store.answer import CORRECTION, EXCLUDED

_MERGED = f"""
SELECT correction, mention, old_confidence, old_basis FROM corrected JOIN corrections ON number = correction
WHERE action = 'merge' AND moved AND undone_at IS NULL AND old_basis NOT IN ('{CORRECTION}', '{EXCLUDED}')
"""
# The corrections that found the mention as the merge left it: up to the first in force that set it anew.
_SET_ANEW = """
SELECT min(correction) FROM corrected JOIN corrections ON number = correction
WHERE mention = ? AND correction > ? AND moved AND action != 'merge' AND undone_at IS NULL
"""
_BEFORE_LATER = f"""
UPDATE corrected SET old_confidence = ?, old_basis = ?
WHERE mention = ? AND correction > ? AND correction <= coalesce(?, correction) AND old_basis = '{CORRECTION}'
"""
_NOW = f"UPDATE mentions SET confidence = ?, basis = ? WHERE number = ? AND basis = '{CORRECTION}'"


def mend_merges(database: Database) -> None:
    """Give those mentions their confidence and basis back, also for the undoing of a later correction."""
    for merge, mention, confidence, basis in database.execute(_MERGED).fetchall():
        (later,) = database.execute(_SET_ANEW, (mention, merge)).fetchone()
        database.execute(_BEFORE_LATER, (confidence, basis, mention, merge, later))
        if later is None:
            database.execute(_NOW, (confidence, basis, mention))
    blocks = f"SELECT DISTINCT block FROM ({_MERGED}) JOIN mentions ON number = mention WHERE absent IS NULL"
    touch_blocks(database, [block for (block,) in database.execute(blocks)])
