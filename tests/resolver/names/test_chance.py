import polars as pl

from and_pipeline.names.parsing.parse import parse_name
from and_pipeline.resolver.models.bundle import builtin_name_words
from and_pipeline.resolver.names.commonness import count_words
from and_pipeline.resolver.names.nearness import Names

GIVEN = ("Agus", "Budi", "Dewi", "Eko", "Fitri", "Hadi", "Indah", "Joko", "Lestari", "Nanang", "Putri", "Rini")


def log_namesakes(*names):
    forms = pl.Series([parse_name(name).form for name in names])
    return Names.of(forms, builtin_name_words(), count_words(forms)).log_namesakes


def test_a_commoner_or_shorter_name_has_more_namesakes():
    initial, common, rare = log_namesakes("Wang, W.", "Wang, Wei", "Brankovar, Orsolya")
    assert initial > common > rare + 5


def test_a_name_that_is_rare_in_the_world_can_be_common_in_a_collection():
    among_kin = log_namesakes("Telvane, S.", *(f"Telvane, {given}" for given in GIVEN))[0]
    among_strangers = log_namesakes("Telvane, S.", *(f"Moravel, {given}" for given in GIVEN))[0]
    assert among_kin > among_strangers + 3
