"""Parse every author's name, and screen their identifiers against all other uses of them."""

from functools import partial
from operator import itemgetter

import polars as pl

from and_pipeline.engine.run import PREDICT
from and_pipeline.names.matching.name_changes import USES
from and_pipeline.names.orcid import check_on_papers
from and_pipeline.resolver.blocking import identifiers
from and_pipeline.resolver.blocking.steps.corpus import SlicedCorpus
from and_pipeline.resolver.blocking.targets import with_parsed_names, with_years
from and_pipeline.store.schemas.blocking import AUTHORS, CHECKED_AUTHORS, FORM_TIES
from and_pipeline.store.schemas.run import IGNORED_ORCIDS, MENTIONS
from and_pipeline.store.table import Table

_USES = Table("identifier_uses", 1, {"kind": pl.String, **USES, "slice": pl.UInt32})
_STRAYS = Table("stray_identifiers", 1, identifiers.KEYS)


def prepare_authors(corpus: SlicedCorpus) -> None:
    """Leaves each slice's AUTHORS and IGNORED_ORCIDS, and FORM_TIES."""
    corpus.parts.each("parse", partial(parse_slice, corpus))
    corpus.parts.each("screen", partial(_screen_identifiers, corpus))
    corpus.parts.each("trust", partial(_drop_strays, corpus))
    corpus.parts.release(CHECKED_AUTHORS, _USES)


def parse_slice(corpus: SlicedCorpus, number: int) -> None:
    parts = corpus.parts
    # A label must not be contradicted by an ORCID, nor be learned from one.
    use_orcid = corpus.params.evidence.orcid and corpus.name == PREDICT
    authors = check_on_papers(with_parsed_names(_read_authors(corpus, number), use_orcid, parts.sharing))
    authors = authors.with_columns(author_id=None if corpus.is_listed else corpus.author_ids(number))
    parts.put(CHECKED_AUTHORS, number, authors)
    uses = identifiers.identifier_uses(authors, is_whole_corpus=parts.count == 1)
    uses = pl.concat([uses, identifiers.identifiers_in(authors, "author_id")], how="diagonal")
    parts.scatter(_USES, number, uses.with_columns(slice=number), parts.by_hash("id"))


def _read_authors(corpus: SlicedCorpus, number: int) -> pl.DataFrame:
    """`org` and `year` serve only to judge ORCIDs and e-mail addresses."""
    authors = corpus.mentions(number, [column for column in MENTIONS.columns if column != "org"])
    if not authors["orcid"].count() and not authors["email"].count():
        return authors
    return with_years(authors.hstack(corpus.mentions(number, ["org"])), corpus.papers(number, ["year"]))


def _screen_identifiers(corpus: SlicedCorpus, number: int) -> None:
    """Each identifier is judged by one task, which has all its uses."""
    uses, keys = corpus.parts.gather(_USES, number), list(identifiers.KEYS)
    strays = identifiers.stray_identifiers(uses)
    corpus.parts.put(FORM_TIES, number, identifiers.tied_forms(uses.select(keys).join(strays, on=keys, how="anti")))
    met = uses.join(strays, on=keys).select(*keys, "slice").unique()
    corpus.parts.scatter(_STRAYS, number, met, itemgetter("slice"))


def _drop_strays(corpus: SlicedCorpus, number: int) -> None:
    parts = corpus.parts
    screened = identifiers.without_strays(parts.get(CHECKED_AUTHORS, number), parts.gather(_STRAYS, number))
    parts.put(IGNORED_ORCIDS, number, identifiers.ignored_orcids(screened))
    parts.put(AUTHORS, number, identifiers.trusted(screened))
