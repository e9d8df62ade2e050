"""Run s2and's shipped model on the valid names of a WhoIsWho folder, and write an SND submission.

    .venv-s2and/bin/python benchmarks/peer_s2and.py FOLDER OUT.json

It runs offline, so without s2and's SPECTER vectors, name counts and language model. That saves it time and costs it
accuracy. See peer-requirements.txt for the venv, in which and_pipeline is not installed.
"""

import argparse
import gzip
import json
import os
import re
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any

from text_unidecode import unidecode

JOBS = 2
Record = dict[str, Any]


def read_json(path: Path) -> Record:
    return json.loads(path.read_bytes() if path.exists() else gzip.decompress(Path(f"{path}.gz").read_bytes()))


def name_words(name: str) -> list[str]:
    return re.findall(r"[a-z]+", unidecode(name).lower().replace("-", ""))


def likeness(name: str, name_key: str) -> tuple[bool, bool, float]:
    """How well a name fits a key such as `y_chen`, in either word order: family name, then initial, then spelling."""
    words, key = name_words(name) or [""], name_words(name_key)
    return max(
        (order[-1] == key[-1], order[0][:1] == key[0][0], SequenceMatcher(None, "".join(order), "".join(key)).ratio())
        for order in (words, words[1:] + words[:1])
    )


def named_position(authors: list[Record], name_key: str) -> int:
    # Spelling is compared only where it must be, so that this script adds next to nothing to the peer's time.
    family = name_words(name_key)[-1]
    candidates = [at for at, author in enumerate(authors) if family in name_words(author["name"])]
    if len(candidates) == 1:
        return candidates[0]
    return max(candidates or range(len(authors)), key=lambda at: likeness(authors[at]["name"], name_key))


def as_s2and_paper(number: int, paper: Record, authors: list[Record]) -> Record:
    return {
        "paper_id": number,
        "title": paper.get("title") or "",
        "abstract": paper.get("abstract") or "",
        "venue": paper.get("venue") or "",
        "journal_name": paper.get("venue") or "",
        "year": int(paper.get("year") or 0) or None,
        "authors": [{"position": at, "author_name": author["name"]} for at, author in enumerate(authors)],
        "references": None,
    }


def as_s2and_signature(number: int, name_key: str, authors: list[Record]) -> Record:
    position = named_position(authors, name_key)
    author, key = authors[position], name_words(name_key)
    words = name_words(author["name"])
    # s2and never joins different family names, so all get the key's, wherever the paper put it.
    given = [word for word in words if word != key[-1]] if key[-1] in words else key[:-1]
    return {
        "signature_id": str(number),
        "paper_id": number,
        "author_info": {
            "first": given[0] if given else key[0],
            "middle": " ".join(given[1:]) or None,
            "last": key[-1],
            "suffix": None,
            "email": None,
            "affiliations": [author["org"]] if author.get("org") else [],
            "position": position,
            "block": name_key,
        },
    }


def predict(signatures: Record, papers: Record) -> list[list[str]]:
    os.environ["S2AND_SKIP_FASTTEXT"] = "1"  # before the import, or s2and may download its language model
    from s2and.data import ANDData
    from s2and.production_model import load_production_model

    dataset = ANDData(signatures, papers, name="peer", mode="inference", load_name_counts=False, n_jobs=JOBS)
    model = load_production_model()
    model.n_jobs, model.use_cache = JOBS, False
    profiles, _ = model.predict(dataset.get_blocks(), dataset)
    return list(profiles.values())


def resolve(folder: Path) -> dict[str, list[list[str]]]:
    blocks, records = read_json(folder / "sna_valid_raw.json"), read_json(folder / "sna_valid_pub.json")
    mentions = [(name_key, paper_id) for name_key, ids in blocks.items() for paper_id in dict.fromkeys(ids)]
    signatures, papers = {}, {}
    for number, (name_key, paper_id) in enumerate(mentions):
        authors = records[paper_id].get("authors") or [{"name": name_key}]
        papers[str(number)] = as_s2and_paper(number, records[paper_id], authors)
        signatures[str(number)] = as_s2and_signature(number, name_key, authors)
    submission: dict[str, list[list[str]]] = {name_key: [] for name_key in blocks}
    for profile in predict(signatures, papers):
        members = [mentions[int(number)] for number in profile]
        submission[members[0][0]].append([paper_id for _, paper_id in members])
    return submission


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="a WhoIsWho folder")
    parser.add_argument("out", type=Path, help="the submission to write")
    arguments = parser.parse_args()
    submission = resolve(arguments.folder)
    arguments.out.parent.mkdir(parents=True, exist_ok=True)
    arguments.out.write_text(json.dumps(submission), encoding="utf-8")
