"""MODS: a collection, an OAI-PMH harvest or an SRU answer."""

from collections.abc import Iterator

from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.formats.fields import first_doi
from and_pipeline.readers.formats.libraries.roles import is_author
from and_pipeline.readers.record import (
    Author,
    Paper,
    group_author,
    inverted_author,
    joined,
    marked_author,
    with_subtitle,
)
from and_pipeline.readers.syntax.xml_records import Element, elements_at, text_at, texts_at, xml_records

_HOST = "relatedItem[@type='host']"
_DATES = ("originInfo/dateIssued", f"{_HOST}/part/date", "part/date", f"{_HOST}/originInfo/dateIssued")


def read(source: Source) -> Iterator[Paper]:
    for record in xml_records(source, ("{*}mods",)):
        names = [name for name in elements_at(record, "name") if is_author(texts_at(name, "role/roleTerm"))]
        hosts = elements_at(record, _HOST) + elements_at(record, "relatedItem[@type='series']")
        yield Paper(
            id=text_at(record, "recordInfo/recordIdentifier") or record.get("ID"),
            title=_title(record),
            abstract=text_at(record, "abstract"),
            keywords=texts_at(record, "subject/topic"),
            venue=next(filter(None, map(_title, hosts)), None),
            year=text_at(record, *_DATES, "originInfo/copyrightDate", "originInfo/dateCreated"),
            doi=first_doi(texts_at(record, "identifier", "location/url")),
            authors=[_author(name) for name in names if not elements_at(name, "etal")],
            authors_cut_short=bool(elements_at(record, "name/etal")),
            line=record.sourceline,
        )


def _title(item: Element) -> str | None:
    """A title with a type is an abbreviated or a translated one."""
    info = min(elements_at(item, "titleInfo"), key=lambda info: "type" in info.attrib, default=None)
    if info is None:
        return None
    title = " ".join(texts_at(info, "nonSort", "title"))
    return with_subtitle(title, " ".join(texts_at(info, "subTitle", "partNumber", "partName")))


def _author(name: Element) -> Author:
    if name.get("type") in ("corporate", "conference"):
        return group_author()
    parts = [(part.get("type"), (part.text or "").strip()) for part in elements_at(name, "namePart")]
    given, family, whole = (
        " ".join(text for kind, text in parts if kind == wanted) for wanted in ("given", "family", None)
    )
    author = marked_author(given, family) if family else inverted_author(whole or text_at(name, "displayForm") or given)
    author.org = joined(texts_at(name, "affiliation"))
    ids = [(found.get("type", ""), found.text or "") for found in elements_at(name, "nameIdentifier")]
    ids += [("", value) for value in (name.get("valueURI", ""), *texts_at(name, "description"))]
    author.orcid = next((value for kind, value in ids if "orcid" in f"{kind} {value}".lower()), None)
    return author
