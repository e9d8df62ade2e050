"""Fictional people whose names can be sought in many ways."""

from tests.registry.library import ORCIDS, paper

DOI = "10.1000/ice(2020)<7>?b"
PEOPLE = {
    "hans": ["Hans Müller", "H. Müller", "Hans Müller"],
    "hanna": ["Hanna Mueller"],
    "putz": ["Gerda Müller-Putz"],
    "wei": ["Wei Li", "W. Li"],
    "wen": ["Wen Li", "W. Li"],
    "w": ["W. Li"],
    "lin": ["Wei Lin"],
    "great": ["王伟"],
    "other": ["王维"],
    "sergei": ["Сергей Иванов"],
    "berg": ["Jan van der Berg"],
    "-ana": ["Ana García Márquez"],
    "'=kim": ["Minjun Rhee"],
}
_FIELDS = {"hans0": {"doi": DOI, "orcid": ORCIDS[0], "year": 2018}, "hans2": {"year": 2022}}
PAPERS = [
    paper(f"a{place}{'xyz'[n]}", name, author_id=person, **_FIELDS.get(f"{person}{n}", {}))
    for place, (person, names) in enumerate(PEOPLE.items())
    for n, name in enumerate(names)
]
