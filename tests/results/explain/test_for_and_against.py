import polars as pl
import pytest

from and_pipeline.resolver.evidence.text.lexicon import Lexicon
from and_pipeline.resolver.evidence.text.rarity import Rarity, count_terms
from and_pipeline.results.explain.common_terms import is_commonplace
from and_pipeline.results.explain.feature_groups import THEMES
from and_pipeline.results.explain.for_and_against import for_and_against
from and_pipeline.results.explain.reasons import Weighing, _reason
from and_pipeline.store.model_location import BUILTIN
from tests.made_up import paper, records_of


def rarity_of(records):
    return Rarity(Lexicon.load(BUILTIN).counts, count_terms(records))


def weighed(*papers):
    """The first two, as if the model had counted everything against them."""
    records = records_of(papers)
    sides, rarity = (records[0], records[1]), rarity_of(records)
    weighing = Weighing(0.1, 0, [_reason(theme, -1.0, *sides, rarity, None) for theme in THEMES])
    return weighing, *for_and_against(weighing, *sides, rarity)


def test_check_tags_are_nothing_in_common_not_even_word_by_word():
    tags = ["Humans", "Young Adult", "Aged, 80 and over", "Guinea Pigs", "History, 20th Century", "priority journal"]
    weighing, speak_for, against = weighed(*(paper("Wei Li", title=title, keywords=tags) for title in ("Ice", "Tax")))
    assert [reason.terms for reason in weighing.reasons if reason.heading == "topics"] == [[]]
    assert (speak_for, against) == ([], ["a common name"])


def test_what_nearly_all_of_these_papers_have_speaks_neither_way():
    def told(others):
        fields = {"org": "Norvik University", "venue": "Peat Letters", "keywords": ["peat bogs"]}
        return weighed(*[paper("Ilka Brandvold", title=None, **fields)] * (2 + others))[1:]

    assert told(0) == (["the affiliations overlap", "the same venue", "shared keywords"], [])
    assert told(300) == ([], [])


@pytest.mark.parametrize(("place", "expected"), [("usa", True), ("university", True), ("zhejiang university", False)])
def test_a_country_tells_nothing_but_a_large_university_does(place, expected):
    assert is_commonplace(pl.Series([place]), "org_part", rarity_of(records_of([paper("Wei Li")])))[0] == expected


@pytest.mark.parametrize(
    ("theirs", "fact"),
    [("Dewen Hu", "shared co-authors"), ("D. Hu", "co-authors who may be"), ("Daofu Hu", "no co-author in common")],
)
def test_two_given_names_of_one_initial_are_no_shared_co_author(theirs, fact):
    _, speak_for, against = weighed(paper("Hui Shen", ["Dewen Hu"]), paper("Hui Shen", [theirs]))
    assert [each[: len(fact)] for each in speak_for + against if "co-author" in each] == [fact]


def test_two_affiliations_do_not_share_an_article():
    orgs = ("The Norvik Observatory", "the Tarsen Clinic")
    assert "different affiliations" in weighed(*(paper("Ilka Brandvold", org=org) for org in orgs))[2]


def test_no_co_author_is_denied_where_only_a_sample_is_known():
    crowd = [f"Ilka Br{a}{b}{c}dvold" for a in "aeiou" for b in "lmn" for c in "aeiou"]
    _, _, against = weighed(
        paper("Hui Shen", [*crowd, "Zoe Zander"], year=2001), paper("Hui Shen", ["Zoe Zander"], year=2011)
    )
    assert ("no co-author in common" in against, "10 years lie between them" in against) == (False, True)
