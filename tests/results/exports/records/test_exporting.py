import gzip
import io
import shutil
import zipfile

import polars as pl
import pytest

from and_pipeline import InputError
from and_pipeline.registry import open_registry, taking_out
from and_pipeline.registry.answer import RegistryAnswer
from and_pipeline.registry.correcting.log import Correction
from and_pipeline.registry.from_run import registry_from_run
from and_pipeline.registry.updating.update import update_registry
from and_pipeline.results.answer.of_run import RunAnswer
from and_pipeline.results.exports.records.exporting import export_records
from and_pipeline.store.params.ingest import IngestParams
from and_pipeline.store.params.loading import params_with
from and_pipeline.store.params.schema import Params
from tests.paths import TESTS
from tests.results.exports.given import given_run, read_back

PEAT, MOSS = (f"title,authors\n{title},Wei Wang\n" for title in ("Peat", "Moss"))


def written(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_folders_archives_and_compression(tmp_path):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as held:
        held.writestr("/top/c.csv", PEAT.replace("Peat", "Fen"))
    files = {"2020/a.csv": PEAT, "b.csv.gz": gzip.compress(MOSS.encode()), "more.zip": archive.getvalue()}
    export_records(given_run(tmp_path, files, "abc"), tmp_path / "new")
    new = written(tmp_path / "new")
    assert sorted(new) == ["2020/a.csv", "b.csv.gz", "more/top/c.csv"]
    assert gzip.decompress(new["b.csv.gz"]).endswith(b"Moss,Wei Wang-b\n")


def test_two_files_of_one_name_are_both_written(tmp_path):
    answer = given_run(tmp_path, {"a/x.csv": PEAT, "b/x.csv": MOSS, "c/y.csv": MOSS}, "ab")
    paths = [str(tmp_path / "in" / name) for name in ("a/x.csv", "b/x.csv", "c/y.csv")]
    export_records(answer, tmp_path / "new", (paths, IngestParams()))
    assert sorted(written(tmp_path / "new")) == ["a/x.csv", "b/x.csv", "y.csv"]


def test_every_copy_of_a_paper_is_respelled(tmp_path):
    files = {
        "a.csv": "doi,title,authors\n10.1000/1,Peat bogs,Wei Wang; Ada Quill; Ben Roe\n10.1000/2,Moss,Ada Quill\n",
        "b.ris": "TY  - JOUR\nDO  - 10.1000/1\nTI  - Peat bogs\nAU  - Quill, A.\nAU  - Wang, W.\nER  - \n",
    }
    export_records(given_run(tmp_path, files, "wzrq"), tmp_path / "new")
    assert "AU  - Quill-b, Ada\nAU  - Wang, Wei\n" in (tmp_path / "new/b.ris").read_text()


def test_every_sample_is_written_or_told_of(tmp_path, cli):
    cli("run", "snd", TESTS / "readers/samples", cwd=tmp_path)
    told = cli("export", "records", "--to", "new", "--spellings", "names.csv", cwd=tmp_path).stderr
    new, samples = sorted(written(tmp_path / "new")), sorted(written(TESTS / "readers/samples"))
    assert {"scopus.csv", "wos.txt", "wos.tsv", "pubmed.xml", "papers.bib", "papers.ris", "mentions.csv"} <= set(new)
    assert [name for name in samples if name not in new and f"{name}: the format" not in told] == []
    before, after = (read_back(*(top / name for name in new)) for top in (TESTS / "readers/samples", tmp_path / "new"))
    assert before[0].drop("paper_id", "source_file").equals(after[0].drop("paper_id", "source_file"))
    details = ["position", "org", "email", "orcid", "source_author_id"]
    assert before[1].select(details).equals(after[1].select(details))
    assert pl.read_csv(tmp_path / "names.csv")["spelling"].is_unique().all()


def test_nothing_to_write_is_an_error(tmp_path):
    answer = given_run(tmp_path, {"a.json": '[{"id": "W1", "title": "Peat", "authorships": []}]'}, [])
    with pytest.raises(InputError, match="openalex-json is not written again, only Scopus"):
        export_records(answer, tmp_path / "new")
    assert not (tmp_path / "new").exists()


def test_the_input_and_the_answer_are_never_replaced(tmp_path):
    answer = given_run(tmp_path, {"mentions.parquet": PEAT, "z.csv": MOSS}, "ab")
    (tmp_path / "link").symlink_to(tmp_path / "in")
    before = written(tmp_path / "in") | written(tmp_path / "out")
    for to, cause in (("link", "your own input"), ("out", "belongs to the run"), ("in/z.csv", "needs a folder")):
        with pytest.raises(InputError, match=cause):
            export_records(answer, tmp_path / to)
    assert written(tmp_path / "in") | written(tmp_path / "out") == before


def test_a_file_that_changed_since_the_run_is_refused(tmp_path):
    answer = given_run(tmp_path, {"a.csv": "id,title,authors\n1,Peat,Wei Wang\n2,Moss,Wei Wang\n"}, "ab")
    (tmp_path / "in/a.csv").write_text("id,title,authors\n1,Moss,Wei Wang\n2,Peat,Wei Wang\n")
    with pytest.raises(InputError, match=r"a\.csv: line 2: this record is not as the run"):
        export_records(answer, tmp_path / "new")


def test_a_file_that_moved_can_be_named(tmp_path):
    answer = given_run(tmp_path, {"a.csv": PEAT, "b.csv": MOSS}, "ab")
    shutil.move(tmp_path / "in", tmp_path / "moved")
    with pytest.raises(InputError, match=r"a\.csv: this input is no longer there"):
        export_records(answer, tmp_path / "new")
    export_records(answer, tmp_path / "new", ([str(tmp_path / "moved")], IngestParams()))
    assert written(tmp_path / "new")["b.csv"].endswith(b"Wang-b\n")


def test_a_project_that_moved_finds_its_files(tmp_path):
    given_run(tmp_path / "old", {"a.csv": PEAT, "b.csv": MOSS}, "ab")
    shutil.move(tmp_path / "old", tmp_path / "moved")
    export_records(RunAnswer(str(tmp_path / "moved/out"), Params()), tmp_path / "new")
    assert written(tmp_path / "new")["b.csv"].endswith(b"Wang-b\n")


def test_an_export_that_the_next_run_would_read_is_told_of(tmp_path):
    (warning,) = export_records(given_run(tmp_path, {"a.csv": PEAT}, "a"), tmp_path / "in/clean").warnings
    assert "the next run would read it too" in warning


def test_a_file_that_only_deletes_is_read_and_written_again(tmp_path):
    article = "<PubmedArticle><MedlineCitation><PMID>{0}</PMID><Article><ArticleTitle>Peat {0}</ArticleTitle>\
</Article></MedlineCitation></PubmedArticle>"
    bodies = {
        "a.xml": article.format(1) + article.format(2),
        "b.xml": "<DeleteCitation><PMID>1</PMID></DeleteCitation>",
    }
    files = {name: f"<PubmedArticleSet>{body}</PubmedArticleSet>" for name, body in bodies.items()}
    export_records(given_run(tmp_path, files | {"c.csv": PEAT}, "a"), tmp_path / "new")
    assert written(tmp_path / "new") == written(tmp_path / "in")


def test_a_name_that_cannot_be_placed_is_told_of(tmp_path):
    old = 'Authors,Author full names,Title,Source title\nRoe B.,"Quill, Ada; Fenn, Ida",Peat,Bogs\n'
    (warning,) = export_records(given_run(tmp_path, {"a.csv": old}, "qf"), tmp_path / "new").warnings
    assert "line 2), some names could not be found" in warning


def test_a_name_that_fits_two_authors_is_told_of(tmp_path):
    old = "PT\tAF\tTI\tRP\nJ\tWang, Wei; Wang, Wen\tPeat\tWang, W (reprint author), Tarn\n"
    (warning,) = export_records(given_run(tmp_path, {"a.txt": old}, "ab"), tmp_path / "new").warnings
    assert "in 1 record (the first at line 2), a name beside an address or id fits two" in warning
    assert (tmp_path / "new/a.txt").read_text() == old.replace("Wang, Wen", "Wang-b, Wen")


def test_a_person_with_two_scopus_ids_is_told_of(tmp_path):
    old = "Authors,Author(s) ID,Title,Source title\nQuill A.,11;,Peat,Bogs\nQuill A.,22;,Moss,Bogs\n"
    (warning,) = export_records(given_run(tmp_path, {"a.csv": old}, "qq"), tmp_path / "new").warnings
    assert "several author ids for 1 of" in warning


def test_a_run_of_the_first_release(tmp_path):
    answer = RunAnswer(str(TESTS / "stored/run-1"), Params())
    export_records(answer, tmp_path, ([str(TESTS / "stored/papers.csv")], IngestParams()))
    assert read_back(tmp_path / "papers.csv")[1]["name"].n_unique() == len(answer.profiles().collect())


@pytest.fixture
def library(tmp_path):
    """Two updates, in which the ids keep two Wei Wangs apart."""
    for name, rows in {
        "a.csv": ["1,Peat,Wei Wang;Ada Quill,w1;q", "2,Fen,W. Wang,w1"],
        "b.csv": ["3,Moss,Wei Wang,w2"],
    }.items():
        (tmp_path / name).write_text("\n".join(["id,Titel,Leute,author_id", *rows, ""]))
        settings = {"data.input": [str(tmp_path / name)], "ingest.columns": {"authors": "Leute"}}
        update_registry(tmp_path / "library", params_with({}, settings), author_ids=True)
    return open_registry(tmp_path / "library")


def authors_in(library):
    new = library.folder.with_name("new")
    shutil.rmtree(new, ignore_errors=True)
    warnings = export_records(RegistryAnswer(library, Params()), new).warnings
    return [row.split(",")[2] for file in sorted(new.iterdir()) for row in file.read_text().splitlines()[1:]], warnings


def test_a_registry_writes_the_files_of_all_its_updates_with_its_corrections(library):
    assert authors_in(library) == (["Wei Wang;Ada Quill", "Wei Wang", "Wei Wang-b"], [])
    library.correct(Correction("assign", mentions=("2-0",), profiles=("w2",)))
    assert authors_in(library) == (["Wei Wang-b;Ada Quill", "Wei Wang", "Wei Wang"], [])


def test_a_registry_whose_record_reordered_its_authors(library, tmp_path):
    (tmp_path / "c.csv").write_text("id,title,authors,x\n1,Peat,Ada Quill;Wei Wang,\n")
    update_registry(library.folder, params_with({}, {"data.input": [str(tmp_path / "c.csv")]}))
    library.correct(Correction("assign", mentions=("2-0",), profiles=("w2",)))
    assert authors_in(library)[0] == ["Wei Wang-b;Ada Quill", "Wei Wang", "Wei Wang", "Ada Quill;Wei Wang-b"]


def test_a_registry_tells_of_what_it_cannot_respell(library, tmp_path):
    taking_out.remove(library, ["2"], None, None)
    (tmp_path / "b.csv").unlink()
    with (tmp_path / "a.csv").open("a") as file:
        file.write("9,Never sent,Al Quill,\n")
    authors, warnings = authors_in(library)
    assert authors == ["Wei Wang;Ada Quill-b", "Wei Wang", "Al Quill"]
    causes = ("b.csv: is no longer there", "line 4), some authors are in no profile", "line 3), the paper was removed")
    causes += ("lack 1 of the registry's papers, such as 3",)
    assert [cause in warning for cause, warning in zip(causes, warnings, strict=True)] == [True] * 4


def test_a_registry_goes_on_past_a_file_that_was_emptied(library, tmp_path):
    (tmp_path / "b.csv").write_text("")
    authors, (warning, _) = authors_in(library)
    assert (authors, warning.endswith("b.csv: the file is empty (left out)")) == (
        ["Wei Wang;Ada Quill", "Wei Wang"],
        True,
    )


def test_an_erasure_forgets_a_file_that_is_called_after_the_person(library, tmp_path):
    (tmp_path / "quill.csv").write_text("id,title,authors\n7,Bogs,Ben Roe\n")
    update_registry(library.folder, params_with({}, {"data.input": [str(tmp_path / "quill.csv")]}))
    taking_out.erase(library, ["q"])
    assert [file.name for file in RegistryAnswer(library, Params()).input_files()] == ["a.csv", "b.csv"]
    assert authors_in(library)[0][0] == "Wei Wang;Ada Quill"


def test_a_registry_from_a_run_knows_its_files(tmp_path, cli):
    shutil.copy(TESTS / "stored/papers.csv", tmp_path)
    cli("run", "snd", "papers.csv", cwd=tmp_path)
    registry_from_run(tmp_path / "artifacts", tmp_path / "library", Params())
    export_records(RunAnswer(str(tmp_path / "artifacts"), Params()), tmp_path / "of-run")
    export_records(RegistryAnswer(open_registry(tmp_path / "library"), Params()), tmp_path / "of-registry")
    assert written(tmp_path / "of-run") == written(tmp_path / "of-registry") != {}
