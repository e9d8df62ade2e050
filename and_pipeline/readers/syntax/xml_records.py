"""Stream the records of an XML file. Nothing is fetched, and no entity that the file declares is expanded."""

import re
from collections.abc import Iterator
from html.entities import html5
from typing import TypeAlias

from lxml import etree

from and_pipeline.readers import limits
from and_pipeline.readers.bytes.source import Source

Element: TypeAlias = etree._Element

_DECLARATION = re.compile(rb"^(\s*)<\?xml[^>]*\?>")
_ENTITY_DECLARATION = re.compile(rb"<!ENTITY\s+(%\s*)?([^\s>]+)")
_NAMED_ENTITY = re.compile(rb"&(?!(?:amp|lt|gt|quot|apos);)([A-Za-z_:][\w.:-]{0,40});")
_UNFINISHED_ENTITY = re.compile(rb"&[\w.:-]{0,41}\Z")


def xml_records(source: Source, tags: tuple[str, ...]) -> Iterator[Element]:
    """Each element with one of these tags. It is emptied when the next is asked for."""
    parser = etree.XMLPullParser(
        events=("end",),
        tag=tags,
        encoding="utf-8",
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
    )
    bytes_since_record, line, is_fed = 0, 1, False
    try:
        for block in _plain_blocks(source):
            bytes_since_record += len(block)
            if bytes_since_record > limits.RECORD_BYTES:
                raise source.log.error(limits.RECORD_TOO_LARGE, line)
            parser.feed(block)
            for _, element in parser.read_events():
                bytes_since_record, line = 0, element.sourceline
                yield element
                _forget(element)
        is_fed = True
        parser.close()
        yield from (element for _, element in parser.read_events())
    except etree.XMLSyntaxError as error:
        cause = "the XML is cut short" if is_fed else "broken XML"
        raise source.log.error(f"{cause}: {error.msg.rpartition(', line')[0] or error.msg}", error.lineno) from error


def text_of(element: Element | None) -> str | None:
    """All the text in an element, with that of inline markup."""
    if element is None:
        return None
    return "".join(element.itertext()) if len(element) else element.text


def _plain_blocks(source: Source) -> Iterator[bytes]:
    """The text with HTML's named entities written as numbers, which is all that DBLP's DTD is needed for."""
    held_back, is_first = b"", True
    for block in source.blocks():
        if is_first:
            # The text is UTF-8 by now, whatever it declares.
            block, is_first = _DECLARATION.sub(rb"\1", block), False
        block, held_back = held_back + block, b""
        if unfinished := _UNFINISHED_ENTITY.search(block, max(0, len(block) - 50)):
            block, held_back = block[: unfinished.start()], unfinished[0]
        for declared in _ENTITY_DECLARATION.finditer(block):
            if declared[1] or f"{declared[2].decode()};" not in html5:
                cause = f"declares an entity of its own ({declared[2].decode()[:40]}), and those are never expanded"
                raise source.log.error(cause, 1 + block.count(b"\n", 0, declared.start()))
        yield _NAMED_ENTITY.sub(_as_numbers, block)
    yield held_back


def _as_numbers(entity: re.Match[bytes]) -> bytes:
    characters = html5.get(f"{entity[1].decode()};")
    return b"".join(b"&#%d;" % ord(character) for character in characters) if characters else b"&amp;" + entity[0][1:]


def _forget(element: Element) -> None:
    element.clear(keep_tail=True)
    for node in (element, *element.iterancestors()):
        while node.getprevious() is not None and node.getparent() is not None:
            del node.getparent()[0]
