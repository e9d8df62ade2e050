"""How an update reads its input."""

import pytest

from and_pipeline.engine.processes import ProcessPool
from and_pipeline.readers.papers import chunks
from and_pipeline.stages.ingesting import pieces, reading
from tests.readers.papers import test_revisions
from tests.registry.library import by_name, exported_ids, ids, paper, table, update, write_papers


def article(pmid, family, revised):
    author = f"<Author><LastName>{family}</LastName><ForeName>Ada</ForeName></Author>"
    return (
        f"<PubmedArticle><MedlineCitation><PMID>{pmid}</PMID>"
        f"<DateRevised><Year>{revised}</Year><Month>01</Month><Day>01</Day></DateRevised>"
        f"<Article><ArticleTitle>Tides of the sea number {pmid}</ArticleTitle><AuthorList>{author}</AuthorList>"
        "</Article></MedlineCitation></PubmedArticle>"
    )


def pubmed(path, *items):
    path.write_text(f"<PubmedArticleSet>{''.join(items)}</PubmedArticleSet>")
    return path


@pytest.mark.parametrize("files", [{}, {".keep": ""}, {"today.ris": ""}, {"today.csv": "id,title,authors\n"}])
@pytest.mark.parametrize("flags", [[], ["--author-ids"]])
def test_a_folder_without_papers_is_a_quiet_day(command, registry, tmp_path, files, flags):
    (tmp_path / "incoming").mkdir()
    for name, text in files.items():
        (tmp_path / "incoming" / name).write_text(text)
    revision = registry.revision()
    for folder in (registry.folder, tmp_path / "new"):
        status, printed = command("update", "incoming", *flags, "--registry", folder)
        assert (status, "nothing to add" in printed) == (0, True), printed
    assert (registry.revision(), exported_ids(tmp_path / "new")) == (revision, {})


def test_an_empty_folder_of_labels_is_one_too(command, folder, tmp_path):
    (tmp_path / "labels").mkdir()
    status, printed = command("retrain", "labels", "--registry", folder)
    assert (status, printed.startswith("Skipped")) == (0, True), printed


@pytest.mark.parametrize("files", [["notes.txt"], ["notes.txt", "more.txt"]])
def test_a_folder_of_files_that_cannot_be_read_is_not(command, folder, tmp_path, files):
    (tmp_path / "incoming").mkdir()
    for name in files:
        (tmp_path / "incoming" / name).write_text("The export failed.")
    status, printed = command("update", "incoming", "--registry", folder)
    assert (status, "notes.txt" in printed) == (2, True)


def test_bad_records_are_listed_in_the_registry(command, folder, tmp_path):
    write_papers(tmp_path / "papers.csv", [paper("a7"), [{"paper_id": "x", "title": "No author"}]])
    _, printed = command("update", "papers.csv", "--registry", folder)
    assert f"1 bad records were left out; see {folder / 'rejects.csv'}" in printed
    assert len(table(folder, "rejects")) == 1


def test_pubmed_revises_and_withdraws_its_papers(command, tmp_path):
    folder = tmp_path / "registry"

    def send(*items):
        status, printed = command("update", pubmed(tmp_path / "pubmed.xml", *items), "--registry", folder)
        assert status == 0, printed
        return printed

    send(article(31000001, "Smith", 2021), article(31000002, "Roe", 2021))
    send(article(31000001, "Smyth", 2020))
    assert list(by_name(folder)) == ["Ada Smith", "Ada Roe"]
    deletion = "<DeleteCitation><PMID>31000002</PMID></DeleteCitation>"
    assert "1 papers that their source withdrew" in send(deletion)
    assert list(ids(folder)) == ["31000001-0"]
    assert command("restore", "31000002", "--registry", folder)[0] == 0
    send(deletion)
    assert len(ids(folder)) == 2


def test_a_small_input_shares_its_cleaning(tmp_path, monkeypatch):
    shared = []
    monkeypatch.setattr(chunks, "CHUNK_WEIGHT", 1)
    monkeypatch.setattr(ProcessPool, "call", lambda _, work, *given: shared.append(work) or work(*given))
    write_papers(papers := tmp_path / "papers.csv", [paper("a1"), paper("a2")])
    update(tmp_path / "registry", papers)
    assert shared.count(chunks.clean_chunk) == 2


def test_records_that_came_before_are_set_aside_in_any_part(tmp_path):
    article, deletion, file = test_revisions.article, test_revisions.deletion, test_revisions.file
    (source := tmp_path / "in").mkdir()
    (source / "a.xml").write_text(file(*(article(number, "Quill") for number in (1, 2, 3, 4))))
    folders = tmp_path / "one", tmp_path / "several"
    for folder in folders:
        update(folder, source)
    (source / "b.xml").write_text(file(article(1, "Quill", title="Salt"), deletion(2), article(5, "Roe")))
    (source / "c.xml").write_text(file(article(3, "Quill"), article(6, "Fenn")))

    def updated(folder):
        return update(folder, source).facts, ids(folder), (folder / "sources.csv").read_text()

    expected = updated(folders[0])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pieces, "_BYTES_PER_MENTION", 0)
        patch.setattr(reading, "CHUNK_WEIGHT", 10**9)
        assert updated(folders[1]) == expected
    assert [expected[0][f"{kind}_papers"] for kind in ("new", "refreshed", "known")] == [2, 1, 2]
