import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from and_pipeline.names.matching.compare import compatible
from and_pipeline.names.parsing.parse import parse_name
from and_pipeline.registry import Correction, open_registry
from and_pipeline.registry.answer import RegistryAnswer
from and_pipeline.results.answer.of_run import RunAnswer
from and_pipeline.results.lookup.name_match import Fit, SoughtName
from and_pipeline.results.lookup.prefilter import may_have_family
from and_pipeline.results.lookup.search import find
from and_pipeline.store.params.schema import Params
from tests.paths import TESTS
from tests.registry.library import ORCIDS
from tests.results.lookup.library import DOI

QUERIES = {
    **dict.fromkeys(("Hans Müller", "MUELLER, HANS", "muller hans", "Hans Mu\u0308ller"), "hans"),
    "Müller H": "hans hanna",
    **dict.fromkeys(("Mueller", "Müller", "muller"), "hans hanna putz"),
    **dict.fromkeys(("Mueller-Putz", "muller putz", "G Mueller Putz", "Putz Gerda Müller"), "putz"),
    "Wei Li": "wei w",
    "Li W": "w wei wen",
    **dict.fromkeys(("Wei Wang", "wang", "王"), "great other"),
    **dict.fromkeys(("王伟", "王偉"), "great"),
    **dict.fromkeys(("Sergey Ivanov", "Ivanoff", "Иванов С.", "Sergej Iwanow"), "sergei"),
    **dict.fromkeys(("van der Berg", "Berg", "Vanderberg, J."), "berg"),
    **dict.fromkeys(("Garcia Marquez", "Ana Garcia", "marquez", "Ana"), "-ana"),
    **dict.fromkeys(("Min-Jun Lee", "이민준"), "'=kim"),
    **dict.fromkeys(("Otto Müller", "%' OR 1=1 --", "(", "muller_hans-9", "Ottoline"), ""),
}


@pytest.fixture(scope="module")
def answer(built):
    return RegistryAnswer(open_registry(built / "registry"), Params())


@pytest.mark.parametrize(("query", "people"), QUERIES.items())
def test_a_name_finds_those_who_may_bear_it(answer, query, people):
    assert set(find(answer, query).fits) == set(people.split())


@pytest.mark.parametrize("query", [query for query in QUERIES if "Li" not in query])
def test_a_run_finds_what_a_registry_does(answer, built, query):
    def names(each):
        return set(each.appearances("profile_id", list(find(each, query).fits))["name"]) - {"H. Müller"}

    # The model may give H. Müller to either Müller, or to neither.
    assert names(RunAnswer(str(built / "run"), Params())) == names(answer)


@pytest.mark.parametrize(
    ("query", "name", "fit"),
    [("hairston w. david", "Hairston, W. David", Fit.NAME), ("B. A. Smith", "A. B. Smith", Fit.PART)],
)
def test_words_may_come_in_any_order_but_initials_may_not(query, name, fit):
    assert SoughtName(query).fit(name, parse_name(name).form) == fit


def test_the_best_fit_comes_first_and_then_the_most_papers(answer):
    assert list(find(answer, "Wei Li").fits.items()) == [("wei", Fit.NAME), ("w", Fit.INITIALS)]
    assert list(find(answer, "mueller").fits.items()) == [(each, Fit.FAMILY) for each in ("hans", "hanna", "putz")]


def test_parts_of_names_are_a_last_resort_unless_one_is_still_typing(answer):
    assert find(answer, "Wei Li", first=9).fits == {"wei": Fit.NAME, "w": Fit.INITIALS, "lin": Fit.PART}
    assert find(answer, "muller hann").fits == {"hanna": Fit.PART}
    assert list(find(answer, "li", first=2).fits) == ["wei", "wen", "w"]


@pytest.mark.parametrize(
    "query", [ORCIDS[0], f"https://orcid.org/{ORCIDS[0]}/?lang=en", ORCIDS[0].replace("-", ""), f" ORCID: {ORCIDS[0]}"]
)
def test_an_orcid(answer, query):
    assert find(answer, query).fits == {"hans": Fit.ORCID}


def test_a_mistyped_orcid_is_told_of(answer):
    assert "mistyped" in find(answer, ORCIDS[0][:-1] + "8").notes[0]
    assert find(answer, ORCIDS[1]).notes == []


@pytest.mark.parametrize(
    "query", [DOI, f"doi:{DOI.upper()}.", "https://doi.org/10.1000%2FICE(2020)%3C7%3E%3Fb?via=mail#top", "a0x"]
)
def test_a_paper_gives_its_authors_in_order(answer, query):
    found = find(answer, query)
    assert (list(found.fits), found.mentions) == (["hans", "brandvold_ilka-1"], {"a0x-0", "a0x-1"})


@pytest.mark.parametrize(
    ("query", "person"), [("-ana", "-ana"), ("'-ana", "-ana"), ("'=kim", "'=kim"), ("a1x-0 ", "hanna")]
)
def test_an_id_as_it_is_pasted(answer, query, person):
    assert next(iter(find(answer, query).fits.items())) == (person, Fit.ID)


def test_either_orcid_of_a_merged_profile_finds_it(registry):
    with registry.writing("a test") as database:
        database.execute("UPDATE mentions SET orcid = ? WHERE profile_id = 'hanna'", (ORCIDS[1],))
    registry.correct(Correction("merge", profiles=["hans", "hanna"]))
    assert [list(find(RegistryAnswer(registry, Params()), orcid).fits) for orcid in ORCIDS] == [["hans"]] * 2


def passes_the_sieve(query, name):
    return pl.DataFrame({"form": [parse_name(name).form]}).select(may_have_family(SoughtName(query))).item()


def test_the_sieve_loses_no_compatible_name():
    lines = (TESTS / "names/pairs.tsv").read_text("utf-8").splitlines()
    cells = [line.split("\t") for line in lines if "\t" in line]
    pairs = [(a, b) for row in cells for a in row for b in row if a != b and compatible(parse_name(a), parse_name(b))]
    pairs += [("Silvasouza, Ana", "Silva de Souza, Ana")]
    assert len(pairs) > 100
    assert [pair for pair in pairs if not passes_the_sieve(*pair)] == []
    assert not passes_the_sieve("Hans Müller", "Gerda Berg")


_PIECES = ("ue", "oe", "aa", "dj", "ou", "oh", "shch", "kh", "tz", "x", "w", "io", "ll", "sander", "ict", "b", "m", "t")


@given(st.lists(st.sampled_from(_PIECES), min_size=2, max_size=5), st.sampled_from(["", "off", "sky", "ov", "o"]))
def test_the_sieve_knows_all_that_a_family_name_may_be_rewritten_by(pieces, ending):
    name = f"{''.join(pieces)}{ending}, Ilka".title()
    assert passes_the_sieve(name, name)
