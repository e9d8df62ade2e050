"""An update reads its input as a run does: with the worker processes, and in any number of parts."""

import pytest

from and_pipeline.engine.processes import ProcessPool
from and_pipeline.readers.papers import chunks
from and_pipeline.stages.ingesting import pieces, reading
from tests.readers.papers.test_revisions import article, deletion, file
from tests.registry.library import ids, paper, update, write_papers


def test_a_small_input_shares_its_cleaning(tmp_path, monkeypatch):
    shared = []
    monkeypatch.setattr(chunks, "CHUNK_WEIGHT", 1)
    monkeypatch.setattr(ProcessPool, "call", lambda _, work, *given: shared.append(work) or work(*given))
    write_papers(papers := tmp_path / "papers.csv", [paper("a1"), paper("a2")])
    update(tmp_path / "registry", papers)
    assert shared.count(chunks.clean_chunk) == 2


def test_records_that_came_before_are_set_aside_in_any_part(tmp_path):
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
