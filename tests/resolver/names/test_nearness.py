import numpy as np
import polars as pl
import pytest

from and_pipeline.names.parsing.parse import parse_name
from and_pipeline.resolver.models.bundle import builtin_name_words
from and_pipeline.resolver.names.commonness import TOTAL, count_words
from and_pipeline.resolver.names.nearness import COMPATIBLE, DIFFERENT, NEAR, Names
from and_pipeline.resolver.names.remembered import Comparer
from scripts.lexicon import world_table


def comparer(*names):
    forms = pl.Series([parse_name(name).form for name in names])
    return Comparer(Names.of(forms, builtin_name_words(), count_words(forms)))


def rows(*numbers):
    return [np.array([number]) for number in numbers]


@pytest.mark.parametrize(
    ("one", "other", "standing"),
    [
        ("Telvane, Mara", "Telvane, M.", COMPATIBLE),
        ("Telvane, Mara", "Telvnae, Mara", NEAR),
        ("Darvish, Yousef", "Darvish, Youssef", NEAR),
        ("Telvane, Ana Lucia", "Telvane, Lucia", NEAR),
        ("Kandhari, Ravi Teja", "Ravi Teja, K.", NEAR),
        ("Telvane Moravel, Ana", "Telvane, Maria Ana", NEAR),
        ("Suharwanto", "Suharwanto, S.", NEAR),
        ("Hsu, Chih-Wei", "Xu, Zhiwei", NEAR),
        ("Kwok-Wai Wong", "Guowei Huang", NEAR),
        ("Tzu-Chiang Chang", "Ziqiang Zhang", NEAR),
        ("Hsiao-Ming Tsai", "Xiaoming Cai", NEAR),
        ("Telvane, Mario", "Telvane, Maria", DIFFERENT),
        ("Telvane, Martin", "Telvane, Marvin", DIFFERENT),
        ("Telvane, John A.", "Telvane, John B.", DIFFERENT),
        ("Telvane Moravel, Ana Rosa", "Telvane, Ana Lucia", DIFFERENT),
        ("Telvane Moravel, Ana", "Telvane Ruiz, Ana", DIFFERENT),
        ("Li, Wei", "Li, Wen", DIFFERENT),
        ("Korvanov, A.", "Korvanova, A.", DIFFERENT),
        ("Telvane, Paul, Jr.", "Telvane, Paul, Sr.", DIFFERENT),
        ("张伟", "章伟", DIFFERENT),
    ],
)
def test_how_near_two_names_stand(one, other, standing):
    names = comparer(one, other)
    assert names.standing(*rows(0, 1)) == names.standing(*rows(1, 0)) == standing
    assert names.differ(*rows(0, 1)) == (standing == DIFFERENT)


def test_only_the_fuller_name_covers_the_other():
    names = comparer("Ruiz Moravel, Ana", "Moravel, Ana", "Moravel, A.")
    assert [bool(names.covers(*rows(*pair))) for pair in ((0, 1), (1, 0), (1, 2), (2, 1))] == [True, False, True, False]


def test_a_common_name_says_less_than_a_rare_one():
    names = comparer("Wang, Wei", "Smith, John", "Brankovar, Orsolya")
    rarity = names.features(np.arange(3), np.arange(3))["name_shared_rarity"]
    assert rarity[:2].max() < rarity[2] - 5


def test_the_table_of_a_model_holds_no_word_of_fewer_than_three_names():
    forms = pl.Series(["roe,ana", "roe,ben", "roe,cy", "telvane,ana"])
    given = pl.DataFrame({"word": ["ben"], "sources": [20], "feminine": [0.0]})
    assert world_table(forms, given).select("word", "family", "given").rows() == [
        (TOTAL, 4, 4),
        ("ben", 0, 0),
        ("roe", 3, 0),
    ]
    words = builtin_name_words()
    assert words["word"].str.contains("^[a-z]*$").all()
    assert words.filter(pl.col("sources") == 0).select(pl.col("family") + pl.col("given")).to_series().min() >= 3


@pytest.mark.parametrize(("other", "is_near"), [("Youssef Darvish", True), ("Omar Darvish", False), ("", False)])
def test_the_command_keeps_its_verdict_and_adds_whether_names_are_near(cli, tmp_path, other, is_near):
    told = cli("names", "compare", "Yousef Darvish", other, cwd=tmp_path).stdout
    assert told.startswith("incompatible\n")
    assert ("They are near" in told) == is_near


@pytest.mark.parametrize("marked", ["Ruiz, Ana, Jr.", "Ruiz, Ana, 1950-"])
def test_a_fuller_name_does_not_cover_a_suffix_or_dates_that_it_lacks(marked):
    assert not comparer("Ruiz Moravel, Ana", marked).covers(*rows(0, 1))
