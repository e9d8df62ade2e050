"""JATS and NLM articles, as PubMed Central and publishers give them. Only the front matter is read."""

import re
from collections.abc import Iterator

from and_pipeline.readers.authors.details import share_affiliations
from and_pipeline.readers.authors.emails import give_emails_by_name
from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.record import Author, Paper, group_author, joined, marked_author, with_subtitle
from and_pipeline.readers.syntax.xml_records import Element, elements_at, local_name, text_at, texts_at, xml_records

_NOT_THE_ADDRESS = {"label", "sup", "institution-id", "xref", "email"}
_NAMES = ("name", "name-alternatives/name", "string-name", "name-alternatives/string-name")
_IDS = ("pmid", "pmc", "pmcid")


def read(source: Source) -> Iterator[Paper]:
    for front in xml_records(source, ("{*}front",)):
        parent = front.getparent()
        # Peer reviews and translations come as parts of the article.
        if parent is None or local_name(parent) not in ("sub-article", "response"):
            yield from (_to_paper(front, meta) for meta in elements_at(front, "article-meta"))


def _to_paper(front: Element, meta: Element) -> Paper:
    abstracts = sorted(elements_at(meta, "abstract"), key=lambda abstract: "abstract-type" in abstract.attrib)
    return Paper(
        id=text_at(meta, *(f"article-id[@pub-id-type='{kind}']" for kind in _IDS)),
        title=with_subtitle(text_at(meta, "title-group/article-title"), text_at(meta, "title-group/subtitle")),
        abstract=" ".join(texts_at(abstracts[0], ".//p")) or text_at(meta, "abstract") if abstracts else None,
        keywords=texts_at(meta, "kwd-group/kwd"),
        venue=text_at(
            front, "journal-meta//journal-title", "article-meta/conference/conf-name", "journal-meta/journal-id"
        ),
        year=text_at(meta, "pub-date[@pub-type='ppub']/year", "pub-date/year"),
        doi=text_at(meta, "article-id[@pub-id-type='doi']"),
        authors=_authors(meta),
        authors_cut_short=bool(elements_at(meta, "contrib-group/etal")),
        line=front.sourceline,
    )


def _authors(meta: Element) -> list[Author]:
    groups = [group for group in elements_at(meta, "contrib-group") if not _is_of_others(group.get("content-type"))]
    contributors = [each for group in groups for each in elements_at(group, "contrib")]
    by_id = {found.get("id"): found for found in meta.iter("{*}aff", "{*}aff-alternatives") if found.get("id")}
    authors = []
    for contributor in (each for each in contributors if "auth" in each.get("contrib-type", "author").lower()):
        author = _named(contributor)
        linked = [by_id[key] for key in _referred_to(contributor) if key in by_id]
        places = linked + elements_at(contributor, "aff")
        author.org = joined(address for place in places for address in _addresses(place, contributor))
        author.email = text_at(contributor, "email", "address/email")
        author.orcid = next((each for each in texts_at(contributor, "contrib-id", "uri") if "orcid" in each), None)
        author.orcid = author.orcid or text_at(contributor, "contrib-id[@contrib-id-type='orcid']")
        authors.append(author)
    if not any(author.org for author in authors):
        claimed = {key for each in meta.iter("{*}contrib") for key in _referred_to(each)}
        free = [
            place
            for holder in (meta, *groups)
            for place in elements_at(holder, "aff")
            if place.get("id") not in claimed
        ]
        share_affiliations(authors, [_plain(place).strip(" ,;") for place in free])
    give_emails_by_name(texts_at(meta, "author-notes//email"), authors)
    return authors


def _is_of_others(kind: str | None) -> bool:
    return bool(kind and re.search("edit|section|review|collab", kind))


def _referred_to(contributor: Element) -> list[str]:
    return [key for holder in (contributor, *elements_at(contributor, "xref")) for key in holder.get("rid", "").split()]


def _named(contributor: Element) -> Author:
    names = [name for path in _NAMES for name in elements_at(contributor, path)]
    if not names:
        return group_author()
    name = min(
        names, key=lambda each: not (text_at(each, "surname") or "").isascii() and each.get("name-style") == "eastern"
    )
    author = marked_author(*(text_at(name, part) for part in ("given-names", "surname", "suffix")))
    author.name = author.name or text_at(name, ".")
    return author


def _addresses(place: Element, contributor: Element) -> list[str]:
    """One element may hold all the addresses, each after its number. Then the author's numbers say which."""
    if local_name(place) == "aff-alternatives":
        place = next(iter(place), place)
    numbered = re.split("\0([^\0]*)\0", _plain(place, mark="\0"))
    if len(numbered) <= 3:
        return [_plain(place).strip(" ,;")]
    own = {number for text in texts_at(contributor, "xref") for number in re.split(r"[,\s]+", text)}
    return [
        text.strip(" ,;") for label, text in zip(numbered[1::2], numbered[2::2], strict=True) if label.strip() in own
    ]


def _plain(element: Element, mark: str = "") -> str:
    """Parts that stand side by side get a comma. Numbers are left out, or set between marks."""
    text = element.text or ""
    for child in element:
        kind = local_name(child)
        if mark and kind in ("label", "sup"):
            text += mark + "".join(child.itertext()) + mark
        elif kind not in _NOT_THE_ADDRESS:
            is_part = kind not in ("italic", "bold", "sc", "sub") and text.rstrip()[-1:].isalnum()
            text = (f"{text.rstrip()}, " if is_part else text) + _plain(child, mark)
        text += child.tail or ""
    return text
