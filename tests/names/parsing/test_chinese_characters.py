import polars as pl
import pytest

from and_pipeline.names.matching.compare import compare, compatibility_matrix, compatible
from and_pipeline.names.matching.locate import locate_authors
from and_pipeline.names.name import from_form
from and_pipeline.names.parsing.parse import parse_name


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [
        ("周晓兰", "周小岚", False),
        ("章立", "张立", False),
        ("林予", "林豫", False),
        ("Xiaolan Zhou (周晓兰)", "周小岚", False),
        ("Xiaolan Zhou 周晓兰", "Zhou XL（周小岚）", False),
        ("周晓兰", "周曉蘭", True),
        ("高峰", "髙峯", True),
        ("吴德惠", "呉徳恵", True),
        ("钟哲", "鍾喆", True),
        ("周晓兰", "晓兰 周", True),
        ("周兰", "兰 周", True),
        ("周晓兰", "X. Zhou", True),
        ("Xiaolan Zhou (周晓兰)", "周曉蘭", True),
    ],
)
def test_characters_tell_names_apart(a, b, expected):
    x, y = parse_name(a), parse_name(b)
    assert {compatible(x, y), compare(y, x).compatible, compatibility_matrix([x.form, y.form])[0, 1]} == {expected}


def test_the_reason_shows_the_characters():
    assert "characters differ: 章立 and 张立" in compare(parse_name("章立"), parse_name("张立")).reason


@pytest.mark.parametrize(
    ("written", "characters"),
    [
        (["周曉蘭"], "周晓兰"),
        (["周晓兰 (Xiaolan Zhou)"], "周晓兰"),
        (["周晓兰(北岭大学)"], "周晓兰"),
        (["Xiao Lan Zhou 周 晓兰"], "周晓兰"),
        (["Xiaolan Zhou 周晓兰 教授"], "周晓兰"),
        (["Hiu-Lan Chow (周曉蘭)"], "周晓兰"),
        (["Xiaolan Zhou (周晓兰)", "Xiaolan", "Zhou (周晓兰)"], "周晓兰"),
        (["", "Xiaolan 晓兰", "Zhou 周"], "周晓兰"),
        (["晓兰 周", "晓兰", "周"], "周晓兰"),
        (["Xiaolan Zhou (北京)"], ""),
        (["Xiaolan Zhou (通讯作者)"], ""),
        (["Xiaolan (晓兰) Zhou"], ""),
        (["Xiaolan Zhou"], ""),
        (["박지민"], ""),
    ],
)
def test_which_characters_a_name_has(written, characters):
    assert parse_name(*written).characters == characters


def test_a_stored_form_without_characters_fits_any():
    assert from_form("webb,carl;jr") == parse_name("Carl Webb Jr.")
    assert all(compatible(from_form("zhou,xiaolan"), parse_name(text)) for text in ("周晓兰", "周小岚"))


@pytest.mark.parametrize(("key", "position"), [("xiaolan_zhou", 1), ("周小岚", 2)])
def test_a_name_key_finds_an_author_in_characters(key, position):
    names = ["Xiaolan A. Zhou", "周晓兰", "周小岚"]
    forms = [parse_name(name).form for name in names]
    mentions = pl.DataFrame({"paper_id": "p", "position": [0, 1, 2], "name": names, "form": forms})
    assert locate_authors(pl.DataFrame({"name_key": [key], "paper_id": "p"}), mentions)["position"].item() == position
