"""Records written as one tagged field a line, as in RIS, MEDLINE and Web of Science."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from and_pipeline.readers import limits
from and_pipeline.readers.bytes.source import Source


@dataclass
class TaggedRecord:
    line: int
    fields: list[tuple[str, list[str]]] = field(default_factory=list)  # tag and lines, in the file's order

    def values(self, *tags: str) -> list[str]:
        """Each field with one of these tags, its wrapped lines joined."""
        return [value for tag, lines in self.fields if tag in tags and (value := " ".join(lines).strip())]

    def texts(self, *tags: str) -> list[str]:
        """Like `values`, with the line breaks kept."""
        return [value for tag, lines in self.fields if tag in tags and (value := "\n".join(lines).strip())]

    def first(self, *tags: str) -> str | None:
        """The value of the first of these tags that is there."""
        return next((value for tag in tags for value in self.values(tag)), None)

    def lines(self, *tags: str) -> list[str]:
        """For fields that hold one item a line."""
        return [line for tag, lines in self.fields if tag in tags for line in lines if line]

    def excerpt(self) -> str:
        return "\n".join(f"{tag} {' '.join(lines)}" for tag, lines in self.fields[:20])


def tagged_records(source: Source, tag_line: re.Pattern[str], start: str, end: str | None) -> Iterator[TaggedRecord]:
    """`tag_line` matches a line's tag. A line without one continues the field above; between records it is ignored."""
    return _sampled(_marked_records(source, tag_line, start, end), source)


def unmarked_records(
    source: Source, tag_line: re.Pattern[str], kind: str, once: tuple[str, ...]
) -> Iterator[TaggedRecord]:
    """Where no tag is sure to come first. The next record has begun when `kind`, or a tag of `once`, comes again."""
    return _sampled(_unmarked_records(source, tag_line, kind, once), source)


def _sampled(records: Iterator[TaggedRecord], source: Source) -> Iterator[TaggedRecord]:
    for record in records:
        if source.sample.is_open:
            source.sample.add((tag, " ".join(lines)) for tag, lines in record.fields)
        yield record


def _unmarked_records(
    source: Source, tag_line: re.Pattern[str], kind: str, once: tuple[str, ...]
) -> Iterator[TaggedRecord]:
    record, size, after_gap = TaggedRecord(0), 0, True
    seen: dict[str, int] = {}  # the place of these tags among the fields
    paragraph = (0, 0)  # the place and line of the last field with an empty line above it
    for number, line in source.lines():
        size += len(line) + 100  # what holding a line costs
        if size > limits.RECORD_BYTES:
            raise source.log.error(limits.RECORD_TOO_LARGE, record.line or number)
        if not (match := tag_line.match(line)):
            after_gap = not line.strip()
            if record.fields and not after_gap:
                record.fields[-1][1].append(line.strip())
            continue
        tag, here = match[1], (len(record.fields), number)
        paragraph, after_gap = here if after_gap else paragraph, False
        if tag in seen:
            opens_records = tag == kind and not seen[tag]
            cut, first_line = paragraph if paragraph[0] > seen[tag] and not opens_records else here
            yield TaggedRecord(record.line, record.fields[:cut])
            record, size, paragraph = TaggedRecord(first_line, record.fields[cut:]), 0, (0, first_line)
            seen = {other: place - cut for other, place in seen.items() if place >= cut}
        if tag == kind or tag in once:
            seen[tag] = len(record.fields)
        record.line = record.line or number
        record.fields.append((tag, [line[match.end() :].strip()]))
    if record.fields:
        yield record


def _marked_records(source: Source, tag_line: re.Pattern[str], start: str, end: str | None) -> Iterator[TaggedRecord]:
    record, size = None, 0
    stray = TaggedRecord(0)  # fields outside any record
    for number, line in source.lines():
        match = tag_line.match(line)
        tag = match[1] if match else None
        if tag == start:
            if record and end:
                source.log.reject(record.line, f"the record has no {end} line to end it", record.excerpt())
            elif record:
                yield record
            record, size, stray = TaggedRecord(number), 0, TaggedRecord(0)
        size += len(line) + 100  # what holding a line costs
        if record and size > limits.RECORD_BYTES:
            raise source.log.error(limits.RECORD_TOO_LARGE, record.line)
        if tag and tag == end:
            if record:
                yield record
            elif stray.fields:
                source.log.reject(stray.line, f"the record has no {start} line to start it", stray.excerpt())
            record, stray = None, TaggedRecord(0)
        elif match and record:
            record.fields.append((match[1], [line[match.end() :].strip()]))
        elif match and len(stray.fields) < 20:
            stray.line = stray.line or number
            stray.fields.append((match[1], [line[match.end() :].strip()]))
        elif record and line.strip():
            record.fields[-1][1].append(line.strip())
    if record and end:
        raise source.log.error(f"the file is cut short: its last record has no {end} line", record.line)
    if record:
        yield record
