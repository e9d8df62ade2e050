"""Why the registry refused a decision, told with people's names where it gives ids."""

import re

from and_pipeline.errors import InputError
from and_pipeline.registry import ContradictionError
from and_pipeline.registry.correcting.log import read_entry
from and_pipeline.registry.storage.database import Database
from and_pipeline.wording import counted

_DECIDED = {
    "merge": "merged profiles of {name}",
    "apart": "marked profiles of {name} as different people",
    "separate": "separated {papers} from a profile of {name}",
    "create": "made a profile of {name} from {papers}",
    "assign": "assigned {papers} to a profile of {name}",
    "exclude": "excluded {papers} from a profile of {name}",
}
_USUAL_NAME = """
SELECT name FROM corrected JOIN mentions ON number = mention WHERE correction = ?
GROUP BY name ORDER BY count(*) DESC, name
"""
_EMPTIED = re.compile(r"^nothing would be left of .* to (\w+) these mentions from$", re.DOTALL)


def in_words(database: Database, error: InputError) -> str:
    if not isinstance(error, ContradictionError) or error.number is None:
        return _EMPTIED.sub(r"these are all of the profile's papers, so there is nothing to \1 them from", error.cause)
    entry = read_entry(database, error.number)
    (name,) = database.execute(_USUAL_NAME, (error.number,)).fetchone()
    what = _DECIDED[entry.action].format(name=name, papers=counted(len(entry.mentions), "paper"))
    why = f" ({entry.note})" if entry.note else ""
    earlier = f"{entry.made_by} {what} on {entry.made_at[:10]}{why}"
    return f"this contradicts an earlier decision: {earlier}. Undo that first; it is correction {entry.number}"
