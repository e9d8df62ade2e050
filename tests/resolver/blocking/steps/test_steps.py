"""The block stage gives the same in one part as in many."""

import random
import shutil
from dataclasses import replace

import cloudpickle
import hypothesis
import polars as pl
import pytest
from hypothesis import strategies as st

from and_pipeline.engine.run import PREDICT, Run
from and_pipeline.errors import InputError
from and_pipeline.names import orcid
from and_pipeline.resolver.blocking.records import RECORD_ORDER, build_records
from and_pipeline.resolver.blocking.slices import cut_slices
from and_pipeline.resolver.blocking.steps import authors, blocks, writing
from and_pipeline.resolver.blocking.targets import block_targets, parse_authors, with_years
from and_pipeline.stages import block
from and_pipeline.store.params.loading import params_with
from and_pipeline.store.schemas.run import MENTIONS, PAPERS, TARGETS
from and_pipeline.store.stage_folder import Outcome, StageFolder

ROOMY, TIGHT = 4, 0.001
FAMILIES = ["Li", "Yang", "Wei", "Kim", "Lee", "Yi", "Müller", "Mueller", "Garcia Lopez", "Garcia", "Webb", "Webb Jr."]
GIVENS = ["Yang", "Li", "Wei", "Y.", "W.", "L.", "Minjun", "Bill", "William", "Ana", "Carl", "Eva M."]


def orcid_of(number):
    stem = f"0000-0000-0000-{number:03}"
    return next(stem + digit for digit in "0123456789X" if not orcid._fault(stem + digit))


def email_of(given, family, row):
    """Carl has changed his surname, and an office lends its address to anybody."""
    if given == "Carl" and family in ("Müller", "Webb"):
        return "carl@mail.example"
    return None if row % 9 else "office@mail.example"


def write_corpus(folder, teams):
    """`teams` is the number of authors on each paper."""
    rng = random.Random(0)
    ids = [f"p{number}" for number in rng.sample(range(10 * len(teams)), len(teams))]
    rows = []
    for paper, size in zip(ids, teams, strict=True):
        for position in range(size):
            given, family = (
                rng.choice(GIVENS),
                rng.choice([*FAMILIES, f"Lind{rng.choice('abcdfg')}{rng.choice('kmrt')}"]),
            )
            # Ana is one person under all her surnames, but her ORCID also strays.
            known = [orcid_of(7)] * 30 if given == "Ana" else [orcid_of(7), "none", "0000-0000-0000-0002"]
            rows.append(
                {
                    "mention_id": f"{paper}-{position}",
                    "paper_id": paper,
                    "position": position,
                    "name": f"{given} {family}",
                    "org": f"Lab {rng.randrange(9)}",
                    "email": email_of(given, family, len(rows)),
                    "orcid": rng.choice([*known, orcid_of(rng.randrange(99)), *[None] * 30]),
                    "author_id": rng.choice([f"a{rng.randrange(40)}", orcid_of(7), *[None] * 60]),
                }
            )
    papers, mentions = pl.DataFrame({"paper_id": ids, "title": ids}), pl.DataFrame(rows, infer_schema_length=None)
    for table, name, known in (
        (PAPERS, "papers", papers),
        (MENTIONS, "mentions", mentions),
        (TARGETS, "targets", mentions),
    ):
        table.write(folder / f"{name}.parquet", pl.concat([table.empty(), known], how="diagonal_relaxed"))
    facts = {"corpora": {PREDICT: {"mentions": len(mentions)}}, "task_folder": None}
    StageFolder(folder).finish("key", Outcome(facts))


@pytest.fixture(scope="module")
def ingested(tmp_path_factory):
    folder = tmp_path_factory.mktemp("corpus") / "ingest"
    write_corpus(folder, [3, 0, 1, 5] * 60 + [530] + [0] * 1100 + [2, 4] * 60 + [0])
    return folder


def run_in(out, ingested, memory_gb, **more):
    shutil.copytree(ingested, out / "ingest")
    settings = {"block.partition_mentions": 300, "block.max_linked": 30, "engine.workers": 1}
    return Run(params_with({}, settings | {"engine.memory_gb": memory_gb} | more), out)


def result_of(run):
    outcome = block.execute(run)
    tables = {file.name: pl.read_parquet(file).rows() for file in (run.out / "block").glob("*.parquet")}
    return outcome.facts, [warning.replace(str(run.out), "") for warning in outcome.warnings], tables


def twice_and_elsewhere(tasks, tell):
    for task in [*reversed(tasks), tasks[0]] if tasks else []:
        cloudpickle.loads(cloudpickle.dumps(task))()


@pytest.mark.parametrize("use_orcid", [True, False])
def test_parts_give_what_one_task_gives(ingested, tmp_path, monkeypatch, use_orcid):
    monkeypatch.setattr("and_pipeline.resolver.blocking.partitions._SAMPLE_PAPERS", 45)
    whole, parts = (run_in(tmp_path / str(gb), ingested, gb, **{"evidence.orcid": use_orcid}) for gb in (ROOMY, TIGHT))
    _, warnings, tables = expected = result_of(whole)
    assert len(warnings) == 1 + use_orcid
    assert not use_orcid or len({cause for *_, cause in tables["ignored_orcids.parquet"]}) == 4
    records = pl.read_parquet(whole.out / "block" / f"{PREDICT}-*.parquet").drop_nulls("email")
    assert records.select(pl.col("email", "block", "family_key").n_unique()).row(0) == (1, 1, 2)
    monkeypatch.setattr(blocks, "block_targets", lambda *_: pytest.fail("one task held every mention"))
    assert result_of(replace(parts, spread=twice_and_elsewhere)) == expected


def test_an_interrupted_run_parses_no_slice_again(ingested, tmp_path, monkeypatch):
    def interrupt(*_):
        raise InterruptedError

    run, whole = run_in(tmp_path / "resumed", ingested, TIGHT), result_of(run_in(tmp_path / "whole", ingested, ROOMY))
    with monkeypatch.context() as patch, pytest.raises(InterruptedError):
        patch.setattr(writing, "deal_records", interrupt)
        block.execute(run)
    monkeypatch.setattr(authors, "parse_slice", interrupt)
    assert result_of(run) == whole


def test_the_stage_gives_the_records_that_a_corpus_in_memory_gets(ingested, tmp_path):
    block.execute(run := run_in(tmp_path, ingested, ROOMY))
    papers, mentions, targets = (pl.read_parquet(ingested / f"{n}.parquet") for n in ("papers", "mentions", "targets"))
    parsed, _ = parse_authors(with_years(mentions, papers), use_orcid=True)
    records = build_records(block_targets(targets, parsed, run.params.block.max_linked).wanted, parsed, papers)
    stored = pl.read_parquet(tmp_path / "block" / f"{PREDICT}-*.parquet")
    assert stored.select(records.columns).sort(RECORD_ORDER).equals(records)


@hypothesis.given(
    teams=st.lists(st.integers(0, 6), min_size=1, max_size=20).filter(any), most=st.tuples(*[st.integers(1, 9)] * 2)
)
def test_slices_are_small_and_hold_every_paper_whole(tmp_path_factory, teams, most):
    write_corpus(folder := tmp_path_factory.mktemp("slices"), teams)
    slices = list(cut_slices(folder, *most))
    papers, names = (pl.read_parquet(folder / f"{name}.parquet")["paper_id"] for name in ("papers", "mentions"))
    assert pl.concat([papers.slice(*piece.papers) for piece in slices]).equals(papers)
    for piece in slices:
        own = names.slice(*piece.mentions)
        assert own.equals(names.filter(names.is_in(papers.slice(*piece.papers).implode())))
        assert piece.papers[1] <= most[0]
        assert len(own) <= most[1] or own.n_unique() == 1
    assert len(slices) == 1 or len(teams) > most[0] or sum(teams) > most[1]


def test_mentions_out_of_order_are_refused(tmp_path):
    write_corpus(tmp_path, [2] * 20)
    MENTIONS.write(tmp_path / "mentions.parquet", MENTIONS.read(tmp_path / "mentions.parquet").reverse())
    with pytest.raises(InputError, match=r"do not follow those of papers\.parquet"):
        list(cut_slices(tmp_path, 10, 10))
