"""Three people called Wei Li who have nothing else in common, as tables and as WhoIsWho files."""

import json

import polars as pl

CAREERS = {
    "reef": {
        "coauthors": ["Orsolya Brankovar", "Tobiah Quennell"],
        "org": "Marine Ecology Station, Port Ellery",
        "venue": "Coral Reefs",
        "words": "coral reef fish larvae bleaching ocean habitat lagoon",
    },
    "graph": {
        "coauthors": ["Ignatius Velmoor", "Saskia Drommelin"],
        "org": "School of Mathematics, Karsten University",
        "venue": "Discrete Algorithms",
        "words": "planar graph colouring bounds polynomial algorithm vertex approximation",
    },
    "heart": {
        "coauthors": ["Philippa Ostrander", "Casimir Thackwray"],
        "org": "Cardiology Clinic, Saint Odile Hospital",
        "venue": "Heart Failure Medicine",
        "words": "cardiac patients trial ventricular therapy mortality hypertension infarction",
    },
}


def papers_of(career, numbers, author_id=None, name="Wei Li", **fields):
    """Papers `reef0`, `reef1` and so on, with Wei Li first."""
    facts = CAREERS[career]
    words = facts["words"].split()
    return [
        {
            "id": f"{career}{number}",
            "title": " ".join(words[(number + step) % len(words)] for step in range(5)) + f" part {number}",
            "authors": [{"name": name, "org": facts["org"]}, *({"name": other} for other in facts["coauthors"])],
            "venue": facts["venue"],
            "year": 2010 + number % 6,
            "author_id": author_id,
        }
        | fields
        for number in numbers
    ]


def write_table(path, papers):
    """A row per mention. A paper's `author_id` and `orcid` are its first author's."""
    rows = [
        {"paper_id": paper["id"], "name": author["name"], "affiliation": author.get("org")}
        | {key: paper.get(key) if position == 0 else author.get(key) for key in ("author_id", "orcid")}
        | {key: paper[key] for key in ("title", "venue", "year")}
        for paper in papers
        for position, author in enumerate(paper["authors"])
    ]
    pl.DataFrame(rows, infer_schema_length=None).write_csv(path)
    return path


def write_folder(folder, **files):
    folder.mkdir(exist_ok=True)
    for name, content in files.items():
        (folder / f"{name}.json").write_text(json.dumps(content))
    return folder


def by_id(papers):
    return {paper["id"]: {key: value for key, value in paper.items() if key != "author_id"} for paper in papers}


def ids(papers):
    return [paper["id"] for paper in papers]
