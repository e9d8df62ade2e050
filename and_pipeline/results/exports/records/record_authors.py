"""One record's authors, and their new spellings in the lists that name them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from and_pipeline.names.parsing.parse import split_name
from and_pipeline.readers.authors.details import AuthorIndex
from and_pipeline.readers.authors.persons import is_body
from and_pipeline.readers.record import Author, Paper, inverted_author
from and_pipeline.results.exports.records.speller import Speller
from and_pipeline.results.exports.records.spelling import Spelling
from and_pipeline.results.exports.records.splicing import Splice, spans_of, spliced
from and_pipeline.results.exports.records.styles import Field


@dataclass(frozen=True)
class Markup:
    """How a format's text becomes plain, and back."""

    plain: Callable[[str], str] = str
    escaped: Callable[[str], str] = str
    accented: Callable[[str], str] = str
    """Its own way to write accents. A name that must be the same in other formats does without."""


PLAIN = Markup()


@dataclass
class UnchangedNames:
    """The lines of a file's records in which a name had to stay as it was."""

    file: str
    not_found: list[int | None] = field(default_factory=list)
    ambiguous: list[int | None] = field(default_factory=list)


@dataclass
class RecordAuthors:
    paper: Paper
    people: list[str | None]
    """For each of the paper's authors, their profile."""
    trimmed: dict[int, str]
    """The names that stand beside something else, such as the mark of a list cut short."""
    speller: Speller
    troubles: UnchangedNames
    short_names: Sequence[str] = ()
    """The same authors in a second list. Initials that a full name hides may tell two of them apart."""

    def name(self, slot: int | None, field: Field, written: str, markup: Markup = PLAIN) -> str:
        if slot is None or (person := self.people[slot]) is None:
            return written
        is_trimmed = slot in self.trimmed and self.trimmed[slot] in written
        before, name, after = written.partition(self.trimmed[slot]) if is_trimmed else ("", written, "")
        own = field._replace(name=f"{field.name} in {self.troubles.file}") if field.per_file else field
        name = " ".join(name.split())
        new = markup.escaped(self.speller.name(person, own, markup.plain(name)))
        new = new if self.speller.spellings[person].is_uniform else markup.accented(new)
        return before + new + after if new != name else written

    def parts(self, slot: int) -> Spelling | None:
        person = self.people[slot]
        return self.speller.parts(person) if person else None

    def in_list(self, text: str, names: Sequence[str | None], field: Field, markup: Markup = PLAIN) -> str:
        """`names` are those in the text: the whole list, or some of it."""
        return spliced(text, self.splices(text, names, self._slots_of(names), field, markup))

    def splices(
        self, text: str, names: Sequence[str | None], slots: Sequence[int | None], field: Field, markup: Markup = PLAIN
    ) -> list[Splice]:
        found = []
        for slot, span in zip(slots, spans_of(names, text), strict=True):
            if span:
                found.append((*span, self.name(slot, field, text[span[0] : span[1]], markup)))
            elif slot is not None and self.people[slot]:
                self.tell_not_found()
        return found

    def tell_not_found(self) -> None:
        if self.speller.is_settled:
            self.troubles.not_found.append(self.paper.line)

    def tell_ambiguous(self) -> None:
        if self.speller.is_settled:
            self.troubles.ambiguous.append(self.paper.line)

    def fitting(self, name: str) -> list[int]:
        """The authors whom a name may mean."""
        found = [[slots[id(author)] for author in index.fitting(name)] for index, slots in self._indexes]
        return min(filter(None, found), key=len, default=[])

    def _slots_of(self, names: Sequence[str | None]) -> Sequence[int | None]:
        if len(names) == len(self.people):
            return range(len(names))
        slots: list[int | None] = []
        after = -1
        for name in names:
            slots.append(next((slot for slot in self.fitting(name or "") if slot > after), None))
            if slots[-1] is None and name and not is_body(name):
                self.tell_not_found()
            after = after if slots[-1] is None else slots[-1]
        return slots

    @cached_property
    def _indexes(self) -> list[tuple[AuthorIndex, dict[int, int]]]:
        own = [each if each.family or not each.name else _in_parts(each.name) for each in self.paper.authors]
        lists = [own, *[list(map(inverted_author, self.short_names))] * (len(self.short_names) == len(own))]
        return [(AuthorIndex(authors), {id(each): slot for slot, each in enumerate(authors)}) for authors in lists]


def _in_parts(name: str) -> Author:
    return Author(name, *split_name(name))
