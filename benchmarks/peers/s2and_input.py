"""The names of a WhoIsWho folder as the signatures and papers that s2and reads."""

import gzip
import json
import re
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any

from text_unidecode import unidecode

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


def as_s2and(mentions: list[tuple[str, str]], records: Record) -> tuple[Record, Record]:
    """Signatures and papers. A mention is a name key and a paper id, and its place in the list is its id in both."""
    signatures, papers = {}, {}
    for number, (name_key, paper_id) in enumerate(mentions):
        authors = records[paper_id].get("authors") or [{"name": name_key}]
        papers[str(number)] = as_s2and_paper(number, records[paper_id], authors)
        signatures[str(number)] = as_s2and_signature(number, name_key, authors)
    return signatures, papers
