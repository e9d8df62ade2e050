import polars as pl
import pytest

from and_pipeline.names.matching.locate import locate_authors, name_of_key
from and_pipeline.names.parsing.table import name_table


def paper(authors):
    rows = {"paper_id": "p", "position": range(len(authors)), "name": authors, "given": None, "family": None}
    return name_table(pl.DataFrame(rows))


@pytest.mark.parametrize(
    ("key", "authors", "position"),
    [
        ("xiaolan_zhou", ["X. Zhou", "ZHOU Xiao-lan"], 1),
        ("xiaolan_zhou", ["Eva Lind", "周晓兰"], 1),
        ("xiaolan_zhou", ["Xiaoli Zhou", "X. L. Zhou"], 1),
        ("xiaolan_zhou", ["Xiaoli Zhou", "Xiaolan Zhu"], None),
        ("xiaolan_zhou", ["Eva Lind", "xiaolan zhoub"], 1),
        ("xiaolan_zhou", ["Eva Lind", "zhou"], 1),
        ("xiaolan_zhou", ["Eva Lind", "x Z"], 1),
        ("hui_chen", ["Hui Cheng"], None),
        ("wei_li", ["Li Wei", "Wei Li"], 1),
        ("h_mori", ["Eva Lind", "Hana Mori", "Hiro Mori"], 1),
        ("eva_k_lind", ["Eva B. Lind", "E. Lind", "Eva Lind"], 2),
        ("juumlrg_koumlnig", ["Eva Lind", "Juerg Koenig"], 1),
        ("eva_lindgren", ["Ida Lindgren", "Eva Lindgern"], 1),
        ("", ["Eva Lind"], None),
    ],
)
def test_the_best_fit_wins(key, authors, position):
    found = locate_authors(pl.DataFrame({"name_key": [key], "paper_id": ["p"]}), paper(authors))
    assert found["position"].to_list() == [position]


def test_rows_keep_their_order_and_columns():
    wanted = pl.DataFrame(
        {"name_key": ["i_holm", "e_lind", "e_lind", "i_holm"], "paper_id": list("pqpp"), "n": range(4)}
    )
    found = locate_authors(wanted, paper(["Eva Lind", "Ida Holm"]))
    assert found.equals(wanted.with_columns(position=pl.Series([1, None, 0, 1])))
    assert locate_authors(wanted.clear(), paper(["Eva Lind"])).is_empty()


@pytest.mark.parametrize(
    ("key", "name"),
    [("eva_k_lind", "Eva K. Lind"), ("reneacute_koumlnig", "René König"), ("matilde_baumler", "Matilde Baumler")],
)
def test_name_of_key(key, name):
    assert name_of_key(key) == name
