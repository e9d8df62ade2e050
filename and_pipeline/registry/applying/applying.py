"""Make the corrections that files ask for: all of them, or none."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from and_pipeline.errors import InputError
from and_pipeline.registry.applying.answered import Author, authors_of
from and_pipeline.registry.applying.files import Asked, read_files
from and_pipeline.registry.applying.verdicts import Verdicts, verdicts_of
from and_pipeline.registry.correcting.claims import bars, corrected_mentions
from and_pipeline.registry.correcting.corrections import Batch
from and_pipeline.registry.correcting.log import SHEET_NOTE, Correction, Entry, Origin, read_entry
from and_pipeline.registry.correcting.moves import contradiction, mentions_with
from and_pipeline.registry.handle import Registry
from and_pipeline.store.answer import CORRECTION
from and_pipeline.wording import counted

_CONFIRMED_BY = """
SELECT max(correction) FROM corrected JOIN corrections ON number = correction
WHERE mention = ? AND moved AND action IN ('assign', 'create') AND undone_at IS NULL
"""


def apply_files(
    registry: Registry, paths: Sequence[Path], made_by: str | None, code_page: str | None
) -> tuple[list[Entry], list[str]]:
    """Gives the corrections that were made, and what else there is to tell."""
    asked = read_files(paths, made_by, code_page)
    with registry.writing("a correction") as database:
        batch = Batch(database, registry.folder, is_one=len(asked.corrections) == 1 and not asked.sheets)
        for correction in asked.corrections:
            batch.make(correction)
        remarks = _Answering(batch, made_by).apply(verdicts_of(batch, asked.sheets)) if asked.sheets else []
    return [entry for entry, _ in batch.made], [*remarks, *_left_aside(asked)]


def _left_aside(asked: Asked) -> list[str]:
    remarks = []
    if count := len(asked.unanswered):
        others = f" and {counted(count - 1, 'other sheet')}" * (count > 1)
        remarks.append(f"There are no answers in {asked.unanswered[0]}{others}.")
    if asked.skipped:
        remarks.append(f"Skipped, as neither sheets nor lists of actions: {', '.join(asked.skipped)}.")
    return remarks + ["Nothing has changed."] * (not asked.corrections and not asked.sheets)


@dataclass
class _Answering:
    batch: Batch
    made_by: str | None

    def apply(self, people: list[Verdicts]) -> list[str]:
        database, before = self.batch.database, len(self.batch.made)
        count = sum(len(own.yes) + len(own.no) for own in people if own.profile_id or own.yes)
        rejected = set(bars(corrected_mentions(database).filter(action="reject")).iter_rows())
        for own in people:
            self._leave_what_is_new(own, rejected)
        # A yes to a paper that is in the profile says who the person is. Without one, those of its papers say so that
        # are left after the noes.
        first = {
            own.origin for own in people if not own.profile_id or own.profile_id in {a.profile_id for a in own.yes}
        }
        for own in people:
            if own.origin in first:
                self._say_yes(own)
        for own in people:
            if own.no and own.profile_id:
                self._make("reject", own.no, own.profile_id)
        for own in people:
            if own.origin not in first:
                self._say_yes(own)

        cause = "has no profile and says yes to no paper, so there is nothing to keep the others out of"
        remarks = [f"{own.origin[0]}: {own.person} {cause}." for own in people if not own.profile_id]
        if len(self.batch.made) > before:
            advice = "`and-pipeline update --recluster` lets the model draw on them, and place the papers that left"
            return [*remarks, f"Applied {counted(count, 'answer')}. {advice}."]
        return [*remarks, *["All these answers were applied before."] * bool(count), "Nothing has changed."]

    def _leave_what_is_new(self, own: Verdicts, rejected: set[tuple[int, str]]) -> None:
        """Also refuses what goes against an earlier yes."""
        database = self.batch.database
        for author, origin in list(own.yes.items()):
            # Nobody is two authors of one paper.
            for other in authors_of(database, author.paper):
                if other.profile_id == own.profile_id and other.mention_id != author.mention_id:
                    own.no.setdefault(other, origin)
        said = [author.number for author in (*own.yes, *own.no)]
        confirmed = {each.number for each in mentions_with(database, "number", said) if each.basis == CORRECTION}
        for answers, is_yes in ((own.yes, True), (own.no, False)):
            for author, origin in list(answers.items()):
                is_inside = author.profile_id == own.profile_id
                if author.number in confirmed and is_inside != is_yes:
                    self._refuse_if_said_yes(author, origin)
                if (
                    (author.number in confirmed and is_inside)
                    if is_yes
                    else (author.number, own.profile_id) in rejected
                ):
                    del answers[author]

    def _refuse_if_said_yes(self, author: Author, origin: Origin) -> None:
        """The registry itself would let it pass where this mention is all that the correction holds."""
        database = self.batch.database
        if number := database.execute(_CONFIRMED_BY, (author.number,)).fetchone()[0]:
            raise self.batch.refusal(contradiction(f"this contradicts {read_entry(database, number)}", number), origin)

    def _say_yes(self, own: Verdicts) -> None:
        if own.yes and own.profile_id:
            self._make("assign", own.yes, own.profile_id)
        elif own.yes:
            if "?" in own.person:
                cause = f"the name {own.person!r} has lost letters; type it again, and save the sheet as CSV UTF-8"
                raise self.batch.refusal(InputError(cause), own.origin)
            own.profile_id = self._make("create", own.yes).result or ""
            said = None, SHEET_NOTE, self.made_by, own.origin
            self.batch.make(Correction("rename", (), [own.profile_id], *said, own.person))

    def _make(self, action: str, answers: dict[Author, Origin], *profiles: str) -> Entry:
        first, origin = next(iter(answers.items()))
        mentions = [author.mention_id for author in answers]
        correction = Correction(
            action, mentions, profiles, first.block, SHEET_NOTE, self.made_by, origin, is_answer=True
        )
        return self.batch.make(correction, {author.number: origin for author, origin in answers.items()})
