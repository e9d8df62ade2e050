"""What is known about Western given names: which words are one, and their short forms."""

from functools import cache

# Short forms that the English list of the `nicknames` package lacks (model-labelled).
_MORE_SHORT_FORMS = """
alexander:sasha,alex aleksandr:sasha,alex alexandre:alex alexandra:sasha alexey:alex alexei:alex alessandro:alex,sandro
alejandro:alex dmitry:dima dmitri:dima mikhail:misha vladimir:vlad,volodya jose:pepe francisco:paco,pancho
ignacio:nacho giuseppe:beppe,peppe johannes:hans,hannes konstantinos:kostas,costas nikolaos:nikos dimitrios:dimitris
ioannis:yannis,giannis georgios:george,giorgos athanasios:thanos vasileios:vasilis maximilian:max matthias:matt
geoffrey:geoff stephen:steven,steve philip:phillip,phil antonio:tony,toni christoph:chris katarzyna:kasia
"""
# Only these let a short form stand beside the formal name's initial; the full list would join unrelated letters.
FORMAL_INITIAL = {
    **dict.fromkeys(["tony", "sasha", "drew"], "a"),
    **dict.fromkeys(["bob", "bobby", "dick"], "r"),
    **dict.fromkeys(["bill", "billy"], "w"),
    **dict.fromkeys(["liz", "beth", "betty", "betsy", "ted", "ned"], "e"),
    "peggy": "m",
    "pepe": "j",
    "paco": "f",
}
_MORE_GIVEN_NAMES = """
ana jose juan carlos luis manuel miguel antonio pedro javier jorge maria carmen isabel joao paulo pablo fernando
jean pierre marie luc marc hans klaus jurgen jan karl wolfgang stefan andreas mohammad mohammed muhammad mohamed
brian kevin ian
"""


@cache
def _formal_names() -> dict[str, frozenset[str]]:
    from nicknames import NickNamer

    pairs = [(formal, short) for formal, shorts in NickNamer().nickname_lookup.items() for short in shorts]
    pairs = [(formal, short) for formal, short in pairs if not _differ_in_gender(formal, short)]
    for entry in _MORE_SHORT_FORMS.split():
        formal, _, shorts = entry.partition(":")
        pairs += [(formal, short) for short in shorts.split(",")]
    table: dict[str, set[str]] = {word: set() for word in _MORE_GIVEN_NAMES.split()}
    for formal, short in pairs:
        table.setdefault(formal, set())
        table.setdefault(short, set()).add(formal)
    return {word: frozenset(formals) for word, formals in table.items()}


def _differ_in_gender(a: str, b: str) -> bool:
    short, long = sorted((a, b), key=len)
    return len(short) > 3 and long.startswith(short) and long[len(short) :] in ("a", "le", "la", "ine", "ina", "ette")


def is_given_name(word: str) -> bool:
    return word in _formal_names()


def formal_names(word: str) -> frozenset[str]:
    """The names of which this word is a short form."""
    return _formal_names().get(word, frozenset())
