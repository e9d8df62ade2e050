"""Single names and Chinese characters, from a file to profiles."""

import json

import polars as pl
import pytest

from and_pipeline import api


def profiles(file, tmp_path):
    api.run("snd", file, out=tmp_path / "out")
    rows = pl.read_csv(next((tmp_path / "out").rglob("mentions.csv")))
    return {
        mention: (profile, name) for mention, profile, name in rows.select("mention_id", "profile_id", "name").rows()
    }


def first_authors(names, tmp_path):
    """The profile and name of each, where all else is the same on their papers."""
    rows = [
        (f"p{n}", f"Tidal marsh sediment cores, part {n}", 2015 + n, "Marsh Notes", name, "Orlund Marine Institute")
        for n, first in enumerate(names)
        for name in (first, "Ysolde Brackwater", "Tamsin Okonjo")
    ]
    columns = ["paper_id", "title", "year", "venue", "name", "affiliation"]
    pl.DataFrame(rows, schema=columns, orient="row").write_csv(tmp_path / "papers.csv")
    found = profiles(tmp_path / "papers.csv", tmp_path)
    return zip(*(found[f"p{n}-0"] for n in range(len(names))), strict=True)


def test_a_padded_single_name_is_one_person_and_shown_as_written(tmp_path):
    names = ("Kartolo", "Kartolo Kartolo", "Kartolo, Kartolo", "Kartolo, -", "FNU Kartolo", "Kartolo, N/A")
    ids, shown = first_authors(names, tmp_path)
    assert len(set(ids)) == 1
    assert shown == names


def test_homophones_do_not_join_through_their_latin_spelling(tmp_path):
    ids, _ = first_authors(["周晓兰", "周曉蘭", "Xiaolan Zhou", "周小岚", "Xiaolan Zhou (周小岚)"], tmp_path)
    assert ids[0] == ids[1] != ids[3] == ids[4]


@pytest.mark.parametrize("file", ["mononym.json", "han-homophones-colleagues.csv"])
def test_shared_cases(file, shared, tmp_path):
    if not (shared / "cases" / file).is_file():
        pytest.skip(f"the shared data has no cases/{file}")
    case = next(case for case in json.loads((shared / "cases/expected.json").read_bytes()) if case["files"] == [file])
    found = profiles(shared / "cases" / file, tmp_path)
    assert len(found) == case["mentions"]
    assert all(len({found[mention][0] for mention in same}) == 1 for same in case.get("same", []))
    assert all(found[a][0] != found[b][0] for a, b in case.get("different", []))
