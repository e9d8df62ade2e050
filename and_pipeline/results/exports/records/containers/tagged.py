"""The fields of a record that has one tagged field a line."""

import re
from collections.abc import Iterator
from itertools import count

from and_pipeline.results.exports.records.containers.text import Text


def fields_of(
    text: Text, line: int, tag_line: re.Pattern[str], stops: tuple[str, ...]
) -> Iterator[tuple[str, int, int]]:
    """Tag, start and end of each value of the record that starts at `line`, up to a tag of `stops`."""
    tag, start, end = None, 0, 0
    for number in count(line + 1):
        at = text.start_of(number)
        own = text.content[at : text.start_of(number + 1)]
        marks = len(own) - len(own.lstrip("\ufeff"))
        found = tag_line.match(own[marks:])
        if tag and (found or not own):
            yield tag, start, max(start, end)
        if not own or (found and found[1] in stops):
            return
        if found:
            tag, start = found[1], at + marks + found.end()
        if own.strip():
            end = at + len(own.rstrip())
