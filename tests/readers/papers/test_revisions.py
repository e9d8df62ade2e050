import pytest

from and_pipeline.errors import InputError


def article(pmid, *names, revised=None, title="Tides"):
    date = f"<DateRevised><Year>{revised}</Year><Month>1</Month><Day>2</Day></DateRevised>" if revised else ""
    authors = "".join(f"<Author><LastName>{name}</LastName><ForeName>Ada</ForeName></Author>" for name in names)
    return (
        f"<PubmedArticle><MedlineCitation><PMID>{pmid}</PMID>{date}<Article><ArticleTitle>{title} {pmid}</ArticleTitle>"
        f"<AuthorList>{authors}</AuthorList></Article></MedlineCitation></PubmedArticle>"
    )


def file(*records):
    return f"<PubmedArticleSet>{''.join(records)}</PubmedArticleSet>"


def deletion(pmid):
    return f"<DeleteCitation><PMID>{pmid}</PMID></DeleteCitation>"


@pytest.mark.parametrize("merge", [True, False])
def test_a_later_record_replaces_and_a_deletion_deletes(read, merge):
    baseline = file(article(1, "Quil", "Wrong"), article(2, "Roe"))
    corpus = read(baseline, file(article(1, "Quill", title="Salt")), file(deletion(2)), merge_duplicates=merge)
    assert (corpus.papers["title"].to_list(), corpus.names, corpus.warnings) == (["Salt 1"], ["Ada Quill"], [])
    assert corpus.sources.select("paper_id", "merged_because").rows() == [
        ("1", "replaced by a later record of its id"),
        (None, "deleted by a later record"),
        ("1", None),
    ]


def test_the_date_of_revision_outranks_the_order_of_the_files(read):
    assert read(file(article(1, "Quill", revised=2021)), file(article(1, "Quil", revised=2020))).names == ["Ada Quill"]


def test_a_paper_may_come_back_after_its_deletion(read):
    corpus = read(file(article(1, "Quil"), deletion(1), article(1, "Quill")))
    assert (corpus.names, corpus.warnings) == (["Ada Quill"], [])


def test_a_deletion_touches_no_paper_of_another_source_and_says_so(read):
    corpus = read("id,title,authors\n2,Tides,Ben Roe\n", file(deletion(2)))
    assert corpus.names == ["Ben Roe"]
    assert "deletes papers that no earlier file" in corpus.warnings[0]


def test_deleting_everything_is_told(read):
    with pytest.raises(InputError, match="later records delete them all"):
        read(file(article(1, "Quill"), deletion(1)))
