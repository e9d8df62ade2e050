import polars as pl


def test_a_list_that_is_not_read_still_shows_in_a_reject(read, tmp_path):
    rows = {"title": ["Tides", None, None], "authors": ["Ada Quill", None, None], "cited": [None, ["Shores"], None]}
    pl.DataFrame(rows).write_parquet(tmp_path / "papers.parquet")
    corpus = read(tmp_path / "papers.parquet")
    assert corpus.names == ["Ada Quill"]
    assert corpus.rejects.rows()[0][1:] == (2, "the row has neither title nor authors", "['Shores']")
    assert len(corpus.rejects) == 1


def test_cells_that_repeat_the_one_above_keep_their_rows(read, tmp_path):
    orgs = [None] * 3 + ["North"] * 4 + [None] * 2 + ["South"] * 3
    names = [f"Ada {letter}ill" for letter in "BDFGHJKLMNPR"]
    rows = {"paper_id": ["a"] * 5 + ["b"] * 7, "name": names, "affiliation": orgs}
    pl.DataFrame(rows).write_parquet(tmp_path / "mentions.parquet")
    mentions = read(tmp_path / "mentions.parquet").mentions
    assert mentions.select("paper_id", "name", "org").rows() == list(zip(*rows.values(), strict=True))
