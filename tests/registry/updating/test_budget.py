"""A tiny memory budget gives the very registry that a roomy one gives, in one shard or in several."""

import shutil

import polars as pl
import pytest

from and_pipeline.engine.run import Listener
from and_pipeline.methods.default.shards import layout
from and_pipeline.registry import Correction, open_registry
from and_pipeline.registry.storage import batches
from and_pipeline.registry.taking_out import erase
from and_pipeline.registry.updating.placing import adding, recluster
from scripts.synthetic import write_table
from tests.registry.library import (
    EAGER,
    ORCIDS,
    contents,
    exported_ids,
    ids,
    paper,
    people,
    record,
    update,
    write_papers,
)
from tests.registry.updating.test_update import run_snd

TINY = {"engine.memory_gb": 0.001}
PARTITIONS = {"block.partition_mentions": 300}


class Stages(Listener):
    def __init__(self):
        self.skipped = {}

    def finished(self, stage, seconds, skipped):
        self.skipped.setdefault(stage, skipped)


@pytest.fixture
def shards(monkeypatch):
    monkeypatch.setattr(layout, "_PARTITIONS_IN_A_LONE_SHARD", 2)
    monkeypatch.setattr(layout, "_PARTITIONS_IN_A_LOAD", 2)


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """Over two loads of the tiny budget, with a stray ORCID, a bad record and duplicates. A staff list is beside it."""
    (source := tmp_path_factory.mktemp("budget") / "in").mkdir()
    write_table(file := source / "generated.parquet", 1100)
    table = pl.read_parquet(file)
    table.with_columns(pl.when(pl.int_range(pl.len()) % 4 > 0).then("author_id")).write_parquet(file)
    staff = table.drop_nulls("affiliation").unique("author_id", keep="first", maintain_order=True)
    staff.select("author_id", "name", "affiliation").head(40).write_csv(source.with_name("staff.csv"))
    hers = [paper(f"a{n}", orcid=ORCIDS[0], citations=n) for n in range(4)]
    stray, bad = paper("b0", "Ugo Fenn", orcid=ORCIDS[0]), record("", title="", doi="")
    write_papers(source / "one.csv", [*hers, stray, record("John Smith", "Ada Quill"), bad])
    write_papers(source / "two.csv", [record("John Smyth", "Ada Quill"), paper("a1", citations=9)])
    return source


@pytest.fixture(scope="module")
def corrected(source):
    update(folder := source.with_name("corrected"), source)
    largest = sorted(map(sorted, people(ids(folder))), key=lambda mentions: (-len(mentions), mentions))
    open_registry(folder).correct(
        Correction("exclude", ["a0-0", largest[0][0]]),
        Correction("separate", largest[1][:2]),
        Correction("merge", profiles=[ids(folder)[mentions[0]] for mentions in (largest[2], largest[-1])]),
    )
    return folder


@pytest.mark.parametrize("in_shards", [False, True], ids=["one shard", "shards"])
@pytest.mark.parametrize("case", ["first update", "author ids", "staff list", "recluster"])
def test_the_budget_changes_nothing(source, corrected, tmp_path, monkeypatch, request, case, in_shards):
    if in_shards:
        request.getfixturevalue("shards")
    folder, found, stages = tmp_path / "registry", [], Stages()
    given, options = {
        "first update": (source, {}),
        "author ids": (source, {"author_ids": True}),
        "staff list": (source, {"people": str(source.with_name("staff.csv"))}),
        "recluster": (None, {"recluster": True}),
    }[case]
    for budget in ({}, TINY):
        if case == "recluster":
            shutil.copytree(corrected, folder)
        found.append((update(folder, given, PARTITIONS | budget, listener=stages, **options), contents(folder)))
        assert not any(path.is_dir() for path in folder.iterdir())
        shutil.rmtree(folder)
        monkeypatch.setattr(batches, "_ROWS", 300)
    (outcome, expected), (tiny_outcome, tiny) = found
    assert (tiny_outcome, len(outcome.warnings) > 0 or case == "recluster") == (outcome, True)
    assert [name for name in tiny | expected if tiny[name] != expected[name]] == []
    assert ("embed" in stages.skipped) == in_shards


def test_in_shards_it_resumes_and_ends_as_a_run(shards, source, tmp_path, monkeypatch):
    folder, stages = tmp_path / "registry", Stages()
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(adding, "ids_for", lambda *_: 1 / 0)
        update(folder, source, PARTITIONS)
    assert ids(folder) == {}
    update(folder, source, PARTITIONS, listener=stages)
    assert (stages.skipped["block"], stages.skipped["cluster"]) == (True, True)
    run = run_snd(source, tmp_path / "run", PARTITIONS)
    assert (folder / "mentions.csv").read_bytes() == (run / "mentions.csv").read_bytes()
    assert update(folder, None, PARTITIONS, recluster=True).facts["moved"] == 0


def test_in_shards_corrections_hold(shards, corrected, tmp_path):
    folder = shutil.copytree(corrected, tmp_path / "registry")
    before, (exclusion, *_) = ids(folder), open_registry(folder).log()
    with open_registry(folder).reading() as database:
        spoken_of = database.execute(
            "SELECT mention_id, old_profile_id FROM corrected JOIN mentions ON number = mention"
        )
        old = dict(spoken_of)
    update(folder, None, PARTITIONS | EAGER, recluster=True)
    after = exported_ids(folder)
    assert all(after[mention] == before[mention] for mention in old.keys() - set(exclusion.mentions))
    assert all(after[mention] != old[mention] for mention in exclusion.mentions)


def test_an_erasure_takes_what_an_interrupted_reclustering_has_left(folder, monkeypatch):
    monkeypatch.setattr(recluster, "ids_for", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        update(folder, recluster=True)
    assert any(path.is_dir() for path in folder.iterdir())
    erase(open_registry(folder), ["A"])
    with pytest.raises(ZeroDivisionError):
        update(folder, [paper("a0")], recluster=True)
    assert not any(path.is_dir() for path in folder.iterdir())
