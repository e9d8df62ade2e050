"""DataCite's metadata, as XML or as the JSON of its API. The creators are the authors."""

from collections.abc import Iterator
from typing import Any

from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.formats.citations import written_count
from and_pipeline.readers.record import Author, Paper, group_author, inverted_author, joined, with_subtitle
from and_pipeline.readers.syntax.json_paths import first_text, objects_at, texts_at
from and_pipeline.readers.syntax.json_records import read_papers
from and_pipeline.readers.syntax.xml_records import read_as_objects

Record = dict[str, Any]


def read(source: Source) -> Iterator[Paper]:
    return read_papers(source, Record, lambda record: _to_paper(next(iter(objects_at(record, "attributes")), record)))


def read_xml(source: Source) -> Iterator[Paper]:
    return read_as_objects(source, "{*}resource", _to_paper)


def _items(record: Record, plural: str) -> list[Record]:
    """XML's `<titles><title>` and JSON's `titles: [{title}]` in one shape, with the text under `value`."""
    singular, found = plural.removesuffix("s"), []
    for item in objects_at(record, plural):
        inner = item.get(singular)
        is_xml = item.keys() == {singular}
        for each in (inner if isinstance(inner, list) else [inner]) if is_xml else [{**item, "value": inner}]:
            found.append(each if isinstance(each, dict) else {"value": each})
    return found


def _of_type(items: list[Record], attribute: str, wanted: str | None) -> str | None:
    return next((first_text(item, "value") for item in items if (item.get(attribute) or None) == wanted), None)


def _to_paper(record: Record) -> Paper:
    titles = _items(record, "titles")
    title = _of_type(titles, "titleType", None) or first_text({"titles": titles}, "titles.value")
    hosts = [item for item in _items(record, "relatedItems") if item.get("relationType") == "IsPublishedIn"]
    host = next((first_text(title, "value") for item in hosts for title in _items(item, "titles")), None)
    return Paper(
        title=with_subtitle(title, _of_type(titles, "titleType", "Subtitle")),
        abstract=_of_type(_items(record, "descriptions"), "descriptionType", "Abstract"),
        keywords=[word for item in _items(record, "subjects") for word in texts_at(item, "value")],
        venue=host or first_text(record, "container.title", "publisher", "publisher.name", "publisher.value"),
        year=first_text(record, "publicationYear"),
        doi=first_text(record, "doi", "identifier.value", "identifier", "id"),
        citations=written_count(record.get("citationCount")),
        authors=[_author(creator) for creator in _items(record, "creators")],
    )


def _author(creator: Record) -> Author:
    if first_text(creator, "nameType", "creatorName.nameType") == "Organizational":
        return group_author()
    given, family = first_text(creator, "givenName"), first_text(creator, "familyName")
    name = first_text(creator, "name", "creatorName", "creatorName.value") or " ".join(filter(None, (given, family)))
    author = Author(name, given, family) if given and family else inverted_author(name)
    author.org = joined(texts_at(creator, "affiliation", "affiliation.name", "affiliation.value"))
    for found in objects_at(creator, "nameIdentifiers") + objects_at(creator, "nameIdentifier"):
        value = first_text(found, "nameIdentifier", "value") or ""
        # An ISNI has the shape of an ORCID.
        if "orcid" in f"{found.get('nameIdentifierScheme')} {value}".lower():
            author.orcid = value
    return author
