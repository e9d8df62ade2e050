"""`remove`, `restore` and `erase`, each in one transaction."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import polars as pl

from and_pipeline.engine.run import Listener
from and_pipeline.errors import InputError
from and_pipeline.registry.handle import Registry
from and_pipeline.registry.removing import erasing
from and_pipeline.registry.removing.person import Person
from and_pipeline.registry.removing.removals import named_papers, remove_papers, restore_papers
from and_pipeline.registry.removing.review_traces import erase_from_review
from and_pipeline.registry.removing.vacuum import is_swept
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.papers import read_papers
from and_pipeline.registry.storage.views import list_blocks
from and_pipeline.registry.updating.steps import Update
from and_pipeline.store.params.schema import Params

_WAY_BACK = "`and-pipeline restore` brings a paper back."


def remove(registry: Registry, papers: Sequence[str], made_by: str | None = None, note: str | None = None) -> list[str]:
    """Gives a line on each paper."""
    with _changing(registry, "a removal") as database:
        named = named_papers(database, papers)
        removed = remove_papers(database, named, made_by, note)
        already = named.filter(~named.is_in(removed.implode()))
        return [*_lines(database, "Removed", removed), *_lines(database, "Already removed", already), _WAY_BACK]


def restore(registry: Registry, papers: Sequence[str], params: Params, made_by: str | None = None) -> list[str]:
    with _changing(registry, "a restoring") as database:
        named, work = named_papers(database, papers), Update(registry, database, params, Listener())
        work.check(restore_papers(database, named, made_by))
        work.place()
        return [*_lines(database, "Restored", named), *work.told]


def describe(registry: Registry, profiles: Sequence[str]) -> tuple[str, list[str]]:
    """Who would be erased, and the other profiles of that name."""
    with registry.reading() as database, _naming(registry):
        person = Person.named(database, profiles)
        others = person.namesakes(database)
    papers = person.mentions["paper"].n_unique()
    return f"{', '.join(person.ids)} ({'; '.join(person.names)}), on {papers:,} papers", others


def erase(registry: Registry, profiles: Sequence[str]) -> None:
    with _changing(registry, "an erasure") as database:
        person = Person.named(database, profiles)
        fates = erasing.erase(database, registry.folder, person)
        # Before the commit: once that is made, nothing is left to know them by.
        names = dict(list_blocks(database).select("block", "name").iter_rows())
        blocks = {old: (new, names[new]) if new and new in names else None for old, new in fates.items()}
        erase_from_review(registry.folder, {*person.ids, *person.mentions["mention_id"]}, blocks)
    if not is_swept(registry.folder):
        cause = "erased, but a reader keeps the database's log from being cleared; the next command tries again"
        raise InputError(cause, registry.folder)


@contextmanager
def _changing(registry: Registry, purpose: str) -> Iterator[Database]:
    with registry.writing(purpose) as database, _naming(registry):
        yield database
    registry.export()


@contextmanager
def _naming(registry: Registry) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, error.file or registry.folder, error.place) from None


def _lines(database: Database, done: str, paper_ids: pl.Series) -> list[str]:
    titles = read_papers(database, paper_ids).select("paper_id", "title").iter_rows()
    return [f"{done} {paper_id}" + (f": {title}" if title else "") for paper_id, title in titles]
