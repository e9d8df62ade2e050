"""The first papers of a registry, read and stored in one part or in many."""

import polars as pl
import pytest

from and_pipeline.engine.run import Listener
from and_pipeline.registry.importing import inputs
from and_pipeline.registry.updating import scratch_run
from and_pipeline.stages.ingesting import pieces, reading
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.run import MENTIONS, PAPERS
from tests.registry.library import contents, ids, paper, update, write_papers


def pubmed(*parts):
    return f"<PubmedArticleSet>{''.join(parts)}</PubmedArticleSet>"


def article(number, title):
    author = "<AuthorList><Author><LastName>Quill</LastName><ForeName>Ada</ForeName></Author></AuthorList>"
    citation = f"<PMID>{number}</PMID><Article><ArticleTitle>{title}</ArticleTitle>{author}</Article>"
    return f"<PubmedArticle><MedlineCitation>{citation}</MedlineCitation></PubmedArticle>"


def deletion(*numbers):
    return f"<DeleteCitation>{''.join(f'<PMID>{number}</PMID>' for number in numbers)}</DeleteCitation>"


@pytest.fixture
def in_parts(monkeypatch):
    """Makes a part of every file, and gives a list that gains the inputs that are read so."""
    read, calls = inputs.read_records, []
    monkeypatch.setattr(pieces, "_BYTES_PER_MENTION", 0)
    monkeypatch.setattr(reading, "CHUNK_WEIGHT", 10**9)
    monkeypatch.setattr(inputs, "read_records", lambda *given: (calls.append(given[1]), read(*given))[1])
    return calls


@pytest.mark.parametrize("keeps_papers", [True, False])
def test_revisions_and_deletions_read_in_parts_end_as_in_one(tmp_path, request, keeps_papers):
    (source := tmp_path / "in").mkdir()
    (source / "a.xml").write_text(pubmed(*(article(n, f"Tides of shore {n}") for n in (1, 2, 3))))
    (source / "b.xml").write_text(pubmed(article(1, "Tides, corrected"), deletion(2, 3, 9)))
    (source / "c.xml").write_text(pubmed(article(3, "Tides, restored") if keeps_papers else deletion(1)))
    folder = tmp_path / "registry"
    expected = update(folder, source), contents(folder)
    folder.rename(tmp_path / "in-one-part")
    calls = request.getfixturevalue("in_parts")
    assert (update(folder, source), contents(folder)) == expected
    assert (len(calls), sorted(ids(folder))) == (1, ["1-0", "3-0"] * keeps_papers)


def test_papers_that_arrive_while_it_reads_are_kept(tmp_path, monkeypatch, in_parts):
    write_papers(ours := tmp_path / "ours.csv", [paper("a1"), paper("a2")])
    write_papers(theirs := tmp_path / "theirs.csv", [paper("a0"), paper("a1")])
    folder, read = tmp_path / "registry", inputs.read_records

    def overtaken(*given):
        monkeypatch.setattr(inputs, "read_records", read)
        update(folder, theirs)
        return read(*given)

    monkeypatch.setattr(inputs, "read_records", overtaken)
    facts = update(folder, ours).facts
    assert (facts["new_papers"], facts["known_papers"], len(in_parts)) == (1, 1, 2)
    assert {mention.partition("-")[0] for mention in ids(folder)} == {"a0", "a1", "a2"}


@pytest.mark.parametrize("authors", [[0, 0, 0, 0, 0, 2, 9, 0, 4, 4, 1, 0], [4, 4], [0], [9]])
def test_a_load_holds_whole_papers_however_many_authors_they_have(tmp_path, monkeypatch, authors):
    monkeypatch.setattr(scratch_run, "load_size", lambda _: 4)
    papers = pl.DataFrame({"paper_id": [f"p{number}" for number in range(len(authors))]})
    mentions = papers[[number for number, count in enumerate(authors) for _ in range(count)]]
    run = scratch_run.scratch_run(tmp_path, Params(), "builtin", Listener())
    for kind, rows in ((PAPERS, papers), (MENTIONS, mentions)):
        kind.write(run.out / "ingest" / f"{kind.name}.parquet", pl.concat([kind.empty(), rows], how="diagonal"))
    loads = [
        (some["paper_id"].to_list(), theirs["paper_id"].to_list()) for some, theirs in scratch_run.paper_loads(run)
    ]
    assert [each for some, _ in loads for each in some] == papers["paper_id"].to_list()
    assert all(theirs == [each for each in mentions["paper_id"] if each in some] for some, theirs in loads)
