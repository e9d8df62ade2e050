"""A model of format 1 answers every task, with the boosters that it has or that its time lent it."""

import subprocess
import sys
from pathlib import Path

import pytest

import and_pipeline
from tests.made_up import SAMPLE
from tests.resolver.profiles.careers import papers_of, write_table

KEPT = Path(__file__).parents[3] / "stored" / "923e677"
KNOWN = papers_of("reef", range(6), "R") + papers_of("graph", range(6), "G")


@pytest.mark.parametrize("model", ["block-model", "export-model"])
@pytest.mark.parametrize("collective", [True, False])
def test_it_assigns_and_audits(tmp_path, model, collective):
    given = {"model": KEPT / model, "out": tmp_path / "out", "settings": {"cluster.collective": collective}}
    new = and_pipeline.run("rnd", write_table(tmp_path / "new.csv", KNOWN + papers_of("graph", [6])), **given)
    assert new.mentions.filter(mention_id="graph6-0")["profile_id"].to_list() == ["G"]
    mixed = and_pipeline.run("ind", write_table(tmp_path / "mixed.csv", KNOWN + papers_of("graph", [6], "R")), **given)
    assert mixed.suspects.select("mention_id", "better_profile").rows() == [("graph6-0", "G")]


def test_its_second_look_finds_a_near_name(tmp_path):
    papers = papers_of("reef", range(5), "R", name="Mara Telvane") + papers_of("reef", [5], name="Mara Telvnae")
    found = and_pipeline.run("rnd", write_table(tmp_path / "in.csv", papers), model=KEPT / "run", out=tmp_path / "out")
    assert found.mentions.filter(mention_id="reef5-0")["profile_id"].to_list() == ["R"]


def test_none_of_this_is_loaded_for_the_built_in_model(tmp_path):
    code = (
        "import sys, and_pipeline\n"
        "for task in ('snd', 'rnd', 'ind'): and_pipeline.run(task, sys.argv[1], model='builtin', out=sys.argv[2])\n"
        "sys.exit(any('old_models' in name for name in sys.modules))"
    )
    subprocess.run([sys.executable, "-c", code, SAMPLE, tmp_path], check=True)
