"""A small library whose profiles are given, so that no test depends on what a model makes of it.

Wei Lin has the profiles `optics` and `twin`, which are one person, and `genes`, which also holds two papers of a poet.
"""

import csv

MARKUP = '<img src=x onerror="window.hacked=1"></script><script>window.hacked=1</script>'
HOSTILE_NAME = "Eve <b>Marker</b>"
HOSTILE_PROFILE = "eve'\"><i>&#1 %/?"
_LASERS = ("Institute of Photonics, Lumen University", "Optics Letters", "lasers", ["Ada Okafor", "Bruno Castell"])
_GENES = ("Genome Centre, Helix College", "Genetics Today", "genomes", ["Carla Dumont", "Dmitri Volkov"])
_POEMS = ("School of Letters, Verse Academy", "Poetry Review", "sonnets", ["Elif Yaman"])
_TOPICS = {"o": ("optics", _LASERS, 6), "t": ("twin", _LASERS, 4), "g": ("genes", _GENES, 5), "p": ("genes", _POEMS, 2)}
_WORDS = ("Tuning", "Measuring", "Modelling", "Shaping", "Comparing", "Revisiting")


def mentions(letter, *numbers):
    return [f"{letter}{number}-0" for number in numbers or range(_TOPICS[letter][2])]


def write_library(path):
    rows = [("paper_id", "name", "affiliation", "author_id", "title", "venue", "year", "keywords")]
    for letter, (profile, (org, venue, keyword, coauthors), count) in _TOPICS.items():
        for number in range(count):
            paper = f"{_WORDS[number]} {keyword} in study {letter}{number}", venue, 2010 + number, keyword
            rows.append((f"{letter}{number}", "Wei Lin", org, profile, *paper))
            rows += [(f"{letter}{number}", name, org, name.split()[0].lower(), *paper) for name in coauthors]
    for number in range(3):
        profile = HOSTILE_PROFILE if number else "eve"
        rows.append((f"h{number}", HOSTILE_NAME, MARKUP, profile, f"{number} {MARKUP}", MARKUP, 2020, MARKUP))
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


def people(registry, block="lin_wei"):
    """The block's profiles, as sets of mentions."""
    placed = registry.placements(block=[block]).group_by("profile_id").agg("mention_id")
    return {frozenset(members) for _, members in placed.iter_rows()}


def grouped(*profiles):
    return {frozenset(members) for members in profiles}


START = grouped(mentions("o"), mentions("t"), mentions("g") + mentions("p"))
