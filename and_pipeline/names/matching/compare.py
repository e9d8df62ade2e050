"""Whether two names can be one person's, and why."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from and_pipeline.names.languages.given_names import formal_names
from and_pipeline.names.matching.givens import givens_agree, is_abbreviation
from and_pipeline.names.matching.index import candidate_pairs
from and_pipeline.names.matching.readings import Reading, may_meet, readings
from and_pipeline.names.name import Name, from_form
from and_pipeline.names.parsing.library_headings import lives_agree

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Verdict(NamedTuple):
    compatible: bool
    reason: str


def compatible(a: Name, b: Name) -> bool:
    return marks_agree(a, b) and _agreeing_readings(a, b) is not None


def compare(a: Name, b: Name) -> Verdict:
    """The verdict of `compatible`, with its reason in plain words."""
    pair = _agreeing_readings(a, b)
    if pair is None:
        return Verdict(False, _why_not(a, b))
    if not suffixes_agree(a, b):
        return Verdict(False, f"the suffixes differ: {a.suffix} and {b.suffix}")
    if not characters_agree(a, b):
        return Verdict(False, f"they sound alike, but the Chinese characters differ: {a.characters} and {b.characters}")
    if not lives_agree(a.life, b.life):
        return Verdict(False, f"the years of their lives differ: {a.life} and {b.life}")
    if a.parts == b.parts:
        return Verdict(True, f"both read as {_describe(a)}")
    notes = [reading.kind.value for reading in pair] + _how_givens_agree(*pair)
    because = "; ".join(dict.fromkeys(note for note in notes if note)) or "the family names are spellings of one name"
    return Verdict(True, f"{because} ({_describe(a)} / {_describe(b)})")


def compatibility_matrix(forms: Sequence[str]) -> "NDArray[np.bool_]":
    """`compatible` for every pair of forms."""
    import numpy as np

    places = {form: place for place, form in enumerate(dict.fromkeys(forms))}
    names = [from_form(form) for form in places]
    matrix = np.eye(len(names), dtype=np.bool_)
    for (i, x), (j, y) in candidate_pairs((at, each) for at, name in enumerate(names) for each in readings(name)):
        if not matrix[i, j] and readings_agree(x, y) and marks_agree(names[i], names[j]):
            matrix[i, j] = matrix[j, i] = True
    if len(places) == len(forms):
        return matrix
    rows = [places[form] for form in forms]
    return matrix[np.ix_(rows, rows)]


def marks_agree(a: Name, b: Name) -> bool:
    """Whether nothing beside the readings tells the names apart."""
    return suffixes_agree(a, b) and characters_agree(a, b) and lives_agree(a.life, b.life)


def characters_agree(a: Name, b: Name) -> bool:
    """The family name may stand at either end, since sources swap their fields."""
    x, y = a.characters, b.characters
    return not x or not y or (len(x) == len(y) and x in y + y)


def suffixes_agree(a: Name, b: Name) -> bool:
    return not a.suffix or not b.suffix or a.suffix == b.suffix


def readings_agree(a: Reading, b: Reading) -> bool:
    return may_meet(a, b) and givens_agree(a, b)


def _agreeing_readings(a: Name, b: Name) -> tuple[Reading, Reading] | None:
    others = readings(b)
    for x in readings(a):
        for y in others:
            if x.family == y.family and readings_agree(x, y):
                return x, y
    return None


def _describe(name: Name) -> str:
    surnames, givens = name.parts[0]
    if not surnames:
        return "no name"
    family = " ".join(surnames)
    return f"family name '{family}', given '{' '.join(givens)}'" if givens else f"the single name '{family}'"


def _how_givens_agree(a: Reading, b: Reading) -> list[str]:
    if a.givens == b.givens:
        return []
    x, y = a.givens[0], b.givens[0]
    notes = []
    if x != y:
        if is_abbreviation(x, a.family) or is_abbreviation(y, a.family):
            notes.append("the initials fit the given name")
        elif x in formal_names(y) or y in formal_names(x):
            notes.append("one given name is a nickname for the other")
        else:
            notes.append("the given names are spellings of one name")
    elif len(a.givens) != len(b.givens):
        notes.append("a middle name is left out")
    else:
        notes.append("the middle names fit")
    return notes


def _why_not(a: Name, b: Name) -> str:
    x, y = readings(a)[0], readings(b)[0]
    if x.family != y.family:
        cause = "the family names differ" if x.givens or y.givens else "the single names differ"
    elif not x.givens or not y.givens:
        cause = "only one has a given name"
    elif givens_agree(x._replace(givens=x.givens[:1]), y._replace(givens=y.givens[:1])):
        cause = "the given names differ after their first part"
    elif len(x.givens[0]) == 1 or len(y.givens[0]) == 1:
        cause = "the initials differ"
    else:
        cause = "the given names differ"
    return f"{cause} ({_describe(a)} / {_describe(b)})"
