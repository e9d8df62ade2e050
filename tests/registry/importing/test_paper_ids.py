import polars as pl
import pytest

from tests.registry.library import ids, table, update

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


@pytest.mark.parametrize(
    ("own_id", "title", "names", "fields"),
    [
        ("p1", "What the moon does to a fjord", ["Ada Quill", "Ben Roe"], {}),
        ("p1", "What the moon does to a fjord", ["Ada Quill", "Ben Roe"], {"year": None}),
        ("p1", "What the moon does to a fjord", ["Ada Quill", "Ben Roe", "Ida Fenn"], {}),
        ("p1", "Winter tides and currents of the inner sea", ["Ada Quill"], {"year": 2020}),
        ("p1", "What the moon does to a fjord", ["Ada Quıll", "Ben Rowe"], {}),
        ("7", "What the moon does to a fjord", ["Ada Quill", "Ben Roe"], {}),
        ("2-s2.0-85000000001", "What the moon does to a fjord", ["Ada Quill"], {"year": 2020}),
    ],
)
def test_a_record_that_comes_back_under_its_id_with_another_title_is_the_same_paper(
    tmp_path, own_id, title, names, fields
):
    folder, first = tmp_path / "registry", record(LONG, "Ada Quill", "Ben Roe", paper_id=own_id)
    update(folder, [first])
    before, corrected = ids(folder), record(title, *names, paper_id=own_id, **fields)
    assert (
        update(folder, [first, [{"paper_id": "x", "title": "Salt", "name": "Ugo Farrante"}]]).facts["new_papers"] == 1
    )
    facts = update(folder, [corrected]).facts
    assert (facts["new_papers"], facts["refreshed_papers"], ids(folder)[f"{own_id}-0"]) == (0, 1, before[f"{own_id}-0"])
    assert (LONG, title) in table(folder, "edits").select("old", "new").rows()


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (
            [record(LONG, "Ada Quill", paper_id="1")],
            [record("Salt in the north", "Ada Quill", paper_id="1", year=2020)],
        ),
        ([record("Editorial", "Ada Quill", paper_id="1")], [record("Editorial", "Ben Roe", paper_id="1")]),
        ([record("Editorial", "Ada Quill", paper_id="1")], [record("Editorial", "Ada Quill", paper_id="1", year=2020)]),
        (
            [record(LONG, "Ada Quill", paper_id="quill2019", venue="Shores")],
            [record("Coins of the north", "Ada Quill", paper_id="quill2019", venue="Numismatics")],
        ),
        (
            [record(LONG, "Ada Quill", "Ben Roe", paper_id="p1")],
            [record("Coins of the north", "Ada Quill", "Ida Fenn", paper_id="p1")],
        ),
        (
            [record(LONG, "Ada Quill", paper_id="1"), record("Salt in the north", "Ben Roe", paper_id="2")],
            [record("Coins of the north", "Ada Quill", paper_id="1"), record("Wind farms", "Ida Fenn", paper_id="2")],
        ),
        (
            [record(LONG, "Ada Quill", paper_id="1"), record("Salt in the north", "Ada Quill", paper_id="2")],
            [record("Coins of a king", "Ada Quill", paper_id="1"), record("Wind farms", "Ada Quill", paper_id="2")],
        ),
    ],
)
def test_another_export_that_reuses_the_ids_brings_other_papers(tmp_path, first, second):
    update(tmp_path / "registry", first)
    facts = update(tmp_path / "registry", second).facts
    assert (facts["new_papers"], facts["refreshed_papers"]) == (len(second), 0)


def test_a_paper_with_a_suffix_is_known_by_its_own_id_when_its_title_is_corrected(tmp_path):
    folder = tmp_path / "registry"
    update(folder, [record("Coins of the north", "Ida Fenn", paper_id="p1")])
    update(folder, [record(LONG, "Ada Quill", paper_id="p1")])
    assert update(folder, [record(LONG + " and spring", "Ada Quill", paper_id="p1")]).facts["refreshed_papers"] == 1
    assert people(folder) == ["Ada Quill", "Ida Fenn"]


def test_a_doi_is_corrected_under_the_same_id_title_and_authors(tmp_path):
    for doi in ("10.1/wrong", "10.1/right"):
        update(tmp_path / "registry", [record(LONG, "Ada Quill", paper_id="p1", doi=doi)])
    assert table(tmp_path / "registry", "edits").select("field", "new").rows() == [("doi", "10.1/right")]
