"""What people decided, as a table of labelled mentions that `train` and `retrain` read like any other."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

import polars as pl

from and_pipeline.registry.correcting.claims import corrected_mentions
from and_pipeline.registry.correcting.decided import decided
from and_pipeline.registry.correcting.log import read_log
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.mentions import read_mentions
from and_pipeline.registry.storage.papers import PAPER_FIELDS, read_authors, read_papers
from and_pipeline.resolver.candidates.name_keys import name_pieces
from and_pipeline.resolver.evidence.text.hash_index import in_alphabetical_order
from and_pipeline.resolver.models.bundle import builtin_name_words
from and_pipeline.resolver.names.commonness import count_words
from and_pipeline.resolver.names.nearness import Names
from and_pipeline.store.answer import EXCLUDED
from and_pipeline.store.schemas.corpus import MENTIONS, PAPERS
from and_pipeline.store.table import Table

LABELS = Table(
    "labels",
    1,
    {
        **{name: MENTIONS[name] for name in ("mention_id", "paper_id", "position", "name", "given", "family")},
        **dict.fromkeys(("affiliation", "email", "author_id"), pl.String),
        **{name: PAPERS[name] for name in PAPER_FIELDS},
    },
)
_SLOT = ["paper_id", "position"]
_COLUMNS = (*_SLOT, "number", "block", "form", "profile_id", "basis")


def write_labels(database: Database, path: Path, blocks: Sequence[str] | None) -> int:
    if blocks is None:
        labelled = _decided_labels(database)
        # A model must meet a mention among the other papers of its profile, as it does in the registry.
        papers = read_mentions(database, ["paper_id"], profile_id=labelled["profile_id"])["paper_id"]
    else:
        labelled = _clear(read_mentions(database, _COLUMNS, block=blocks).filter(pl.col("basis") != EXCLUDED))
        papers = labelled["paper_id"]
    rows = (
        read_authors(database, papers)
        .with_columns(pl.when("name_is_split").then(pl.col("given", "family")), affiliation="org")
        .join(labelled, on=_SLOT, how="left", maintain_order="left")
        .join(read_papers(database, papers), on="paper_id", maintain_order="left")
    )
    LABELS.write(path, rows.rename({"profile_id": "author_id"}))
    return len(labelled)


def _clear(mentions: pl.DataFrame) -> pl.DataFrame:
    """A task may list a paper under a name that none of its authors has, or one author under two."""
    return mentions.drop_nulls("position").unique(_SLOT, keep="none")


def _decided_labels(database: Database) -> pl.DataFrame:
    """Two labels say "two people". So of namesakes whom nobody has told apart, only the one best known is labelled."""
    corrected = corrected_mentions(database)
    rows = _clear(read_mentions(database, _COLUMNS, number=corrected["number"]))
    found = decided(read_log(database), corrected, set(rows["number"]))
    rows = rows.join(
        pl.DataFrame(list(found.person.items()), {"number": pl.Int64, "person": pl.Int64}, orient="row"), "number"
    )
    known, partners = Counter(rows["person"]), Counter(person for pair in found.apart for person in pair)
    rivals, kept = _rivals(rows), set[int]()
    for person in sorted(known + partners, key=lambda each: (-known[each] - partners[each], each)):
        says_something = known[person] > 1 or partners[person]
        if says_something and all(frozenset((person, rival)) in found.apart for rival in rivals[person] & kept):
            kept.add(person)
    paired = {person for pair in found.apart if pair <= kept for person in pair}
    return rows.filter(pl.col("person").is_in([each for each in kept if known[each] > 1 or each in paired]))


def _rivals(rows: pl.DataFrame) -> defaultdict[int, set[int]]:
    """For each person, those who are in their block or profile, or have a name that is near theirs."""
    rivals = defaultdict[int, set[int]](set)
    if rows.is_empty():
        return rivals
    forms, numbers = in_alphabetical_order(rows["form"])
    names = Names.of(forms, builtin_name_words(), count_words(forms))
    pieces = name_pieces(names, names.table)
    near = pieces.join(pieces, on="key").select("name", "name_right").unique()
    near = near.filter(~names.differ(*(near[side].cast(pl.Int64).to_numpy() for side in near.columns)))
    held = rows.select("person", "block", "profile_id", name=pl.Series(numbers, dtype=pl.UInt32)).unique()
    by_name = held.join(near, on="name").join(held, left_on="name_right", right_on="name", suffix="_other")
    for pairs in (by_name, *(held.join(held, on=column, suffix="_other") for column in ("block", "profile_id"))):
        for person, other in pairs.select("person", "person_other").unique().iter_rows():
            rivals[person].add(other)
    return rivals
