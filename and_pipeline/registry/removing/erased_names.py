"""Know an erased person's name or ids in a citation key, a path or a message, by their marks alone.

The marks are stored, so how they are made must never change.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import accumulate, combinations

from anyascii import anyascii

from and_pipeline.names.parsing.words import PARTICLES
from and_pipeline.registry.importing.erased_authors import is_word_on_paper
from and_pipeline.registry.storage.marks import AUTHOR_ID, EMAIL, FAMILY, ORCID, PROFILE, START, WORD, Marks

# Keys cut a name to three letters or more. Five in a row tell it wherever they stand.
_STARTS = (3, 4, 5)
# Shorter ids are row numbers as often as not, and shorter names lie inside many words.
_SHORTEST_ID, _UNMISTAKABLE = 6, 7
_LONGEST = 64
_YEAR = re.compile(r"(?:19|20)\d\d")
_RANDOM = re.compile(r"[A-Za-z]\d[A-Za-z]")


def mark_names(marks: Marks, names: Iterable[str], family_keys: Iterable[str]) -> None:
    # Some programs drop the letters that they cannot spell.
    ways = (way for name in names for way in (name, re.sub("['’-]", "", name), re.sub(r"[^\x00-\x7f]", "", name)))
    words = {word for way in ways for word in words_of(way)}
    families = {"".join(run for run, _ in _runs(key)) for key in family_keys}
    marks.add(WORD, words)
    marks.add(START, (word[:length] for word in words | families for length in _STARTS))
    marks.add(FAMILY, families | {word for word in words - PARTICLES if any(word in each for each in families)})


def words_of(text: str) -> set[str]:
    """Without case or accents. McDonald is also Mc and Donald."""
    return {word for run, cuts in _runs(text) for word in _between(run, cuts) if len(word) > 1}


class Telltales:
    def __init__(self, marks: Marks, papers: Collection[str] = ()) -> None:
        """0.1.0 marked a name only together with a paper, so these `papers`, from `marked_as`, are tried too."""
        self._marks, self._papers, self._on_papers = marks, papers, dict[str, bool]()

    def in_key(self, key: str, before: set[str], others: set[str], title: set[str]) -> bool:
        """Unless the letters are a part of a word of the paper's `title`, or of the names of its `others`.

        A name that they shared with one who stood `before` them is that one's, since keys go by the first author.
        """
        for number, (run, cuts) in enumerate(_runs(key)):
            known = [
                (at, at + len(word), word)
                for word in others | {each for each in title if len(each) > 2}
                for at in range(len(run))
                if run.startswith(word, at)
            ]
            harmless = [
                (start, end)
                for start, end, word in known
                if word in before or not self._is(WORD, word) or (word not in others and number + start > 0)
            ]
            cuts |= {cut for start, end, _ in known for cut in (start, end)}
            for start, end, kind in _spans(run, cuts, key):
                piece = run[start:end]
                is_harmless = any(first <= start and end <= last for first, last in harmless)
                if not is_harmless and not any(word.startswith(piece) for word in before) and self._is(kind, piece):
                    return True
        return self._holds_an_id(key)

    def in_path(self, path: str, name: str = "") -> bool:
        """Their family name in the file's `name` or its folder's, and more of their name or an id anywhere."""
        near = "/".join([*re.split(r"[/\\]", path)[-2:], name])
        if any(self._is(FAMILY, piece) for piece in _pieces(near)) or self._holds_an_id(path):
            return True
        theirs = {word for word in words_of(path) if self._marks.hold(WORD, word)}
        return len(theirs) > 1 and any(self._marks.hold(FAMILY, word) for word in theirs)

    def in_text(self, text: str) -> bool:
        return any(self._is(WORD, piece) for piece in _pieces(text)) or self._holds_an_id(text)

    def _is(self, kind: str, piece: str) -> bool:
        if piece not in self._on_papers:
            self._on_papers[piece] = any(is_word_on_paper(self._marks, piece, paper) for paper in self._papers)
        return self._on_papers[piece] or self._marks.hold(kind, piece)

    def _holds_an_id(self, text: str) -> bool:
        tokens = list(re.finditer(r"[^\W_]+", text))
        spans = ((first.start(), last.end()) for at, first in enumerate(tokens) for last in tokens[at:])
        pieces = (text[start:end] for start, end in spans if _SHORTEST_ID <= end - start <= _LONGEST)
        return any(
            self._marks.hold(EMAIL, piece.lower())
            or any(self._marks.hold(kind, piece) for kind in (ORCID, PROFILE, AUTHOR_ID))
            for piece in pieces
        )


def _runs(text: str) -> Iterator[tuple[str, set[int]]]:
    """Each run of letters, with the places where it may be cut into words. Mueller, Müller and Muller are one."""
    for run in re.findall("[A-Za-z]+", anyascii(text)):
        words = re.findall("[A-Z]?[a-z]+|[A-Z]+(?![a-z])", run[:_LONGEST])
        plain = [re.sub("(?<=[aou])e|(?<=a)a", "", word.lower()) for word in words]
        yield "".join(plain), set(accumulate(map(len, plain), initial=0))


def _between(run: str, cuts: set[int]) -> list[str]:
    return [run[start:end] for start, end in combinations(sorted(cuts), 2)]


def _spans(run: str, cuts: set[int], key: str) -> Iterator[tuple[int, int, str]]:
    """Where in a key a name may stand, with the kind of mark that would tell it."""
    longest = _STARTS[-1]
    yield from ((start, start + longest, START) for start in range(len(run) - longest + 1))
    beside_an_initial = [(1, len(run)), (0, len(run) - 1)] if _YEAR.search(key) else []
    for start, end in (*combinations(sorted(cuts), 2), *beside_an_initial):
        if end - start > 3 or (end - start > 1 and not _RANDOM.search(key)):
            yield start, end, START if end - start < longest else WORD


def _pieces(text: str) -> set[str]:
    """Its words, also with an initial cut off, and all long runs of letters."""
    words = words_of(text)
    inside = {word[a:b] for word in words for a, b in combinations(range(len(word) + 1), 2) if b - a >= _UNMISTAKABLE}
    return words | inside | {piece for word in words if len(word) > 5 for piece in (word[1:], word[:-1])}
