"""Find the mentions that the targets mean, and give each a block."""

from dataclasses import dataclass

import polars as pl

from and_pipeline.graphs import components
from and_pipeline.names.matching.blocks import build_blocks
from and_pipeline.names.matching.compare import compatible
from and_pipeline.names.matching.locate import locate_authors, name_of_key
from and_pipeline.names.name import from_form
from and_pipeline.names.parsing.table import name_table
from and_pipeline.resolver.blocking.identifiers import identifiers_in, screen_identifiers, tied_forms
from and_pipeline.sharing import ALONE, Sharing


@dataclass(frozen=True)
class Blocked:
    wanted: pl.DataFrame
    """A row per mention to resolve, with its `block`."""
    not_found: int = 0
    cut_links: int = 0


def parse_authors(mentions: pl.DataFrame, use_orcid: bool) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The mentions with their parsed names, as `screen_identifiers` gives them."""
    return screen_identifiers(with_parsed_names(mentions, use_orcid))


def with_years(mentions: pl.DataFrame, papers: pl.DataFrame) -> pl.DataFrame:
    return mentions.join(papers.select("paper_id", "year"), on="paper_id", how="left", maintain_order="left")


def with_parsed_names(mentions: pl.DataFrame, use_orcid: bool, sharing: Sharing = ALONE) -> pl.DataFrame:
    # Where a reader only guessed the split, the parser must stay free to read the name either way round.
    marked = mentions.with_columns(
        pl.when("name_is_split").then(pl.col(part)).alias(part) for part in ("given", "family")
    )
    return name_table(marked if use_orcid else marked.with_columns(orcid=pl.lit(None, pl.String)), sharing)


def block_targets(targets: pl.DataFrame, authors: pl.DataFrame, max_linked: int) -> Blocked:
    targets = targets.drop_nulls("paper_id")
    if targets["block"].is_not_null().any():
        return _as_listed(targets, authors)
    if targets["name_key"].is_not_null().any():
        return _beside_listed_profiles(targets, authors, max_linked)
    wanted = targets.select("paper_id", "position", "author_id").join(authors, on=["paper_id", "position"])
    ties = tied_forms(identifiers_in(wanted, "orcid", "email", "author_id"))
    blocks, cut_links = build_blocks(wanted.group_by("form").agg(mentions=pl.len()), max_linked, ties)
    return Blocked(wanted.join(blocks, on="form"), cut_links=cut_links)


def _beside_listed_profiles(targets: pl.DataFrame, authors: pl.DataFrame, max_linked: int) -> Blocked:
    """WhoIsWho's RND: a profile goes by its key, and a new mention by the name on its paper."""
    slot = ["paper_id", "position"]
    asked, listed = targets.drop_nulls("position"), targets.filter(pl.col("position").is_null())
    # Of two namesakes on a paper, the one that is not asked for is the one in the profile.
    known = _as_listed(locate_authors(listed, authors.join(asked, on=slot, how="anti")), authors)
    keys = _parsed_keys(listed.group_by("name_key").agg(mentions=pl.len()))
    new = asked.drop("block", "name_key").join(authors, on=slot)
    forms = pl.concat([keys.select("form", "mentions"), new.group_by("form").agg(mentions=pl.len())])
    blocks, cut_links = build_blocks(forms, max_linked)
    keys = keys.join(blocks, on="form").select("name_key", "mentions", "block")
    new = new.join(blocks, on="form")
    strays = _under_nearest_key(new.join(keys, on="block", how="anti"), keys)
    # A position past the last author, or that of a consortium: no profile's, but it is owed an answer.
    nobody = asked.join(authors, on=slot, how="anti").select(*slot, name=pl.lit(""), given=None, family=None)
    nobody = name_table(nobody).drop("given", "family").with_columns(mention_id=pl.format("{}-{}", *slot))
    parts = [
        known.wanted.drop("block").join(keys.drop("mentions"), on="name_key"),
        new.join(keys, on="block", how="semi"),
        strays,
        nobody.with_columns(block="mention_id"),
    ]
    return Blocked(pl.concat(parts, how="diagonal_relaxed"), known.not_found + len(nobody), cut_links)


def _under_nearest_key(strays: pl.DataFrame, keys: pl.DataFrame) -> pl.DataFrame:
    """New mentions whose name is compatible with no profile's. It may be a damaged form of one."""
    spellings = strays.select("name", "form", paper_id="form", position=pl.lit(0, pl.Int32)).unique("form")
    tried = locate_authors(keys.join(spellings.select("paper_id"), how="cross"), spellings).drop_nulls("position")
    nearest = tried.sort("mentions", "name_key", descending=True).unique("paper_id", keep="first")
    strays = strays.join(nearest.select("name_key", form="paper_id", near="block"), on="form", how="left")
    return _fitted_to_key(strays.with_columns(block=pl.coalesce("near", "block")).drop("near"))


def _parsed_keys(keys: pl.DataFrame) -> pl.DataFrame:
    name = pl.col("name_key").map_elements(name_of_key, pl.String)
    return name_table(keys.with_columns(name=name, given=None, family=None)).drop("name", "given", "family")


def _as_listed(targets: pl.DataFrame, authors: pl.DataFrame) -> Blocked:
    unplaced = targets.filter(pl.col("position").is_null()).drop("position")
    placed = pl.concat([targets.drop_nulls("position"), locate_authors(unplaced, authors)], how="diagonal_relaxed")
    found = _fitted_to_key(placed.join(authors, on=["paper_id", "position"]))
    # The paper is still evidence, so it is placed under the name that listed it.
    lost = placed.join(authors, on=["paper_id", "position"], how="anti").with_columns(
        mention_id=pl.format("{}-{}", "paper_id", pl.coalesce(pl.col("position").cast(pl.String), "name_key")),
        name=pl.col("name_key").map_elements(name_of_key, pl.String),
        given=pl.lit(None, pl.String),
        family=pl.lit(None, pl.String),
    )
    return Blocked(pl.concat([found, name_table(lost).drop("given", "family")], how="diagonal_relaxed"), len(lost))


def _fitted_to_key(found: pl.DataFrame) -> pl.DataFrame:
    """An author found by a bare surname or through a typo goes by the name that the task gives."""
    keys = _parsed_keys(found.select("name_key", written="form").drop_nulls().unique())
    misfit = [not compatible(from_form(a), from_form(b)) for a, b in keys.select("written", "form").iter_rows()]
    keys = keys.filter(pl.Series(misfit, dtype=pl.Boolean))
    return found.with_columns(written="form").update(keys, on=["name_key", "written"]).drop("written")


def join_blocks_by(wanted: pl.DataFrame, identity: str) -> pl.DataFrame:
    """Blocks that share a value of `identity` become one, as after a change of surname."""
    ties = wanted.select("block", identity).drop_nulls().unique().filter(pl.len().over(identity) > 1)
    if ties.is_empty():
        return wanted
    block, shared = (ties[column].rank("dense").to_numpy().astype(int) for column in ("block", identity))
    component = components(2 * len(ties) + 2, block, shared + len(ties))[block]
    renames = ties.with_columns(component=component).select("block", joined=pl.col("block").min().over("component"))
    renames = renames.unique()
    return wanted.with_columns(pl.col("block").replace(renames["block"], renames["joined"]))
