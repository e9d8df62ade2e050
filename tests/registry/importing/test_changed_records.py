import pytest

from and_pipeline.registry import Correction, open_registry
from tests.registry.library import EAGER, ORCIDS, by_name, ids, paper, record, table, update, write_papers

MARA, ILKA, PEDRO = "Mara Telvane", "Ilka Brandvold", "Pedro Quiroga"
WANG, OTHER_WANG = ({"name": "Y. Wang", "affiliation": org} for org in ("Polar Institute", "Bank of Quby"))


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "registry"


def ris(folder, *names):
    lines = ["TY  - JOUR", "TI  - Tides and currents of the inner sea in winter", *(f"AU  - {name}" for name in names)]
    folder.with_name("copy.ris").write_text(
        "\n".join([*lines, "PY  - 2019", "DO  - 10.1/tides", "ER  - ", ""]), "utf-8"
    )
    return folder.with_name("copy.ris")


@pytest.mark.parametrize("confirmed", [False, True])
@pytest.mark.parametrize("other_papers", [[], [paper("a0", "Nils Ostrava")]])
def test_an_author_in_the_slot_of_one_who_is_gone_gets_neither_her_mention_nor_her_id(folder, confirmed, other_papers):
    update(folder, [record(MARA, ILKA), *other_papers], EAGER)
    registry, (mention, profile) = open_registry(folder), ("10.1/tides-1", ids(folder)["10.1/tides-1"])
    if confirmed:
        registry.correct(Correction("create", registry.placements(profile_id=[profile])["mention_id"].to_list()))
    told = update(folder, [record(MARA, PEDRO)]).facts["told"]
    assert f"{mention}: {ILKA} is no longer an author" in told
    assert f"10.1/tides-2: {PEDRO} is an author now" in told
    for _ in range(2):
        assert by_name(folder)[PEDRO] == ["10.1/tides-2", "quiroga_pedro-1"]
        assert mention not in ids(folder)
        assert registry.current_id(profile) == (profile if other_papers else None)
        assert (profile in table(folder, "removed")["id"]) == (not other_papers)
        update(folder, recluster=True)


def test_an_author_who_comes_back_has_her_ids_again(folder):
    update(folder, [record(MARA, ILKA)])
    before = by_name(folder)
    update(folder, [record(MARA, PEDRO)])
    update(folder, [record(ILKA, MARA, PEDRO)])
    assert by_name(folder) == before | {PEDRO: ["10.1/tides-2", "quiroga_pedro-1"]}
    assert table(folder, "removed").is_empty()


@pytest.mark.parametrize(
    "told_by", [("orcid", "affiliation"), ("orcid",), ("affiliation",), ("email",), ("author_id",)]
)
def test_two_namesakes_who_change_places_keep_their_own_papers(folder, told_by):
    details = {
        "orcid": ORCIDS,
        "affiliation": ("Polar Institute, Norvik", "Computing Lab, Tarsen"),
        "email": ("yw@norvik.example", "wang@tarsen.example"),
        "author_id": ("17", "52"),
    }
    wangs = [{"name": "Y. Wang", **{key: details[key][at] for key in told_by}} for at in (0, 1)]
    update(folder, [record(*wangs)])
    before = [table(folder, name) for name in ("mentions", "profiles")]
    update(folder, [record(*reversed(wangs), venue="Shores")])
    assert ("order", "0, 1", "1, 0") in table(folder, "edits").select("field", "old", "new").rows()
    for _ in range(2):
        assert table(folder, "profiles").equals(before[1])
        assert ids(folder) == dict(before[0].select("mention_id", "profile_id").rows())
        update(folder, recluster=True)
    update(folder, [record(wangs[1])])
    assert list(ids(folder)) == ["10.1/tides-1"]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Wei Li", "Wen Li"),
        ("Wei Li", "Wei Zhang"),
        ("Maria Garcia", "Mario Garcia"),
        ("Y. Wang", "Y. Yang"),
        (ILKA, "王伟"),
        ({**WANG, "email": "yan@polar.example"}, {**OTHER_WANG, "email": "yong@quby.example"}),
        ({"name": "Yan Wang", "affiliation": "Peking University"}, {**WANG, "affiliation": "Harvard University"}),
        ({**WANG, "author_id": "17"}, {**OTHER_WANG, "author_id": "52"}),
        ({"name": "Y. Wang", "orcid": ORCIDS[0]}, {"name": "Y. Wang", "orcid": ORCIDS[1]}),
        ({"name": ILKA, "orcid": ORCIDS[0]}, {"name": PEDRO, "orcid": ORCIDS[0]}),
        ({"name": "John Hall", "affiliation": "Polar Institute"}, {"name": "John Hill", "affiliation": "Bank of Quby"}),
    ],
)
def test_these_are_two_people(folder, first, second):
    update(folder, [record(MARA, first)])
    before = ids(folder)
    update(folder, [record(MARA, second)])
    assert list(ids(folder)) == ["10.1/tides-0", "10.1/tides-2"]
    assert ids(folder)["10.1/tides-2"] != before["10.1/tides-1"]


@pytest.mark.parametrize(
    ("first", "second", "kept"),
    [
        ("John Smyth", "John Smith", "John Smith"),
        ("J. Smith", "John Smith", "John Smith"),
        ("John Smith", "Jon Smith", "Jon Smith"),
        ("John A. Smith", "John Smith", "John A. Smith"),
        ("John Smith", "Smith, J.", "John Smith"),
        ("John Smith", "JOHN SMITH", "John Smith"),
        ("Ayşe Bakır", "Ayse Bakir", "Ayşe Bakır"),
        ("Ayşe Bakır", "Ay?e Bak?r", "Ayşe Bakır"),
        ("Ay?e Bak?r", "Ayşe Bakır", "Ayşe Bakır"),
        ("Ayse Bakir", "Ayşe Bakır", "Ayşe Bakır"),
        ("Y. Bakır", "Yusuf Bakir", "Yusuf Bakır"),
        ("Yusuf Bakir", "Y. Bakır", "Yusuf Bakır"),
        ("Hans Müller", "Hans Mueller", "Hans Müller"),
        ("Josè Ruiz", "José Ruiz", "José Ruiz"),
        ("Ana García López", "Ana Garcia", "Ana García López"),
        ("王伟", "Wei Wang", "王伟"),
        ("Polat, Ö.", "Polat, O.", "Polat, Ö."),
        ("Ruiz, A.Á.", "Ruiz, A.A.", "Ruiz, A.Á."),
        ("Valasques Junior, G.", "Valasques, G.", "Valasques Junior, G."),
        ("Walker, M", "Walker, M.", "Walker, M"),
        ("Sean O'Brien", "Sean OBrien", "Sean O'Brien"),
        ("Sean OBrien", "Sean O'Brien", "Sean O'Brien"),
        ("DAS, BR", "DAS, B.", "DAS, BR"),
        ("Silva, Sérgio Delmar dos Anjos e", "Silva, S.D.d.A.e.", "Silva, Sérgio Delmar dos Anjos e"),
        ({"name": "Ilka Oskaly", "orcid": ORCIDS[0]}, {"name": ILKA, "orcid": ORCIDS[0]}, ILKA),
        ({"name": ILKA, "orcid": "0000-0002-1825-0098"}, {"name": ILKA, "orcid": ORCIDS[0]}, ILKA),
    ],
)
def test_the_newer_spelling_wins_unless_it_is_poorer(folder, first, second, kept):
    update(folder, [record(MARA, first)])
    before = ids(folder)
    update(folder, [record(MARA, second)])
    assert (ids(folder), table(folder, "mentions")["name"][1]) == (before, kept)


def test_a_new_affiliation_alone_is_a_correction_but_not_beside_a_namesake_or_after_a_gap(folder):
    third = {"name": "Y. Wang", "affiliation": "Medical School"}
    for authors, positions in (([WANG], [1]), ([OTHER_WANG], [1]), ([], []), ([WANG], [2]), ([WANG, third], [2, 3])):
        update(folder, [record(MARA, *authors, venue=f"Shores {len(positions)}{positions}")])
        assert list(ids(folder)) == [f"10.1/tides-{position}" for position in (0, *positions)]


def test_a_title_in_capitals_or_without_accents_replaces_nothing(folder):
    update(folder, [record(MARA, title="Marées de la mer intérieure en hiver")])
    facts = update(folder, [record(MARA, title="MAREES DE LA MER INTERIEURE EN HIVER")]).facts
    assert (facts["known_papers"], len(table(folder, "edits"))) == (1, 0)


def test_an_old_file_undoes_nothing_alone_or_beside_its_successor(folder, tmp_path):
    (incoming := tmp_path / "incoming").mkdir()
    old = write_papers(incoming / "z-old.csv", [record("John Smyth", ILKA, year=2018)])
    update(folder, incoming)
    write_papers(incoming / "a-new.csv", [record("John Smith", PEDRO)])
    assert update(folder, incoming).facts["refreshed_papers"] == 1
    revision = open_registry(folder).revision()
    for source in (incoming, old):
        assert update(folder, source).facts["known_papers"] == 1
        assert table(folder, "sources")["paper_id"].unique().to_list() == ["10.1/tides"]
    assert (list(by_name(folder)), open_registry(folder).revision()) == (["John Smith", PEDRO], revision)

    update(folder, old, overwrite=True)
    assert by_name(folder).keys() == {"John Smyth", ILKA}


def test_overwrite_takes_out_what_was_wrongly_there(folder):
    update(folder, [record({"name": "Ana Muñoz", "orcid": ORCIDS[0]})])
    update(folder, [record("Ana Munoz")], overwrite=True)
    assert table(folder, "profiles").select("name", "orcid").rows() == [("Ana Munoz", None)]


def test_only_a_whole_list_says_who_is_gone(folder):
    update(folder, [record(MARA, ILKA, PEDRO)])
    for poorer in (ris(folder, "Telvane, M.", "Quiroga, P."), [record(MARA, "et al.")], [record(MARA, paper_id="77")]):
        update(folder, poorer)
        assert list(by_name(folder)) == [MARA, ILKA, PEDRO]
    update(folder, [record(MARA, ILKA)])
    assert list(by_name(folder)) == [MARA, ILKA]
    update(folder, ris(folder, "Telvane, M.", "Ostrava, Nils"))
    assert list(by_name(folder)) == [MARA, "Ostrava, Nils"]


def test_an_orcid_that_moves_to_its_right_author_leaves_the_wrong_one(folder):
    update(folder, [record({"name": MARA, "orcid": ORCIDS[0]}, ILKA)])
    update(folder, [record(MARA, {"name": ILKA, "orcid": ORCIDS[0]})])
    assert dict(table(folder, "profiles").select("name", "orcid").rows()) == {MARA: None, ILKA: ORCIDS[0]}


@pytest.mark.parametrize("recluster", [False, True])
@pytest.mark.parametrize("revealed", [{"name": "Milo Telvane"}, {"name": "M. Telvane", "orcid": ORCIDS[1]}])
def test_a_mention_that_turns_out_to_be_somebody_else_leaves_the_id_behind(folder, revealed, recluster):
    update(folder, [paper("a0", "M. Telvane"), paper("a1", orcid=ORCIDS[0])], EAGER)
    profile = ids(folder)["a0-0"]
    assert ids(folder)["a1-0"] == profile
    update(folder, [paper("a0", **revealed)], recluster=recluster)
    assert ids(folder)["a0-0"] != ids(folder)["a1-0"] == profile
    assert table(folder, "changes").select("mention_id", "old_profile_id").rows() == [("a0-0", profile)]


def test_a_long_list_in_another_order_and_style_keeps_every_mention(folder):
    given = ("Ada", "Ben", "Cora", "Dov", "Eli", "Fay")
    people = [
        (first, f"{a}{b}ner") for a in ("Kal", "Mor", "Tes", "Vun") for b in ("dri", "bost", "gla") for first in given
    ]
    update(folder, [record(*(f"{first} {last}" for first, last in people))])
    before = by_name(folder)
    update(folder, [record(*(f"{last}, {first[0]}." for first, last in reversed(people)))])
    assert by_name(folder) == before
