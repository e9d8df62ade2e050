"""What each person has said of which mention, with every row looked up and none against another."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from and_pipeline.errors import InputError
from and_pipeline.registry.applying.answered import Answered, Author
from and_pipeline.registry.applying.sheet_rows import Sheet
from and_pipeline.registry.applying.whose import Owners
from and_pipeline.registry.correcting.corrections import Batch, seen_from
from and_pipeline.registry.correcting.log import Origin
from and_pipeline.registry.correcting.moves import mentions_with
from and_pipeline.registry.storage.database import Database
from and_pipeline.store.answer import CORRECTION


@dataclass
class Verdicts:
    origin: Origin
    profile_id: str | None
    """None for somebody who has no profile yet."""
    person: str
    yes: dict[Author, Origin] = field(default_factory=dict)
    no: dict[Author, Origin] = field(default_factory=dict)


def verdicts_of(batch: Batch, sheets: Sequence[Sheet]) -> list[Verdicts]:
    """One for each person, who may have several sheets."""
    database, people = batch.database, dict[str | Origin, Verdicts]()
    owners, answered = Owners(database), Answered(database, [each for sheet in sheets for each in sheet.answers])
    for sheet in sheets:
        with _refused_at(batch, sheet.origin):
            profile = owners.profile_of(sheet)
        names = owners.names_of(profile) if profile else []
        own = Verdicts(sheet.origin, profile, sheet.person or names[0])
        for answer in sheet.answers:
            with _refused_at(batch, answer.origin):
                author = answered.mention(answer, own.person, names)
            (own.yes if answer.is_yes else own.no).setdefault(author, answer.origin)
        if profile and not _is_theirs(database, own):
            own.profile_id = None
        own.profile_id = own.profile_id or _made_earlier(database, owners, own)
        if (first := people.setdefault(own.profile_id or own.origin, own)) is not own:
            first.yes, first.no = first.yes | own.yes, first.no | own.no
    _refuse_contradictions(batch, list(people.values()))
    return list(people.values())


@contextmanager
def _refused_at(batch: Batch, origin: Origin) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise batch.refusal(error, origin) from None


def _is_theirs(database: Database, own: Verdicts) -> bool:
    """A profile that is not on the staff list is its papers. Whoever disowns them all is somebody else."""
    disowned = {author.number for author in own.no}
    members = mentions_with(database, "profile_id", [own.profile_id])
    return any(each.is_seen and each.number not in disowned for each in members)


def _made_earlier(database: Database, owners: Owners, own: Verdicts) -> str | None:
    """The profile that this sheet made when it was applied before."""
    confirmed = mentions_with(database, "number", [author.number for author in own.yes])
    homes = sorted({each.profile_id for each in confirmed if each.basis == CORRECTION})
    return next((home for home in homes if owners.was_named(home, own.person)), None)


def _refuse_contradictions(batch: Batch, people: list[Verdicts]) -> None:
    def refusal(cause: str, here: Origin, there: Origin) -> InputError:
        return batch.refusal(InputError(f"{cause} on {seen_from(here, there)}"), here)

    claimed: dict[Author, Origin] = {}
    for own in people:
        papers: dict[int, Origin] = {}
        for author, origin in own.yes.items():
            if author in own.no:
                raise refusal(f"{author.mention_id} is answered yes here, and no", origin, own.no[author])
            if author in claimed:
                raise refusal(
                    f"{author.mention_id} is answered yes here, and for another person", origin, claimed[author]
                )
            if author.paper in papers:
                cause = "nobody is two authors of one paper, but it is answered yes here, and for another author"
                raise refusal(cause, origin, papers[author.paper])
            claimed[author] = papers[author.paper] = origin
