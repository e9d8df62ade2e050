"""What two authors of one paper show about names that fit each other: Jr. beside his father, M. beside Maren.

A bar has two sides, and no mention on one is the same person as a mention on the other.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import permutations, product
from typing import NamedTuple

import numpy as np
import polars as pl

from and_pipeline.names.matching.compare import compatible
from and_pipeline.names.name import from_form
from and_pipeline.resolver.evidence.arrays import Ints

_GIVEN, _INITIALS, _SUFFIX = range(3)
# Where no more of a spelling's papers have the other beside it, the source may have listed one author twice.
_NOW_AND_THEN, _NOW_AND_THEN_WITH_SUFFIX = 0.2, 0.1
_Details = dict[int, str]
_Pair = tuple[str, str]
_Bar = tuple[set[int], set[int]]


class Sides(NamedTuple):
    """A row for each mention and side that it is on. Sides 0 and 1 are those of the first bar, and so on."""

    mention: Ints
    side: Ints


def sides_of_namesakes(block: Ints, paper: Ints, name: Ints, forms: pl.Series) -> Sides:
    """For mentions whose `name` is a place in `forms`."""
    short = forms.str.extract(r"^[^,]*,.?", 0).rank("dense").gather(name)
    rows = pl.DataFrame({"block": block, "short": short, "paper": paper, "name": name}).with_row_index()
    on_paper = "block", "short", "paper"
    beside = rows.filter(pl.struct(on_paper).is_duplicated())
    beside = beside.filter(pl.col("name").min().over(on_paper) < pl.col("name").max().over(on_paper))
    rows = rows.join(beside, on=["block", "short"], how="semi", maintain_order="left")
    rows = rows.with_columns(
        form=forms.gather(rows["name"]), is_beside=pl.col("index").is_in(beside["index"].implode())
    )
    shorts = rows.group_by("block", "short", maintain_order=True).agg("index", "paper", "form", "is_beside")
    bars = (bar for columns in shorts.drop("block", "short").iter_rows() for bar in _Namesakes(*columns).bars())
    sides = [(mention, side) for side, held in enumerate(each for bar in bars for each in bar) for mention in held]
    return Sides(*np.array(sides, np.int64).reshape(-1, 2).T)


class _Namesakes:
    """The mentions of one family name and first initial."""

    def __init__(self, mentions: list[int], papers: list[int], forms: list[str], is_beside: list[bool]) -> None:
        self._written: defaultdict[str, set[int]] = defaultdict(set)
        bylines = defaultdict(list)
        for mention, paper, form, beside in zip(mentions, papers, forms, is_beside, strict=True):
            self._written[form].add(mention)
            if beside:
                bylines[paper].append((mention, form))
        self._details = {form: _details(form) for form in sorted(self._written)}
        self._givens = {form: details[_GIVEN] for form, details in self._details.items() if _GIVEN in details}
        # The mentions of the first form that have the second on their paper.
        self._beside: defaultdict[_Pair, set[int]] = defaultdict(set)
        for byline in bylines.values():
            for (mention, form), (_, other) in permutations(byline, 2):
                self._beside[form, other].add(mention)

    def bars(self) -> list[_Bar]:
        bars = {pair: bar for pair in sorted(self._beside) if (bar := self._bar(*pair))}
        together, added = set(self._beside), []
        # A mention that can be only one of the fuller names stands where that name does.
        for mentions, others, left in self._by_elimination(bars):
            together |= set(product(others, left))
            held = self._mentions(left)
            added += [(theirs, mentions) for _, theirs in bars.values() if held & theirs]
        for theirs, mentions in added:
            theirs |= mentions
        return [*bars.values(), *self._by_middle_initials(together)]

    def _bar(self, form: str, other: str) -> _Bar | None:
        """Against the names that have what tells `other` from `form`."""
        own, theirs = self._details[form], self._details[other]
        # M. K. beside Maren does not show that Maren has no K.
        ignored = {_INITIALS} if _GIVEN in own and _GIVEN not in theirs else set()
        telling = {kind: theirs[kind] for kind in theirs.keys() - own.keys() - ignored}
        if not telling or not _fit(form, other):
            return None
        like_other = [each for each in self._having(telling) if _fit(each, other)]
        mentions = self._beside[form, other]
        if self._is_a_habit(form, other, telling):
            plain = [each for each, held in self._details.items() if not held.keys() & telling.keys()]
            mentions = self._mentions(
                each for each in plain if self._details[each].get(_GIVEN) == own.get(_GIVEN) and _fit(each, form)
            )
        return set(mentions), self._mentions(like_other)

    def _is_a_habit(self, form: str, other: str, telling: _Details) -> bool:
        """Whether the two spellings are two people's on every paper. Anybody may be cut to an initial."""
        if _GIVEN in telling:
            return False
        together = len(self._beside[form, other])
        share = together / min(len(self._written[form]), len(self._written[other]))
        if _SUFFIX not in telling:
            return together > 1 and share > _NOW_AND_THEN
        # Beside Sr. the bare name is the son's, and beside Jr. the father's.
        suffixes = {self._details[each].get(_SUFFIX) for one, each in self._beside if one == form} - {None}
        takes_turns = "sr" in suffixes and len(suffixes) > 1
        return not takes_turns and (together > 1 or share > _NOW_AND_THEN_WITH_SUFFIX)

    def _by_elimination(self, bars: dict[_Pair, _Bar]) -> Iterator[tuple[set[int], list[str], list[str]]]:
        """Some mentions, the forms that they are barred from, and the forms of the one name that is left to them."""
        barred: defaultdict[int, list[_Pair]] = defaultdict(list)
        for pair, (ours, _) in bars.items():
            for mention in ours:
                barred[mention].append(pair)
        alike = defaultdict(set)
        for form, mentions in self._written.items():
            for mention in mentions & barred.keys():
                alike[form, tuple(barred[mention])].add(mention)
        for (form, pairs), mentions in alike.items():
            if left := self._only_name_left(form, [bars[pair][1] for pair in pairs]):
                yield mentions, [other for _, other in pairs], left

    def _only_name_left(self, form: str, ruled_out: list[set[int]]) -> list[str]:
        """The fuller forms that `form` may still stand for, if those fit each other."""
        left: list[str] = []
        for each in self._givens or self._details:
            is_fuller = self._details[each].keys() > self._details[form].keys()
            if is_fuller and not any(self._written[each] <= side for side in ruled_out) and _fit(each, form):
                if not all(_fit(each, other) for other in left):
                    return []
                left.append(each)
        return left

    def _by_middle_initials(self, together: set[_Pair]) -> Iterator[_Bar]:
        """Of Maren K. and Martin, who write together, M. K. is the one who is known to have a K."""
        named = self._givens
        for form, details in self._details.items():
            if not named or details.keys() != {_INITIALS}:
                continue
            owners = {named[each] for each in self._having(details) if each in named}
            rivals = {named[b] for a, b in together if named.get(a) in owners and b in named} - owners
            others = [each for each in named if named[each] in rivals and _fit(each, form)]
            if others and not any(_fit(each, a) for each in others for a in named if named[a] in owners):
                yield self._written[form], self._mentions(others)

    def _having(self, some: _Details) -> Iterator[str]:
        return (form for form, details in self._details.items() if details.items() & some.items())

    def _mentions(self, forms: Iterable[str]) -> set[int]:
        return {mention for form in forms for mention in self._written[form]}


def _details(form: str) -> _Details:
    """What a name says beyond its family name and first initial."""
    name = from_form(form)
    said = {_GIVEN: name.given, _INITIALS: name.initials}
    return {kind: text for kind, text in said.items() if len(text) > 1} | (
        {_SUFFIX: name.suffix} if name.suffix else {}
    )


def _fit(form: str, other: str) -> bool:
    return compatible(from_form(form), from_form(other))
