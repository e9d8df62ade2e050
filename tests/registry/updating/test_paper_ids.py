import polars as pl
import pytest

from tests.registry.library import update

LONG = "Tides and currents of the inner sea in winter"


def record(title, *names, **fields):
    return [{"title": title, "year": 2019, "name": name, **fields} for name in names]


def people(folder):
    return sorted(pl.read_parquet(folder / "mentions.parquet")["name"])


@pytest.mark.parametrize(
    "works",
    [
        [
            record(title, name, doi="10.1/book")
            for title, name in (("Tides", "Ada Quill"), ("Salt", "Ben Roe"), ("Wind", "Ben Roe"))
        ],
        [
            record(title, name, doi="10.1/book", paper_id="1")
            for title, name in (("Tides", "Ada Quill"), ("Salt", "Ben Roe"), ("Wind", "Ida Fenn"))
        ],
        [record("Preface", name) for name in ("Ada Quill", "Anton Quill")],
        [record("Reply", "Ada Quill", paper_id=f"2-s2.0-{number}") for number in (1, 2)],
        [record("Reply", "Ada Quill", venue=venue) for venue in ("Shores", "Coins")],
    ],
)
def test_different_works_stay_apart_across_updates_and_each_is_known_again(tmp_path, works):
    folder = tmp_path / "registry"
    assert [update(folder, [work]).facts["new_papers"] for work in works] == [1] * len(works)
    assert [update(folder, [work]).facts["known_papers"] for work in works] == [1] * len(works)
    assert people(folder) == sorted(row["name"] for work in works for row in work)


def test_a_poorer_copy_is_the_stored_paper_and_sources_says_so(tmp_path):
    folder = tmp_path / "registry"
    update(folder, [record(LONG, "Ada Quill", "Ben Roe", "Ida Fenn", paper_id="first", doi="10.1/t")])
    assert update(folder, [record(LONG, "A. Quill", "B. Roe", paper_id="second")]).facts["new_papers"] == 0
    assert pl.read_csv(folder / "sources.csv").select("source_id", "paper_id").rows() == [("second", "first")]
    assert people(folder) == ["Ada Quill", "Ben Roe", "Ida Fenn"]
