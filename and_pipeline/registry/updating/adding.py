"""Store an update's papers and mentions, and find the new mentions their profiles."""

from dataclasses import dataclass
from functools import partial

import polars as pl

from and_pipeline.names.orcid import screen_orcids
from and_pipeline.params.schema import Params
from and_pipeline.registry.storage.blocks import blocks_in_use, forms_near, index_blocks, rename_blocks, touch_blocks
from and_pipeline.registry.storage.database import Database, overwrite
from and_pipeline.registry.storage.mentions import add_mentions, read_mentions, rewrite_mentions
from and_pipeline.registry.storage.near_misses import write_near_misses
from and_pipeline.registry.storage.papers import write_papers
from and_pipeline.registry.storage.profile_ids import current_id, new_ids, reserve
from and_pipeline.registry.updating.block_joining import forms_of, join_blocks
from and_pipeline.registry.updating.context import context_of
from and_pipeline.registry.updating.known_papers import Reconciled
from and_pipeline.registry.updating.near_blocks import join_near_blocks
from and_pipeline.registry.updating.placing import largest_first, place, settle_by_orcid
from and_pipeline.registry.updating.records import make_records
from and_pipeline.resolving.resolver import Resolver
from and_pipeline.runs.run import Listener
from and_pipeline.store.answer import EXCLUDED, MODEL, SOURCE

_WANTED = ("paper_id", "position", "listed_as", "number")


@dataclass(frozen=True)
class Stored:
    mentions: int
    blocks: int
    warnings: list[str]


def store(database: Database, sent: Reconciled, params: Params) -> Stored:
    """New mentions are left without a profile."""
    changed = pl.concat([sent.new, sent.refreshed])
    if len(changed):
        write_papers(database, _of(sent.papers, changed), _of(sent.authors, changed))
    known = read_mentions(database, (*_WANTED, "mention_id", "block"), paper_id=sent.papers["paper_id"])
    wanted = pl.concat([_of(known, sent.refreshed).select(_WANTED), _not_yet_known(sent, known)], how="diagonal")
    if wanted.is_empty():
        return Stored(0, 0, [])
    papers, authors = (_of(rows, wanted["paper_id"]) for rows in (sent.papers, sent.authors))
    records, warnings = make_records(wanted, papers, authors, params)
    records = _without_stray_orcids(database, records)

    again = records.drop_nulls("number").drop("block").join(known.select("number", "block"), on="number")
    rewrite_mentions(database, again)
    # A task may list a mention that came in a plain file before. It stays the mention it is.
    unlisted = known.filter(pl.col("listed_as").is_null())
    fresh = records.filter(pl.col("number").is_null()).join(
        unlisted, on="mention_id", how="anti", maintain_order="left"
    )
    near = forms_near(database, forms_of(fresh)["form"].unique())
    fresh, renamed = join_blocks(fresh, near, partial(blocks_in_use, database), params.block.max_linked)
    rename_blocks(database, renamed)
    add_mentions(database, fresh)

    touched = {*fresh["block"].unique(), *again["block"].unique(), *renamed.values()}
    touch_blocks(database, sorted({*touched, *renamed}))
    index_blocks(database, sorted({*touched, *renamed}))
    return Stored(len(fresh), len(touched - {*renamed}), warnings)


def _of(rows: pl.DataFrame, paper_ids: pl.Series) -> pl.DataFrame:
    return rows.filter(pl.col("paper_id").is_in(paper_ids.implode()))


def _not_yet_known(sent: Reconciled, known: pl.DataFrame) -> pl.DataFrame:
    wanted = sent.authors.select("paper_id", "position") if sent.listed is None else sent.listed
    return wanted.join(known, on=wanted.columns, how="anti", maintain_order="left")


def _without_stray_orcids(database: Database, records: pl.DataFrame) -> pl.DataFrame:
    """An ORCID that is plausible within the input may still be that of somebody else in the registry."""
    columns = ("mention_id", "paper_id", "orcid", "form")
    holders = read_mentions(database, columns, orcid=records["orcid"].drop_nulls().unique())
    if holders.is_empty():
        return records
    strays = screen_orcids(pl.concat([records.select(columns), holders]).unique("mention_id", keep="first"))
    return records.with_columns(pl.when(~pl.col("mention_id").is_in(strays["mention_id"].implode())).then("orcid"))


def take_author_ids(database: Database, authors: pl.DataFrame) -> list[str]:
    """Put new mentions into the profiles that the input names, under those very ids."""
    ids = authors.drop_nulls("source_author_id").unique(["paper_id", "source_author_id"], keep="first")
    rows = read_mentions(database, ("number", "mention_id", "profile_id"), mention_id=ids["mention_id"])
    rows = rows.join(ids.select("mention_id", given="source_author_id"), on="mention_id")
    new, known = rows.filter(pl.col("profile_id").is_null()), rows.drop_nulls("profile_id")
    for author_id in new["given"].unique().sort():
        reserve(database, author_id)
    current = {author_id: current_id(database, author_id) for author_id in rows["given"].unique()}
    meant = pl.col("given").replace_strict(current, return_dtype=pl.String)
    overwrite(database, "mentions", new.select("number", profile_id=meant, confidence=1.0, basis=pl.lit(SOURCE)))
    differing = known.filter(meant.ne_missing(pl.col("profile_id")))["mention_id"].sort()
    told = (
        f"{len(differing):,} known mentions stay in other profiles than their author ids say; `correct` can move them"
    )
    return [f"{told}. One is {differing[0]}"] if len(differing) else []


def unplaced(database: Database) -> pl.DataFrame:
    numbers = database.execute("SELECT number FROM mentions WHERE profile_id IS NULL").fetchall()
    return read_mentions(database, ("number", "block", "orcid"), number=(number for (number,) in numbers))


def place_new(database: Database, new: pl.DataFrame, resolver: Resolver, listener: Listener) -> int:
    """Give the `unplaced` mentions profiles, moving no other mention. Counts the new profiles."""
    holders = read_mentions(database, ("orcid", "profile_id", "basis"), orcid=new["orcid"].drop_nulls().unique())
    holders = holders.filter(pl.col("basis") != EXCLUDED).rename({"profile_id": "settled"})
    new = settle_by_orcid(new.with_columns(settled=pl.lit(None, pl.String)), holders)
    by_orcid = new.drop_nulls("settled").select("number", profile_id="settled", confidence=1.0, basis=pl.lit(MODEL))
    overwrite(database, "mentions", by_orcid)
    new = new.filter(pl.col("settled").is_null())
    if new.is_empty():
        return 0

    context = context_of(database, new, resolver.params.registry.context)
    found = place(database, pl.concat([context, new], how="diagonal"), resolver, listener)
    people = largest_first(found.mentions.filter(pl.col("settled").is_null()))
    people = people.select("cluster", fresh=pl.Series(new_ids(database, people["block"]), dtype=pl.String))
    placed = found.mentions.join(people, on="cluster", how="left").sort("number")
    placed = placed.with_columns(profile_id=pl.coalesce("settled", "fresh"), basis=pl.lit(MODEL))
    overwrite(database, "mentions", placed.select("number", "confidence", "profile_id", "basis"))
    write_near_misses(database, found.near_misses, keep_earlier=True)
    join_near_blocks(database, placed, found.near_misses)
    return len(people)
