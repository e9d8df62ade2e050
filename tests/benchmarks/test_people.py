import polars as pl

from benchmarks.labelled import Collection
from benchmarks.people import by_find, by_rnd, found_by_known_papers, found_by_staff_list
from tests.resolver.test_namesakes import LABS


def test_the_scores_count_a_paper_whose_label_the_evidence_belies(tmp_path):
    (tmp_path / "set").mkdir()
    papers = [
        {
            "title": f"On {subject}, part {part}",
            "authors": [{"name": name, "affiliation": org} for name in ("Wei Zhang", *team)],
        }
        for (subject, team, org), size in zip(LABS, (9, 4), strict=False)
        for part in range(size)
    ]
    papers = pl.DataFrame(papers).with_columns(paper_id=pl.format("p{}", pl.int_range(10, 23)))
    papers.write_parquet(tmp_path / "set/papers.parquet")
    papers.select("paper_id", position=0, label=pl.Series(list("aaaaaaaabbbbb"))).write_parquet(
        tmp_path / "set/labels.parquet"
    )
    collection = Collection(tmp_path, "set")
    for way in (by_find, by_rnd):
        assert found_by_known_papers(collection, "name", way) == {"searches": 1, "precision": 5 / 6, "recall": 1}
    scores = found_by_staff_list(collection, tmp_path, prolific=True)
    assert (scores["people"], scores["precision"], scores["recall"]) == (2, 12 / 13, 12 / 13)
