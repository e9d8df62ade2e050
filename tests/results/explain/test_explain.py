import numpy as np
import polars as pl
import pytest
from typer.testing import CliRunner

from and_pipeline.cli import app
from and_pipeline.errors import InputError
from and_pipeline.registry import Correction, open_registry
from and_pipeline.registry.answer import RegistryAnswer
from and_pipeline.resolver.evidence.pairs import Links
from and_pipeline.resolver.inspection.block_evidence import BlockEvidence
from and_pipeline.results.explain.chain import surest_chain
from and_pipeline.results.explain.explanation import Section
from and_pipeline.results.explain.feature_groups import theme_of
from and_pipeline.results.explain.reasons import weigh
from and_pipeline.results.explain.rules import deciding_rules
from and_pipeline.results.explain.text import as_text
from and_pipeline.store.params.schema import Params
from tests.registry.library import exported_ids, paper, update
from tests.review.library import mentions


def explain(registry, *ids):
    return CliRunner().invoke(app, ["explain", *ids, "--registry", str(registry.folder)], catch_exceptions=False).output


def test_two_mentions_get_the_evidence_itself(registry):
    told = explain(registry, "o0-0", "t1-0")
    assert told.startswith("Not joined: optics and twin.")
    for expected in (
        "Ada Okafor",
        "Lumen University",
        "Optics Letters",
        "lasers",
        "own author ids",
        "Their whole profiles",
    ):
        assert expected in told


def test_a_profile_gets_what_holds_it_together_and_its_rivals(registry):
    told = explain(registry, "optics")
    for expected in ("6 papers, 2010–2015", "Bruno Castell (6)", "against the rest", "Close, but not joined: twin"):
        assert expected in told


def test_the_weights_add_up_to_the_score_even_for_mentions_that_are_not_neighbours(registry):
    params = Params.model_validate({"graph_walk": {"neighbours": 1}})
    resolver, records = RegistryAnswer(registry, params).resolver, registry.block("lin_wei").records
    evidence, booster = BlockEvidence(records, resolver), resolver.model.boosters["pair"]
    near = int(evidence.links.left[0]), int(evidence.links.right[0])
    assert (0, 16) not in zip(evidence.links.left, evidence.links.right, strict=True)
    for first, second in (near, (0, 16)):
        features = evidence.mention_features(first, second)
        weighing = weigh(booster, features, records[first], records[second], resolver.rarity)
        log_odds = weighing.start + sum(reason.weight for reason in weighing.reasons)
        assert 1 / (1 + np.exp(-log_odds)) == pytest.approx(booster.predict(features)[0], abs=1e-4)


def test_corrections_and_old_ids_are_told(registry):
    registry.correct(Correction("separate", mentions("p"), note="a poet", made_by="ann"))
    registry.correct(Correction("merge", profiles=["optics", "twin"]))
    assert "by ann" in explain(registry, "p0-0", "g0-0")
    assert "by ann" not in explain(registry, "g1-0", "g0-0")
    assert "twin is now optics" in explain(registry, "twin")


def test_different_names_were_never_compared(registry):
    told = explain(registry, "o0-0", "o0-1")
    assert "never compared" in told
    assert "two authors of the paper o0" in told


def test_orcids_decide(registry):
    record = registry.block("lin_wei").records[0].drop("basis")
    first, same, other = (record.with_columns(orcid=pl.lit(each), paper_id=pl.lit(n)) for n, each in enumerate("aab"))
    assert "makes them one person" in deciding_rules(first, same)[0]
    assert "differ" in deciding_rules(first, other)[0]


@pytest.mark.parametrize(("ids", "cause"), [(["nobody"], "nobody: no mention or profile"), (["twin"] * 2, "different")])
def test_bad_ids(registry, ids, cause):
    with pytest.raises(InputError, match=cause):
        explain(registry, *ids)


def test_features_go_by_the_longest_prefix_or_their_own_name():
    assert theme_of("smooth_org").heading == theme_of("org_part_overlap").heading == "organisation"
    assert theme_of("shoe_size").heading == "shoe size"


def test_the_chain_avoids_a_weak_direct_link():
    links = Links(np.array([0, 0, 1]), np.array([2, 1, 2]), np.array([0.1, 0.9, 0.8]))
    assert surest_chain(links, np.ones(3, bool), 0, 2) == [(1, pytest.approx(0.9)), (2, pytest.approx(0.8))]
    assert surest_chain(links, np.array([True, True, False]), 0, 2) == []


def test_text_cannot_steer_the_terminal():
    assert as_text([Section("a\x1b[2J\u202eb", ["c\nd"])]) == "a [2J b\n  c d"


def test_an_id_may_be_pasted_from_a_csv_file(tmp_path):
    update(tmp_path / "registry", [paper("a0", author_id="-x7"), paper("b0", author_id="'=y")], author_ids=True)
    registry = open_registry(tmp_path / "registry")
    assert explain(registry, exported_ids(registry.folder)["a0-0"], "'=y").startswith("Not joined: -x7 and '=y.")


def test_co_authors_are_named_as_on_the_papers(tmp_path):
    papers = [[*paper(each, author_id="M"), paper(each, "James O'Keefe")[0]] for each in ("a0", "a1")]
    update(tmp_path / "registry", papers, author_ids=True)
    told = explain(open_registry(tmp_path / "registry"), "M")
    assert ("James O'Keefe (2)" in told, "Okeefe" in told) == (True, False)
