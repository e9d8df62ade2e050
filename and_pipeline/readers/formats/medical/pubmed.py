"""PubMed XML: baseline and update files, and EFetch answers."""

from collections.abc import Iterator

from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.record import Author, Paper, group_author, joined, marked_author
from and_pipeline.readers.syntax.xml_records import Element, text_of, xml_records


def read(source: Source) -> Iterator[Paper]:
    for record in xml_records(source, ("PubmedArticle", "PubmedBookArticle")):
        citation = next(record.iterchildren("MedlineCitation", "BookDocument"), None)
        if citation is None:
            source.log.reject(record.sourceline, "the record has no MedlineCitation", text_of(record) or "")
        else:
            yield _paper(record, citation)


def _paper(record: Element, citation: Element) -> Paper:
    article = citation.find("Article")
    if article is None:  # a book holds the same fields itself
        article = citation
    lists = [*article.iterfind("AuthorList"), *article.iterfind("Book/AuthorList")]
    author_list = next((found for found in lists if found.get("Type") != "editors"), None)
    authors = [] if author_list is None else [_author(author) for author in author_list.iterfind("Author")]
    if authors:  # where older files put the first author's
        authors[0].org = authors[0].org or article.findtext("Affiliation")
    keywords = citation.findall("KeywordList/Keyword") + citation.findall("MeshHeadingList/MeshHeading/DescriptorName")
    return Paper(
        id=citation.findtext("PMID"),
        title=_first(article, "ArticleTitle", "VernacularTitle", "Book/BookTitle"),
        abstract=" ".join(filter(None, map(text_of, article.iterfind("Abstract/AbstractText")))),
        keywords=list(filter(None, map(text_of, keywords))),
        venue=_first(article, "Journal/Title", "Journal/ISOAbbreviation", "Book/BookTitle"),
        year=_first(article, "*/*/PubDate/Year", "*/*/PubDate/MedlineDate", "Book/PubDate/Year", "ArticleDate/Year"),
        doi=_first(record, "*/ArticleIdList/ArticleId[@IdType='doi']", "*/Article/ELocationID[@EIdType='doi']"),
        authors=authors,
        authors_cut_short=author_list is not None and author_list.get("CompleteYN") == "N",
        line=record.sourceline,
    )


def _author(element: Element) -> Author:
    parts = {child.tag: child.text for child in element}
    if "CollectiveName" in parts:
        return group_author()
    given = parts.get("ForeName") or parts.get("FirstName") or parts.get("Initials")
    author = marked_author(given, parts.get("LastName"), parts.get("Suffix"))
    author.org = joined(map(text_of, element.iter("Affiliation")))
    if "Identifier" in parts:
        author.orcid = element.findtext("Identifier[@Source='ORCID']")
    return author


def _first(element: Element, *paths: str) -> str | None:
    return next(filter(None, (text_of(element.find(path)) for path in paths)), None)
