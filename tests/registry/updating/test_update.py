import json

import polars as pl
import pytest

from and_pipeline import InputError
from and_pipeline.engine.inputs import PACKAGED_SAMPLE
from and_pipeline.engine.run import Listener
from and_pipeline.registry import Correction, open_registry
from and_pipeline.registry.updating.placing import context
from and_pipeline.stages.jobs import run_stage
from and_pipeline.store.params.loading import params_with
from benchmarks.registry import Task, in_batches
from scripts.synthetic import write_table
from tests.registry.library import (
    ORCIDS,
    blocks_named,
    byline,
    exported_ids,
    ids,
    paper,
    people,
    three_namesakes,
    update,
    write_papers,
)


def run_snd(source, out, settings=None):
    params = params_with({}, {"data.input": [str(source)], "data.model": "builtin"} | (settings or {}))
    run_stage(params, out, Listener(), "cluster", upstream=True)
    return out


def task_folder(folder, names, authors):
    folder.mkdir()
    papers = {
        key: {"id": key, "title": f"Glacier {key}", "authors": [{"name": n} for n in authors[key]]} for key in authors
    }
    (folder / "sna_valid_raw.json").write_text(json.dumps(names))
    (folder / "sna_valid_pub.json").write_text(json.dumps(papers))
    return folder


def test_a_new_registry_holds_the_files_of_a_run(tmp_path):
    run = run_snd(PACKAGED_SAMPLE, tmp_path / "run")
    update(tmp_path / "registry", PACKAGED_SAMPLE)
    for name in ("mentions.csv", "profiles.csv"):
        assert (tmp_path / "registry" / name).read_text() == (run / name).read_text()


def test_batches_of_a_task_then_reclustering_equal_one_run(tmp_path):
    assert in_batches(PACKAGED_SAMPLE, tmp_path)["same_partition"]


def test_batches_of_plain_files_keep_their_ids_and_recluster_to_one_run(tmp_path):
    write_table(tmp_path / "all.parquet", 900)
    table, folder, before = pl.read_parquet(tmp_path / "all.parquet"), tmp_path / "registry", {}
    for batch in table.with_columns(batch=pl.col("paper_id").rank("dense") % 3).partition_by("batch"):
        batch.write_parquet(tmp_path / "batch.parquet")
        update(folder, tmp_path / "batch.parquet")
        assert before.items() < ids(folder).items()
        before = ids(folder)
    update(folder, recluster=True)
    after = exported_ids(folder)
    assert people(after) == people(exported_ids(run_snd(tmp_path / "all.parquet", tmp_path / "run")))
    changed = {(mention, before[mention], after[mention]) for mention in before if before[mention] != after[mention]}
    assert set(pl.read_csv(folder / "changes.csv", infer_schema=False).drop("time").rows()) == changed
    assert {open_registry(folder).current_id(old) for old in before.values()} <= set(after.values())


@pytest.mark.parametrize("whole_blocks", [True, False])
def test_new_mentions_join_the_profile_they_resemble_and_touch_only_their_blocks(registry, monkeypatch, whole_blocks):
    monkeypatch.setattr(context, "_FREE_MENTIONS", 0)
    revision = registry.revision()
    update(registry.folder, [paper("b7", "M. Telvane")], {"registry.context": 100 if whole_blocks else 8})
    assert ids(registry.folder)["b7-0"] == "B"
    assert set(registry.blocks().filter(pl.col("revision") > revision)["block"]) == {"telvane_mara", "quellin_omar"}


def test_a_small_update_of_large_blocks_mostly_agrees_with_comparing_everything(tmp_path, monkeypatch):
    monkeypatch.setattr(context, "_FREE_MENTIONS", 0)
    task = Task(PACKAGED_SAMPLE)
    few = task.listed[::25]
    most, answers = task.write(tmp_path / "most", set(task.listed) - set(few)), []
    for size in (12, 1000):
        update(tmp_path / str(size), most)
        update(tmp_path / str(size), task.write(tmp_path / f"few{size}", few), {"registry.context": size})
        answers.append(ids(tmp_path / str(size)).items())
    assert len(answers[0] - answers[1]) <= len(few) // 4


def test_known_papers_are_skipped_whatever_id_they_come_under(registry):
    revision = registry.revision()
    again = paper("a77", "M. Telvane", title="GLACIER MELT AND SEDIMENT TRANSPORT, STUDY A0")
    assert update(registry.folder, three_namesakes()).facts["known_papers"] == 15
    assert registry.revision() == revision
    assert update(registry.folder, [again]).facts["new_mentions"] == 0
    assert byline(registry, "a0")[0] == "Mara Telvane"


def test_a_refreshed_paper_keeps_its_mentions_ids_and_gains_what_is_new(registry):
    before = ids(registry.folder)
    mara, ilka = paper("a0", venue=None, year=2021, orcid=ORCIDS[0])
    facts = update(registry.folder, [[ilka, {**ilka, "name": "Nils Ostrava"}, mara]]).facts
    assert (facts["refreshed_papers"], facts["new_mentions"]) == (1, 1)
    assert before.items() < ids(registry.folder).items()
    assert byline(registry, "a0") == ["Mara Telvane", "Ilka Brandvold", "Nils Ostrava"]
    record = registry.block("telvane_mara").records.row(by_predicate=pl.col("paper_id") == "a0", named=True)
    assert (record["year"], record["venue"], record["orcid"]) == (2021, "Journal of Glaciology", ORCIDS[0])
    assert "ostrava nils" in record["coauthors"]


def test_a_name_put_right_keeps_its_mention_and_is_found(registry):
    mara, ilka = paper("a0")
    update(registry.folder, [[mara, {**ilka, "name": "Ilka Brandvoll"}]])
    assert byline(registry, "a0") == ["Mara Telvane", "Ilka Brandvoll"]
    assert len(blocks_named(registry, "brandvoll")) == 1


def test_another_paper_under_a_known_id_is_kept_beside_it_once(registry):
    other = [{**row, "paper_id": "a0"} for row in paper("c8", "Ugo Farrante")]
    assert "got a suffix" in update(registry.folder, [other]).warnings[0]
    assert update(registry.folder, [other], {"ingest.merge_duplicates": False}).facts["new_papers"] == 0
    assert byline(registry, "a0")[0] == "Mara Telvane"
    assert len(ids(registry.folder)) == 32


def test_a_name_that_links_two_blocks_joins_them_but_not_their_people(registry):
    update(registry.folder, [paper("a5", "Milo Telvane")])
    update(registry.folder, [paper("c5", "M. Telvane")])
    update(registry.folder, [paper("a6", "Milo Telvane")])
    assert blocks_named(registry, "telvane")["mentions"].to_list() == [18]
    assert "A" not in {ids(registry.folder)[mention] for mention in ("a5-0", "a6-0")}


def test_a_new_mention_never_joins_a_profile_that_a_mention_outside_its_cluster_forbids(tmp_path):
    folder, eager = (
        tmp_path / "registry",
        {"cluster.threshold": 0.001, "cluster.tightness": 0.001, "cluster.eps": 0.999},
    )
    update(folder, [*(paper(f"a{n}", "M. Telvane") for n in range(4)), paper("b0", "Mara Telvane")], eager)
    update(folder, [paper("a5", "Milo Telvane")])
    assert ids(folder)["a5-0"] != ids(folder)["b0-0"]


@pytest.mark.parametrize("stray", [{"name": "Milo Telvane"}, {"orcid": ORCIDS[1]}])
def test_a_mention_that_the_search_did_not_find_still_forbids_its_profile(tmp_path, monkeypatch, stray):
    monkeypatch.setattr(context, "_FREE_MENTIONS", 0)
    folder, known = tmp_path / "registry", [paper(f"a{n}", "M. Telvane", author_id="A") for n in range(12)]
    update(folder, [*known, paper("b0", **{"name": "M. Telvane", **stray}, author_id="A")], author_ids=True)
    update(folder, [paper("a99", orcid=ORCIDS[0])], {"registry.context": 8})
    assert ids(folder)["a99-0"] != "A"


def test_two_authors_of_a_new_paper_stay_two_people(registry):
    mara, ilka = paper("a5")
    update(registry.folder, [[mara, {**mara, "name": "M. Telvane"}, ilka]])
    assert ids(registry.folder)["a5-0"] != ids(registry.folder)["a5-1"]


def test_orcids_decide_for_new_mentions(folder):
    update(folder, [paper("a5", orcid=ORCIDS[0]), paper("a6", orcid=ORCIDS[0])])
    update(folder, [paper("b5", "Mara Oskaly", orcid=ORCIDS[0]), paper("a7", orcid=ORCIDS[1])])
    update(folder, [paper("c5", "Ugo Farrante", orcid=ORCIDS[0])])
    assert ids(folder)["a5-0"] == "A"
    for _ in range(2):
        now = ids(folder)
        assert [now[f"{key}-0"] == now["a5-0"] for key in ("a6", "b5", "a7", "c5")] == [True, True, False, False]
        update(folder, recluster=True)


def test_author_ids_are_ignored_unless_asked_for_and_never_move_a_known_mention(tmp_path):
    folder = tmp_path / "registry"
    update(folder, three_namesakes())
    before = ids(folder)
    assert "A" not in before.values()
    assert "15 known mentions stay" in update(folder, three_namesakes(), author_ids=True).warnings[0]
    assert ids(folder) == before


def test_a_generated_id_never_takes_a_librarys(tmp_path):
    update(tmp_path / "registry", [paper("a0", author_id="brandvold_ilka-1")], author_ids=True)
    assert ids(tmp_path / "registry") == {"a0-0": "brandvold_ilka-1", "a0-1": "brandvold_ilka-2"}


def test_tasks_and_plain_files_meet_in_one_block(registry, tmp_path):
    authors = {"t1": ["Ilka Brandvold", "M. Telvane"], "t2": ["Ugo Farrante", "Nobody Else"], "a0": ["Mara Telvane"]}
    task = task_folder(tmp_path / "task", {"mara_telvane": ["t1", "t2"], "ugo_farrante": ["t2"]}, authors)
    assert update(registry.folder, task).facts["new_mentions"] == 3
    plain = [{"paper_id": "t2", "title": "Glacier t2", "name": name} for name in authors["t2"]]
    assert update(registry.folder, [plain, paper("c5", "U. Farrante")]).facts["new_mentions"] == 3
    for _ in range(2):
        sizes = [blocks_named(registry, name)["mentions"].to_list() for name in ("telvane", "farrante", "brandvold")]
        assert sizes == [[17], [2], [5]]
        update(registry.folder, task, recluster=True)
    assert "t2-mara_telvane" in ids(registry.folder)


def test_a_mention_listed_under_two_names_is_corrected_under_one(tmp_path):
    names = {"wei_li": ["p", "q"], "w_li": ["p"]}
    update(tmp_path / "registry", task_folder(tmp_path / "task", names, {"p": ["Wei Li"], "q": ["Wei Li"]}))
    registry = open_registry(tmp_path / "registry")
    with pytest.raises(InputError, match="listed under w_li and wei_li"):
        registry.correct(Correction("create", ["p-0"]))
    registry.correct(Correction("create", ["p-0"], block="w_li"))
    assert registry.placements().filter(basis="correction")["block"].to_list() == ["w_li"]


def test_papers_without_authors_make_an_empty_registry(tmp_path):
    folder = tmp_path / "registry"
    update(folder, task_folder(tmp_path / "task", {"wei_li": []}, {"p": ["Wei Li"]}), recluster=True)
    (tmp_path / "bare.csv").write_text("id,title,authors\np,An editorial,\nq,A notice,\n")
    assert update(folder, tmp_path / "bare.csv").facts["new_papers"] == 2
    assert exported_ids(folder) == {}


def test_hostile_text_stays_text(tmp_path):
    folder, author_id = tmp_path / "registry", "=cmd|'/c calc'!A1\"); DROP TABLE mentions; --"
    update(folder, [paper("a0", "José O'Néill", author_id=author_id, title='100% "quoted" \\ 冰川')], author_ids=True)
    registry = open_registry(folder)
    assert exported_ids(folder)["a0-0"] == "'" + author_id
    block = blocks_named(registry, "NEILL jose")["block"][0]
    assert registry.block(block).records["title"][0] == '100% "quoted" \\ 冰川'
    assert blocks_named(registry, "%' OR 1=1 --").is_empty()


def test_bad_usage_says_why_and_makes_no_registry(command, tmp_path):
    write_papers(tmp_path / "papers.csv", [paper("a0")])
    (tmp_path / "run").mkdir()
    (tmp_path / "run" / "mentions.csv").write_text("mine")
    refusals = {
        "give the papers to add": ["--registry", "new"],
        "no registry here": ["--recluster", "--registry", "new"],
        "missing.csv": ["missing.csv", "--registry", "new"],
        "no author has an id": ["papers.csv", "--author-ids", "--registry", "new"],
        "part of the input": [".", "--registry", "new"],
        "not a model": ["papers.csv", "--model", "run", "--registry", "new"],
        "mentions.csv: this file was not written": ["papers.csv", "--registry", "run"],
        "a folder on this machine": ["papers.csv", "--registry", "memory://new"],
    }
    for cause, arguments in refusals.items():
        status, printed = command("update", *arguments)
        assert (status, cause in printed) == (2, True), printed
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["mentions.csv", "papers.csv", "run"]


def test_a_new_id_bears_its_own_persons_name_whatever_the_block_is_called(tmp_path):
    davids = [paper(f"a{n}", "David S. H. Bell") for n in range(3)]
    papers = [*davids, paper("a3", "D. Bell"), paper("b0", "Damon Bell"), paper("b1", "Damon Bell")]
    update(tmp_path / "registry", papers)
    registry, runs = open_registry(tmp_path / "registry"), []
    for collective in (True, False):
        params = params_with({}, {"data.input": [str(tmp_path / "input.csv")], "cluster.collective": collective})
        run_stage(params, tmp_path / str(collective), Listener(), "cluster", upstream=True)
        runs.append(exported_ids(tmp_path / str(collective)))
    for found in (ids(registry.folder), *runs):
        assert (found["a0-0"], found["b0-0"]) == ("bell_david_s_h-1", "bell_damon-1")
    assert blocks_named(registry, "bell")["block"].to_list() == ["bell_david_s_h"]
    registry.correct(Correction("separate", ["b1-0"]), Correction("exclude", ["a3-0"]))
    assert [ids(registry.folder)[each] for each in ("b1-0", "a3-0")] == ["bell_damon-2", "bell_d-1"]
