"""The people who bear a name, or those of them who are at the institution that follows it."""

import re
from collections.abc import Iterator

import polars as pl

from and_pipeline.names.parsing.parse import parse_name
from and_pipeline.results.answer.interface import Answer
from and_pipeline.results.lookup.finding import Finding
from and_pipeline.results.lookup.institutions import SoughtInstitution
from and_pipeline.results.lookup.name_match import Fit, SoughtName, words_of
from and_pipeline.results.lookup.prefilter import holds_words, may_have_family
from and_pipeline.wording import counted

_SPELLING = ["name", "form"]
_RENAMED = dict.fromkeys(("profile_id", *_SPELLING), pl.String)
# So many spellings are looked up for each person that is wanted, where not all are.
_SPELLINGS_PER_PERSON = 5
_BETWEEN_WORDS = re.compile(r"[\s,;()@，]+")
_LONGEST_NAME = 5


class NameSearch:
    def __init__(self, answer: Answer, renamed: pl.DataFrame | None, first: int | None) -> None:
        """As `find` takes them."""
        self._answer, self._first = answer, first
        rows = [] if renamed is None else renamed.select("profile_id", "name").rows()
        self._renamed = pl.DataFrame([(*row, parse_name(row[1]).form) for row in rows], _RENAMED, orient="row")

    def add_to(self, found: Finding, text: str) -> None:
        whole, nobody = SoughtName(text), None
        for name, place in self._name_and_institution(text):
            sought, namesakes = SoughtName(name), Finding()
            is_family = not sought.name.parts[0].givens
            institution = SoughtInstitution(place, is_unfinished=bool(self._first) and not is_family)
            is_generation = len(institution.words) == 1 and whole.name.suffix and not sought.name.suffix
            if is_generation or not institution.words:
                break
            self._add_named(sought, namesakes, None)
            bearers = f"“{name}” fits {counted(len(namesakes.fits), 'person', 'people')}"
            if self._add_those_at(institution, namesakes, found):
                found.notes.append(f"{bearers}, {len(found.affiliations):,} of them at “{place}”.")
                # What follows a family name may as well be a given name, so those who have that are listed too.
                if is_family:
                    self._add_named(whole, found, self._first)
                return
            if not is_family and min(namesakes.fits.values(), default=Fit.PART) < Fit.FAMILY:
                nobody = f"{bearers}, but nobody at “{place}”."
        found.notes += [nobody] if nobody else []
        self._add_named(whole, found, self._first)

    def _name_and_institution(self, text: str) -> Iterator[tuple[str, str]]:
        """The ways to cut the text, the shortest name first. There are none if it is all somebody's name."""
        gaps = [gap for gap in _BETWEEN_WORDS.finditer(text) if 0 < gap.start() < gap.end() < len(text)]
        if not gaps or self._is_written(text):
            return
        cuts = [(text[: gap.start()], text[gap.end() :].strip("() ")) for gap in gaps[:_LONGEST_NAME]]
        # The bearers of a family name are many, and slow to read.
        if len(cuts) == 1 or not self._is_written(cuts[1][0]):
            yield cuts[0]
        yield from cuts[1:2]
        # Any word but an initial must be known, or Wei Wang Oxford would be a name, and at every university.
        yield from (cut for cut in cuts[2:] if re.search(r"\b\w\.?$", cut[0]) or self._is_written(cut[0]))

    def _is_written(self, text: str) -> bool:
        """Whether each of its words starts a word of one name."""
        words = words_of(text)
        names = [self._answer.spellings([], words), self._renamed] if words else []
        return any(len(some.filter(holds_words(words))) for some in names)

    def _add_those_at(self, institution: SoughtInstitution, namesakes: Finding, found: Finding) -> bool:
        """By any affiliation that they ever gave. Says whether there are any."""
        rows = pl.concat([self._answer.appearances("profile_id", list(namesakes.fits)), *namesakes.unplaced])
        fitting = [org for org in rows["org"].drop_nulls().unique() if institution.is_in(org)]
        rows = rows.filter(pl.col("org").is_in(pl.Series(fitting, dtype=pl.String).implode()))
        commonest = rows.drop_nulls("profile_id").group_by("profile_id").agg(pl.col("org").mode().min())
        found.affiliations = dict(commonest.iter_rows())
        for profile_id, fit in namesakes.fits.items():
            if profile_id in found.affiliations:
                found.fits.setdefault(profile_id, fit)
        found.keep_unplaced(rows)
        return bool(fitting)

    def _add_named(self, sought: SoughtName, found: Finding, first: int | None) -> None:
        if not sought.words:
            return
        spellings = self._answer.spellings(sought.keys, sought.words).sort(
            "mentions", *_SPELLING, descending=[True, False, False]
        )
        room = first * _SPELLINGS_PER_PERSON if first else len(spellings)
        related, renamed = (
            _fitting(sought, some) for some in (spellings.filter(may_have_family(sought)), self._renamed)
        )
        is_whole = pl.col("fit") < Fit.PART
        whole = related.filter(is_whole)
        self._add_bearers(sought, whole.head(room), renamed.filter(is_whole), found)
        found.is_cut_short = len(whole) > room
        if len(found.fits) <= first if first else not (found.fits or found.unplaced):
            holding = spellings.filter(holds_words(sought.words))
            holding = holding.join(whole, on=_SPELLING, how="anti", maintain_order="left")
            parts = pl.concat([related.filter(~is_whole), _fitting(sought, holding.head(room))])
            parts = parts.sort("fit", "mentions", descending=[False, True])
            self._add_bearers(sought, parts.head(room), renamed.filter(~is_whole), found)

    def _add_bearers(self, sought: SoughtName, spellings: pl.DataFrame, renamed: pl.DataFrame, found: Finding) -> None:
        if spellings.is_empty() and renamed.is_empty():
            return
        fits = spellings.select(*_SPELLING, "fit").unique()
        rows = self._answer.appearances("block", spellings["block"].unique().to_list()).join(fits, on=_SPELLING)
        found.keep_unplaced(rows.drop("fit"))
        rows = pl.concat(some.select("profile_id", "form", "fit") for some in (rows, renamed)).drop_nulls().unique()
        people = self._answer.appearances("profile_id", rows["profile_id"].unique().to_list())
        papers = pl.col("paper_id").drop_nulls().n_unique()
        people = people.group_by("profile_id").agg(forms=pl.col("form").unique(), papers=papers)
        rows = rows.join(people, on="profile_id").sort("fit", "papers", "profile_id", descending=[False, True, False])
        for profile_id, form, fit, forms in rows.select("profile_id", "form", "fit", "forms").iter_rows():
            is_in_doubt = fit in (Fit.SPELLING, Fit.INITIALS) and len(forms) > 1
            if profile_id not in found.fits and not (is_in_doubt and sought.is_belied(form, forms)):
                found.fits[profile_id] = Fit(fit)


def _fitting(sought: SoughtName, spellings: pl.DataFrame) -> pl.DataFrame:
    fits = pl.Series([sought.fit(*row) for row in spellings.select(_SPELLING).iter_rows()], dtype=pl.Int8)
    return spellings.with_columns(fit=fits).drop_nulls("fit").sort("fit", maintain_order=True)
