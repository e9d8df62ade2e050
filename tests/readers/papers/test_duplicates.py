import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from and_pipeline.readers.papers import chunks
from and_pipeline.readers.papers.duplicates import duplicate_keys

HEADER = "id,title,authors,year,doi,venue,affiliations\n"
RECORDS = st.fixed_dictionaries(
    {
        "id": st.sampled_from([None, "1", "2"]),
        "title": st.sampled_from(["Tides", "TIDES.", "Salt"]),
        "authors": st.sampled_from(["Ada Quill; Ben Roe", "Roe, B.; Quill, A.", "Ida Fenn"]),
        "doi": st.sampled_from([None, None, "10.1/a", "10.1/b"]),
        "abstract": st.sampled_from([None, "One", "Two"]),
        "affiliations": st.sampled_from([None, "North", "South"]),
    }
)


def test_the_same_doi_keeps_the_richer_fields(read):
    corpus = read(
        HEADER + 'a,TIDES,"Quill, A.; Roe, B.; Fenn, I.",,https://doi.org/10.1/T,Shores,\n',
        HEADER + "b,Tides,Ben Roe; Ada Quill,2019,10.1/t,,South; North\n",
    )
    assert corpus.papers.select("paper_id", "title", "year", "venue").rows() == [("a", "Tides", 2019, "Shores")]
    assert corpus.mentions.select("name", "org").rows() == [
        ("Ada Quill", "North"),
        ("Ben Roe", "South"),
        ("Fenn, I.", None),
    ]


@pytest.mark.parametrize(
    ("other", "papers"),
    [
        ('b,"Tides, été!","Roe, B.",2019,,,', 1),
        ("b,Tides ete,Ben Roe,2020,,,", 2),
        ("b,Tides ete,Ida Roe,2019,,,", 2),
        ("b,Tides ete,Ben Roe,2019,10.1/other,,", 2),
    ],
)
def test_title_year_and_authors(read, other, papers):
    assert read(f"{HEADER}a,Tides ete,Ben Roe,2019,10.1/t,,\n{other}\n").papers.height == papers


def test_two_papers_with_one_id_are_both_kept(read):
    corpus = read(HEADER + "a,Tides,Ben Roe,,,,\na,Salt,Ben Roe,,,,\n")
    assert [paper_id[:2] for paper_id in corpus.papers["paper_id"].unique()] == ["a~", "a~"]
    assert "share an id" in corpus.warnings[0]


def test_unmerged_copies_get_ids_of_their_own(read):
    assert read(HEADER + "a,Tides,Ben Roe,,,,\n" * 3, merge_duplicates=False).papers["paper_id"].n_unique() == 3


def test_an_id_made_from_content_never_changes(read):
    assert read("title,authors,year\nTides,Ben Roe,2019\n").papers["paper_id"].to_list() == ["999bf99d3841a6eb"]


def test_keep_ids_merges_nothing_but_equal_ids(read):
    paper = {"title": "Tides", "authors": [{"name": "Ben Roe", "org": ""}]}
    corpus = read(json.dumps({"a": paper, "b": paper, "c": {}}), json.dumps({"b": paper, "d": {}}), keep_ids=True)
    assert corpus.papers["paper_id"].to_list() == ["a", "b", "c", "d"]
    assert corpus.mentions["mention_id"].to_list() == ["a-0", "b-0"]


def test_keep_ids_keeps_a_paper_whatever_its_fields_hold(read):
    papers = {
        "a": {"title": ["Tides"], "authors": [{"name": "Ben Roe", "org": ["North"]}]},
        "b": None,
        "c": {"title": "T"},
    }
    corpus = read(json.dumps(papers), keep_ids=True)
    assert sorted(corpus.papers["paper_id"]) == ["a", "b", "c"]
    assert corpus.mentions.select("mention_id", "org").rows() == [("a-0", "North")]


def test_keys_recognise_a_paper_from_another_reading(read, samples):
    first, second = (read(samples / file) for file in ("wos.txt", "papers.bib"))
    keys = [duplicate_keys(corpus.papers.lazy(), corpus.mentions.lazy()).collect() for corpus in (first, second)]
    assert keys[0].drop("paper_id").equals(keys[1].drop("paper_id"))


@settings(max_examples=25)
@given(st.lists(RECORDS, min_size=2, max_size=7), st.randoms(), st.booleans())
def test_neither_order_nor_chunking_changes_the_result(read, records, random, merge):
    def tables(*files):
        corpus = read(*map(json.dumps, files), merge_duplicates=merge)
        return corpus.papers.drop("source_file").sort("paper_id").rows(), corpus.mentions.sort("mention_id").rows()

    expected = tables(records)
    random.shuffle(records)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(chunks, "CHUNK_WEIGHT", 9)
        assert tables(records[:1], records[1:]) == expected
