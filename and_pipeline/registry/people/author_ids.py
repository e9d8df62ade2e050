"""Put mentions into the profiles that the input's author ids name. Each source's ids are a system of their own."""

from collections import Counter
from collections.abc import Iterable

import polars as pl

from and_pipeline.registry.importing.same_authors import same_authors
from and_pipeline.registry.people.external_ids import ExternalIds, fullest_names, names_fit, read_external_ids
from and_pipeline.registry.storage.batches import batches
from and_pipeline.registry.storage.database import AMONG, Database, frame, listed, overwrite
from and_pipeline.registry.storage.marks import PROFILE, Marks
from and_pipeline.registry.storage.mentions import read_mentions, read_rows
from and_pipeline.registry.storage.papers import read_authors, read_bylines
from and_pipeline.registry.storage.profile_ids import current_ids, follow_mentions, reserve
from and_pipeline.registry.storage.schema import OWN_SYSTEM
from and_pipeline.store.answer import MODEL, SOURCE, STAFF

# Only Web of Science puts author ids into BibTeX.
_SYSTEMS = {"bibtex": "wos"}
_TEXT = pl.String
_STAYING = "known mentions stay in other profiles than their author ids say; `correct` can move them"
_STRANGERS = "mentions have the author id of a wholly different name, and were placed without it"
DSPACE = "dspace"
"""Its authority keys name no person, and are not read. Earlier releases took them for ids."""


def by_precedence(sizes: Counter[str]) -> list[str]:
    """Where a person has several ids, the library's own stays in use, and else that of the largest system."""
    return sorted(sizes, key=lambda system: (system != OWN_SYSTEM, -sizes[system], system))


def take_author_ids(
    database: Database, loads: Iterable[tuple[pl.DataFrame, pl.DataFrame]], world: pl.DataFrame
) -> tuple[list[str], list[str]]:
    """For loads of records, with their `source` and `stored_id`, and of their authors. No known mention moves.

    Gives the profiles that were made, and warnings.
    """
    ids = pl.concat(_of_mentions(database, records, signers, world) for records, signers in loads)
    ids = ids.unique(["mention_id", "system"], keep="last", maintain_order=True)
    ids = ids.unique(["paper_id", "system", "author_id"], keep="first").drop("paper_id")
    external_ids, fresh, differing, strangers = read_external_ids(database), [], [], []
    systems = by_precedence(Counter(ids["system"]))
    for system, given in ((each, some) for each in systems for some in batches(ids.filter(system=each), "author_id")):
        columns = ("number", "mention_id", "form", "orcid", "profile_id", "basis")
        rows = (
            read_mentions(database, columns, mention_id=given["mention_id"]).join(given, on="mention_id").sort("number")
        )
        homes = _known_homes(database, system, rows, world)
        if system == OWN_SYSTEM:
            strangers.append(_strangers(database, rows, homes, world))
            rows = rows.filter(~pl.col("mention_id").is_in(strangers[-1].implode()))
        fresh += _found_homes(
            database, system, rows.filter(~pl.col("author_id").is_in(list(homes))), homes, external_ids
        )
        for home in homes.values():
            external_ids[home].add(system)
        rows = rows.with_columns(home=pl.col("author_id").replace_strict(homes, default=None, return_dtype=_TEXT))
        agrees = (pl.col("profile_id") == pl.col("home")) & pl.col("basis").is_in([MODEL, STAFF])
        placed = rows.filter(pl.col("profile_id").is_null() | agrees).drop_nulls("home")
        overwrite(
            database, "mentions", placed.select("number", profile_id="home", confidence=1.0, basis=pl.lit(SOURCE))
        )
        differing.append(
            rows.drop_nulls("profile_id").filter(pl.col("home").ne_missing(pl.col("profile_id")))["mention_id"]
        )
    warnings = []
    for cause, parts in ((_STAYING, differing), (_STRANGERS, strangers)):
        if len(found := pl.concat([ids["mention_id"].clear(), *parts]).unique().sort()):
            warnings.append(f"{len(found):,} {cause}. One is {found[0]}")
    return fresh, warnings


def release_authority_keys(database: Database) -> None:
    """Leave to the model the mentions that DSpace's keys have fixed."""
    keys = [key for (key,) in database.execute("SELECT author_id FROM author_ids WHERE system = ?", (DSPACE,))]
    if not keys:
        return
    held_by_keys = [profile_id for profile_id, systems in read_external_ids(database).items() if systems == {DSPACE}]
    keyed = read_authors(database).filter(pl.col("source_author_id").is_in(keys))["mention_id"]
    database.execute(
        f"UPDATE mentions SET basis = ? WHERE basis = ? AND (profile_id {AMONG} OR mention_id {AMONG})",
        (MODEL, SOURCE, listed(held_by_keys), listed(keyed)),
    )
    database.execute("DELETE FROM author_ids WHERE system = ?", (DSPACE,))


def _strangers(database: Database, rows: pl.DataFrame, homes: dict[str, str], world: pl.DataFrame) -> pl.Series:
    """Two tables may each number their authors from 1. A catalogue's id is trusted, whatever it makes of the name."""
    new = rows.filter(pl.col("profile_id").is_null(), pl.col("author_id").is_in(list(homes)))
    new = new.with_columns(profile_id=pl.col("author_id").replace(homes))
    held = fullest_names(read_rows(database, ("profile_id", "form", "orcid"), profile_id=new["profile_id"]).unique())
    pairs = new.join(held, on="profile_id")
    fits = pl.lit(names_fit(pairs, world)) | (pl.col("orcid") == pl.col("orcid_right")).fill_null(False)
    return pairs.with_columns(fits=fits).filter(~pl.col("fits").any().over("number"))["mention_id"].unique().sort()


def _of_mentions(database: Database, records: pl.DataFrame, signers: pl.DataFrame, world: pl.DataFrame) -> pl.DataFrame:
    """`paper_id`, `mention_id`, `system`, `author_id`. A paper keeps one id per author, so they come from records."""
    records = records.join(signers, on="record", how="semi").drop_nulls("stored_id")
    known = read_bylines(database, records["stored_id"])
    known = known.join(records.select("record", paper_id="stored_id"), on="paper_id", maintain_order="left")
    sent = signers.join(
        records.select("record", system=pl.col("source").replace(_SYSTEMS)), on="record", maintain_order="left"
    )
    pairs = same_authors(known.with_columns(is_current=True), sent, "record", world).sort("sent")
    ids = sent.select("system", author_id="source_author_id")[pairs["sent"]]
    return known.select("paper_id", "mention_id")[pairs["known"]].hstack(ids).drop_nulls()


def _known_homes(database: Database, system: str, rows: pl.DataFrame, world: pl.DataFrame) -> dict[str, str]:
    """The ids that the system has brought before, and those that are the id of a profile of the same name."""
    current, asked = current_ids(database), listed(rows["author_id"].unique())
    query = f"SELECT author_id, profile_id FROM author_ids WHERE system = ? AND author_id {AMONG}"
    homes = {author_id: current.get(home, home) for author_id, home in database.execute(query, (system, asked))}
    taken = frame(database, {"author_id": _TEXT}, f"SELECT profile_id FROM profiles WHERE profile_id {AMONG}", asked)
    taken = taken.filter(~pl.col("author_id").is_in(list(homes))).with_columns(
        profile_id=pl.col("author_id").replace(current)
    )
    held = (
        read_rows(database, ("profile_id", "form"), profile_id=taken["profile_id"])
        .unique()
        .join(taken, on="profile_id")
    )
    pairs = held.join(rows.select("author_id", "form").unique(), on="author_id")
    for author_id, home in (
        pairs.filter(names_fit(pairs, world)).select("author_id", "profile_id").unique().sort("author_id").iter_rows()
    ):
        database.execute("INSERT INTO author_ids VALUES (?, ?, ?)", (system, author_id, author_id))
        homes[author_id] = home
    return homes


def _found_homes(
    database: Database, system: str, rows: pl.DataFrame, homes: dict[str, str], external_ids: ExternalIds
) -> list[str]:
    """Add `homes` for ids that are new: another system's profile where they share a mention, else a profile each."""
    fresh, marks = [], Marks(database)
    by_id = rows.group_by("author_id").agg("number", "profile_id").sort("author_id")
    for author_id, numbers, places in by_id.iter_rows():
        shared = Counter(place for place in places if place and external_ids[place]).most_common(1)
        is_linked = bool(shared) and system not in external_ids[shared[0][0]]
        if not is_linked and None not in places:
            continue
        own = author_id
        while marks.hold(PROFILE, own) or not reserve(database, own):
            own = f"{system}:{own}"
        database.execute("INSERT INTO author_ids VALUES (?, ?, ?)", (system, author_id, own))
        homes[author_id] = shared[0][0] if is_linked else own
        if is_linked:
            held = [number for number, place in zip(numbers, places, strict=True) if place in (None, homes[author_id])]
            database.executemany("INSERT INTO last_held VALUES (?, ?)", ((own, number) for number in held))
            follow_mentions(database, held)
            external_ids[homes[author_id]].add(system)
        else:
            fresh.append(own)
    return fresh
