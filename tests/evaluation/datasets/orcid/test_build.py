import gzip
import json

import polars as pl
import pytest
from typer.testing import CliRunner

from and_pipeline import api
from and_pipeline.cli import app
from and_pipeline.errors import InputError
from and_pipeline.evaluation.datasets.orcid.build import build_dataset
from and_pipeline.readers.whoiswho.task import pairs_listing, read_snd_truth
from and_pipeline.store.params.ingest import IngestParams
from tests.evaluation.datasets.orcid.fictional import as_json, as_xml, library, orcid

TRUTH_FILES = {"train": "train_author.json"} | {s: f"sna_{s}_ground_truth.json" for s in ("valid", "test")}


def build(out, *inputs, by_initial=False):
    return build_dataset([str(path) for path in inputs], out, IngestParams(), by_initial=by_initial)


def labels(folder):
    return pl.concat(read_snd_truth(folder / file).with_columns(split=pl.lit(s)) for s, file in TRUTH_FILES.items())


def people(folder):
    return sorted(labels(folder).group_by("name_key", "author_id").agg("paper_id").drop("author_id").rows())


def write_papers(path, bylines):
    """From a list of `(name, ORCID number)` for each paper."""
    rows = [
        {"paper_id": f"={n}", "title": f"Study {n}", "doi": f"10.5555/{n}", "name": name, "orcid": who and orcid(who)}
        for n, authors in enumerate(bylines)
        for name, who in authors
    ]
    pl.DataFrame(rows).write_parquet(path)
    return path


@pytest.fixture(scope="module")
def gold(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gold")
    in_affiliation = pl.concat_str("affiliation", "ORCID: https://orcid.org/" + pl.col("orcid"), separator=" ")
    library().with_columns(affiliation=pl.coalesce(in_affiliation, "affiliation")).write_csv(folder / "papers.csv")
    result = CliRunner().invoke(app, ["dataset", "build", str(folder / "papers.csv"), "--out", str(folder / "set")])
    assert result.exit_code == 0, result.output
    return folder / "set"


def test_authors_are_the_orcids_and_no_name_crosses_a_split(gold):
    rows = labels(gold).join(library().drop_nulls("orcid").select("paper_id", "orcid"), on="paper_id")
    assert len(rows) > 150
    assert rows["author_id"].n_unique() == rows["orcid"].n_unique() == rows.n_unique(["author_id", "orcid"])
    families = rows.select("split", short=pl.col("name_key").str.replace(r"^(.)[^_]*", "$1")).unique()
    assert families["short"].is_unique().all()
    assert dict(families["split"].value_counts().rows()) == {"train": 4, "valid": 2, "test": 2}


def test_no_orcid_is_left(gold):
    for file in gold.rglob("*.*"):
        content = gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes()
        assert b"0000-0009" not in content
        assert b"orcid.org" not in content


def test_trimmed_and_pairwise_follow_the_block_form(gold):
    block = labels(gold)
    ambiguous = block.filter(pl.col("author_id").n_unique().over("name_key") > 1)
    assert labels(gold / "trimmed").equals(ambiguous)
    author = {(split, name, f"p:{paper}"): author for name, paper, author, split in block.rows()}
    for split in TRUTH_FILES:
        pairs = pl.read_csv(gold / "pairwise" / f"{split}.csv")
        assert set(pairs["same_author"]) == {0, 1}
        for name, a, b, same in pairs.rows():
            assert (author[split, name, a] == author[split, name, b]) == same


def test_facets_stand_beside_the_whole_input(gold):
    facets = pl.read_csv(gold / "facets.csv").filter(pl.col("facet") != "missing")
    for _, *shares in facets.group_by("facet").agg(pl.sum("input", "block", "trimmed", "pairwise")).rows():
        assert shares == pytest.approx([1] * 4, abs=0.001)
    rare = facets.filter(facet="family_name_mentions", value="1").row(0, named=True)
    assert rare["input"] > rare["block"] == 0


def test_run_trains_on_it_and_scores_it(gold, tmp_path):
    quick = {"train.group_trees": 10, "train.pair_trees": 10, "train.folds": 2, "block.train_cases": False}
    result = api.run("snd", gold, out=tmp_path, settings=quick)
    assert result.metrics["names"] == labels(gold).filter(split="valid")["name_key"].n_unique()
    assert json.loads((tmp_path / "train" / "model" / "model.json").read_text())["held_out"][0]["source"] == "set"
    assert not result.warnings


def test_row_order_of_the_papers_changes_nothing(gold, tmp_path):
    rows = pl.read_csv(gold.parent / "papers.csv")
    rows.sort("paper_id", descending=True, maintain_order=True).write_csv(tmp_path / "papers.csv")
    build(tmp_path / "set", tmp_path / "papers.csv")
    for file in gold.rglob("*.*"):
        assert (tmp_path / "set" / file.relative_to(gold)).read_bytes() == file.read_bytes(), file


def test_orcid_records_are_joined_by_doi(tmp_path):
    folder = tmp_path / "input"
    folder.mkdir()
    bylines = [
        ["Bo Quist", "Ana Torvél"],
        ["A. Torvel"],
        ["Ana Marsk-Torvél", "Bo Quist"],
        ["Ana Torvel"],
        ["A. Torvel", "I. Torvel"],
    ]
    write_papers(folder / "papers.parquet", [[(name, None) for name in names] for names in bylines])
    dois = ["https://doi.org/10.5555/0", "10.5555/1", "10.5555/2", "10.5555/4", "10.5555/elsewhere"]
    (folder / "one.xml").write_text(as_xml(1, "Ana", "Torvél", dois), "utf-8")
    (folder / "two.json").write_text(as_json(2, "Ana", "Torvel", ["10.5555/3"]))
    built = build(tmp_path / "set", folder)
    assert people(tmp_path / "set") == [("ana_torvel", ["=0", "=1", "=2"]), ("ana_torvel", ["=3"])]
    assert (built["input"]["papers"], built["labels"]["no_clear_position"]) == (5, 1)
    assert not any("skipped" in warning for warning in built["warnings"])
    rates = {row["measure"]: (row["with_accents"], row["without_accents"]) for row in built["surname_variation"]}
    assert rates == {"ends_with": (0.25, 0), "parsed": (0.5, 0.25)}
    assert "=" not in {cell[0] for cell in pl.read_csv(tmp_path / "set" / "pairwise" / "train.csv")["paper_a"]}
    papers = json.loads(gzip.decompress((tmp_path / "set" / "pairwise" / "pub.json.gz").read_bytes()))
    assert set(pairs_listing(tmp_path / "set" / "pairwise", "train").targets["paper_id"]) == set(papers)


def test_a_label_that_could_land_on_another_author_is_dropped(tmp_path):
    ana = ("Ana Torvel", 1)
    bylines = [
        [ana],
        [ana],
        [("Ana Torvel", None), ("A. Torvel", 1)],
        [ana, ("Ana Torvel", 2)],
        [("Ivo Marsk", 1)],
        [ana],
    ]
    papers = write_papers(tmp_path / "papers.parquet", bylines)
    (tmp_path / "rival.json").write_text(as_json(3, "Ana", "Torvel", ["10.5555/5"]))
    counts = build(tmp_path / "set", papers, tmp_path / "rival.json")["labels"]
    assert people(tmp_path / "set") == [("ana_torvel", ["=0", "=1"])]
    assert (counts["unclear_under_name"], counts["cannot_be_right"], counts["contested"]) == (3, 1, 2)


def test_by_initial_pools_full_names(tmp_path):
    papers = write_papers(tmp_path / "papers.parquet", [[("Ana Torvel", 1)], [("Arvo Torvel", 2)]] * 2)
    build(tmp_path / "set", papers)
    assert people(tmp_path / "set" / "trimmed") == []
    build(tmp_path / "set", papers, by_initial=True)
    assert people(tmp_path / "set" / "trimmed") == [("a_torvel", ["=0", "=2"]), ("a_torvel", ["=1", "=3"])]


def test_bad_input_is_told(tmp_path):
    papers = write_papers(tmp_path / "papers.parquet", [[("Ana Torvel", None)]] * 2)
    (tmp_path / "record.xml").write_text(as_xml(1, "Ana", "Torvel", ["10.5555/0"]))
    for out, inputs, told in [
        (tmp_path / "set", [papers], "papers.parquet: no author has an ORCID"),
        (tmp_path / "set", [tmp_path / "record.xml"], "record.xml: ORCID's records have no author lists"),
        (tmp_path / "set", [papers, tmp_path / "record.xml"], "too few ORCIDs.*alone under name: 1"),
        (tmp_path, [papers], "not ours to replace"),
    ]:
        with pytest.raises(InputError, match=told):
            build(out, *inputs)
    assert not (tmp_path / "set").exists()


@pytest.mark.parametrize(("count", "advice"), [(1, []), (3, ["--model builtin"])])
def test_advises_only_a_run_that_can_work(tmp_path, count, advice):
    names = ["Ana Torvel", "Bo Quist", "Ivo Marsk"][:count]
    papers = write_papers(tmp_path / "papers.parquet", [[(name, n)] for n, name in enumerate(names, 1)] * 2)
    result = CliRunner().invoke(app, ["dataset", "build", str(papers), "--out", str(tmp_path / "set")])
    hints = [line for line in result.stdout.splitlines() if line.startswith("Next:")]
    assert hints == [f"Next: and-pipeline run snd {tmp_path / 'set'} {options}" for options in advice]
