import polars as pl
import pytest

from and_pipeline.profiles.summary import summarise_profiles


@pytest.mark.parametrize(
    ("uses", "fullest"),
    [
        ({"Telvane, Mara": 9, "Telvanea, Mara": 1}, "Telvane, Mara"),
        ({"Telvane, Mara": 1, "Telvan, Mara": 1}, "Telvane, Mara"),
        ({"Jan Müller": 9, "Jan Mueller": 1}, "Jan Müller"),
        ({"Mara Telvane": 40, "Mara Telvaneand": 1}, "Mara Telvane"),
        ({"M. Telvane": 40, "Mara Telvane": 1}, "Mara Telvane"),
        ({"Wang, Y": 9, "Wang, Yi": 1}, "Wang, Yi"),
        ({"Mara Telvane": 9, "Mara I Telvane": 1}, "Mara I Telvane"),
        ({"Chris Roe": 9, "Christopher Roe": 1}, "Christopher Roe"),
        ({"王伟": 9, "王伟明": 1}, "王伟明"),
    ],
)
def test_a_profile_has_its_fullest_name_but_not_a_rare_slip(uses, fullest):
    names = pl.DataFrame({"name": [name for name, count in uses.items() for _ in range(count)]})
    mentions = names.with_columns(profile_id=pl.lit("a"), org="name", orcid="name", year=2020, confidence=1.0)
    assert summarise_profiles(mentions)["name"].item() == fullest
