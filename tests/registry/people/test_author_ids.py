import csv

import pytest

from and_pipeline.registry import Correction, open_registry
from tests.registry.library import EAGER, WARY, add_staff, ids, paper, table, update

SCOPUS, OTHER_SCOPUS, WOS = "57190000001", "57190000002", "A-1234-2010"
ORG = "Polar Institute, Norvik, Norway"


def title(number):
    return f"Glacier melt and sediment transport in {('Arvik', 'Bolsund', 'Calvoy', 'Dramsjo', 'Eldnes')[number]}"


def scopus(path, *papers):
    header = [
        "Authors",
        "Author full names",
        "Author(s) ID",
        "Title",
        "Year",
        "Source title",
        "DOI",
        "Authors with affiliations",
        "EID",
    ]
    with path.open("w", newline="") as file:
        csv.writer(file).writerow(header)
        for number, author_id in papers:
            full, written = (
                f"Telvane, Mara ({author_id}); Brandvold, Ilka (7000000009)",
                f"Telvane M., {ORG}; Brandvold I., {ORG}",
            )
            cells = [f"{author_id}; 7000000009", title(number), 2020, "Glaciology", f"10.1/{number}", written]
            csv.writer(file).writerow(["Telvane M.; Brandvold I.", full, *cells, f"2-s2.0-8500000000{number}"])


def wos(path, *numbers):
    authors = "AU Telvane, M\n   Brandvold, I\nAF Telvane, Mara\n   Brandvold, Ilka"
    records = [
        f"PT J\n{authors}\nTI {title(number)}\nSO GLACIOLOGY\nC1 [Telvane, Mara; Brandvold, Ilka] {ORG}.\n"
        f"RI Telvane, Mara/{WOS}\nPY 2020\nDI 10.1/{number}\nUT WOS:00000000000000{number}\nER\n\n"
        for number in numbers
    ]
    path.write_text(f"FN Clarivate Analytics Web of Science\nVR 1.0\n{''.join(records)}EF\n")


@pytest.fixture
def exports(tmp_path):
    (tmp_path / "exports").mkdir()
    return tmp_path / "exports"


def hers(folder):
    return table(folder, "mentions").filter(position="0")["profile_id"].to_list()


@pytest.mark.parametrize("order", ["together", "scopus first", "wos first"])
@pytest.mark.parametrize(("in_wos", "settings"), [((2, 3), {}), ((1, 2), WARY)])
def test_one_person_holds_an_id_of_each_source(tmp_path, exports, order, in_wos, settings):
    folder, files = tmp_path / "registry", [exports / "scopus.csv", exports / "wos.txt"]
    scopus(files[0], (0, SCOPUS), (1, SCOPUS))
    wos(files[1], *in_wos)
    for source in {"together": [exports], "scopus first": files, "wos first": files[::-1]}[order]:
        assert not [each for each in update(folder, source, settings, author_ids=True).warnings if each.endswith("-0")]
    kept, registry = WOS if order == "wos first" else SCOPUS, open_registry(folder)
    wos(files[1], 4)
    update(folder, files[1], WARY, author_ids=True)
    for _ in range(2):
        assert (set(hers(folder)), registry.current_id(WOS), registry.current_id(SCOPUS)) == ({kept}, kept, kept)
        update(folder, None, WARY, recluster=True)


def test_two_ids_of_one_source_stay_two_people_and_only_one_takes_the_other_sources(tmp_path, exports):
    folder = tmp_path / "registry"
    scopus(exports / "scopus.csv", (0, SCOPUS), (1, OTHER_SCOPUS))
    wos(exports / "wos.txt", 2)
    update(folder, exports, EAGER, author_ids=True)
    update(folder, None, EAGER, recluster=True)
    assert set(hers(folder)) == {SCOPUS, OTHER_SCOPUS}


@pytest.mark.parametrize("parted", [False, True])
def test_reclustering_joins_what_an_update_did_not_unless_a_correction_parts_them(tmp_path, exports, parted):
    folder = tmp_path / "registry"
    scopus(exports / "scopus.csv", (0, SCOPUS))
    wos(exports / "wos.txt", 2)
    update(folder, exports, WARY, author_ids=True)
    assert hers(folder) == [SCOPUS, WOS]
    if parted:
        open_registry(folder).correct(Correction("apart", profiles=[SCOPUS, WOS]))
    update(folder, None, EAGER, recluster=True)
    assert hers(folder) == [SCOPUS, WOS if parted else SCOPUS]


def test_the_same_text_in_two_systems_is_two_ids(tmp_path, exports):
    folder = tmp_path / "registry"
    update(folder, [paper("c0", "Ugo Farrante", author_id=SCOPUS)], author_ids=True)
    scopus(exports / "scopus.csv", (0, SCOPUS))
    update(folder, exports, author_ids=True)
    assert hers(folder) == [SCOPUS, f"scopus:{SCOPUS}"]


@pytest.mark.parametrize("list_first", [True, False])
def test_the_staff_list_claims_a_sources_profile_and_its_id_goes_on_working(tmp_path, exports, list_first):
    folder = tmp_path / "registry"
    scopus(exports / "scopus.csv", (0, SCOPUS))
    steps = [
        lambda: add_staff(folder, "s1,Mara Telvane,,Polar Institute,"),
        lambda: update(folder, exports, WARY, author_ids=True),
    ]
    for step in steps if list_first else reversed(steps):
        step()
    scopus(exports / "scopus.csv", (1, SCOPUS))
    update(folder, exports, WARY, author_ids=True)
    update(folder, [paper("b0", author_id="s1")], WARY, author_ids=True)
    assert (hers(folder), open_registry(folder).current_id(SCOPUS), ids(folder)["b0-0"]) == (["s1"] * 3, "s1", "s1")


def test_a_tables_id_does_not_pass_to_a_wholly_different_name(folder):
    papers = [paper("c7", "Pedro Quiroga", author_id="A"), paper("c8", "Mara Oskaly", author_id="A")]
    (warning,) = update(folder, papers, author_ids=True).warnings
    assert (warning.endswith("One is c7-0"), ids(folder)["c7-0"], ids(folder)["c8-0"]) == (True, "quiroga_pedro-1", "A")


@pytest.mark.parametrize(("keys", "settings", "people"), [("ab", EAGER, 1), ("aa", WARY, 2)])
def test_dspaces_keys_neither_part_nor_join(tmp_path, keys, settings, people):
    rows = [f'{number},{title(number)},"Telvane, Mara::{key}::600"\n' for number, key in enumerate(keys)]
    (file := tmp_path / "items.csv").write_text("id,dc.title,dc.contributor.author\n" + "".join(rows))
    (warning,) = update(folder := tmp_path / "registry", file, settings, author_ids=True).warnings
    assert "authority keys are left out" in warning
    assert len(set(hers(folder))) == people


def test_reclustering_frees_what_dspaces_keys_fixed_in_an_earlier_release(tmp_path):
    papers = [paper("a0", author_id="k0"), paper("a1", author_id="k1"), paper("b0", "Ugo Farrante", author_id="own")]
    update(folder := tmp_path / "registry", papers, EAGER, author_ids=True)
    with open_registry(folder).writing("a test") as database:
        database.execute("UPDATE author_ids SET system = 'dspace' WHERE author_id != 'own'")
    assert hers(folder).count("k1") == 1
    update(folder, None, EAGER, recluster=True)
    rows = table(folder, "mentions").filter(position="0").sort("paper_id")
    assert rows["profile_id"].to_list() in (["k0", "k0", "own"], ["k1", "k1", "own"])
    with open_registry(folder).reading() as database:
        assert database.execute("SELECT mention_id FROM mentions WHERE basis = 'source'").fetchall() == [("b0-0",)]
