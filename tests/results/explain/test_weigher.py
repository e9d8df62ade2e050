import pytest

from and_pipeline.resolver.models.bundle import builtin_model
from and_pipeline.results.explain.feature_groups import THEMES, theme_of
from tests.made_up import career, elsewhere, write_table

PAPERS = career(*["Yousef Darvish"] * 3, "Youssef Darvish", "Xu, Zhiwei") + elsewhere("Hsu, Chih-Wei")


@pytest.fixture(scope="module", params=["--out", "--registry"])
def explain(request, cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("near")
    command = ("run", "snd") if request.param == "--out" else ("update",)
    cli(*command, write_table(folder / "papers.csv", PAPERS), request.param, "answer", cwd=folder)
    return lambda *ids: cli("explain", *ids, request.param, "answer", cwd=folder).stdout


def test_a_join_across_blocks_is_given_its_reasons(explain):
    told = explain("p0-0", "p3-0")
    assert told.startswith("One person: both are in darvish_yousef-1.")
    assert "near enough for the evidence to decide" in told
    assert "co-authors: both have" in told
    assert "cannot be one person" not in told


def test_a_profile_is_told_with_its_papers_from_every_block(explain):
    assert "4 papers" in explain("darvish_yousef-1").splitlines()[0]


def test_near_names_that_stayed_apart_are_weighed(explain):
    told = explain("p4-0", "p5-0")
    assert told.startswith("Not joined")
    assert "Their whole profiles: " in told
    assert "never compared" not in told


def test_every_feature_has_a_heading():
    assert {theme_of(feature) for feature in builtin_model().boosters["group"].features} <= set(THEMES)
