"""Label mentions with their ORCIDs, and put each person under one name."""

from dataclasses import dataclass

import polars as pl

from and_pipeline.evaluation.datasets.orcid.positions import find_positions
from and_pipeline.evaluation.datasets.orcid.sources import Sources
from and_pipeline.names.matching.locate import locate_authors
from and_pipeline.names.name import from_form
from and_pipeline.names.orcid import clean_orcid
from and_pipeline.names.parsing.table import name_table
from and_pipeline.resolver.blocking.identifiers import screen_identifiers
from and_pipeline.resolver.blocking.targets import parse_authors

_NAME_PARTS = ("form", "family_key", "given_key")


@dataclass(frozen=True)
class Gold:
    authors: pl.DataFrame
    """Every mention of the input, with its parsed name."""
    labelled: pl.DataFrame
    """`mention_id`, `paper_id`, `position`, `author_id`, `name_key`, `short_name`, `true_family` and `has_record`."""
    counts: dict[str, int]
    """How many labels came from where, and how many were dropped and why."""
    everyone: pl.DataFrame
    """`mention_id` and `author_id` of every mention with a sound ORCID, also those that a set of names cannot hold."""


def label_mentions(sources: Sources, *, by_initial: bool = False) -> Gold:
    authors, unsound = parse_authors(sources.mentions, use_orcid=True)
    on_papers = authors.select("paper_id", "position", "orcid").drop_nulls()
    on_papers = on_papers.with_columns(pl.col("orcid").map_elements(clean_orcid, pl.String))
    claims = sources.claims.with_columns(name=pl.concat_str("given", "family", separator=" ", ignore_nulls=True))
    new_claims = find_positions(claims.join(on_papers, on=["paper_id", "orcid"], how="anti"), authors)
    placed = new_claims.drop_nulls("position").select(on_papers.columns)

    offered = pl.concat([on_papers, placed])
    uncontested = offered.unique(["paper_id", "position"], keep="none")
    mentions = uncontested.join(authors.drop("orcid"), on=["paper_id", "position"])
    sound = mentions.join(screen_identifiers(mentions)[1], on="mention_id", how="anti")
    sound = sound.join(sources.mentions.select("mention_id", "family"), on="mention_id")
    named = sound.select("mention_id", "paper_id", "position", "orcid").join(
        _people(sound, claims, by_initial), on="orcid"
    )
    clear = _as_the_layout_can_say(named, authors)
    labelled = clear.filter(pl.len().over("name_key") > 1).sort("name_key", "paper_id")
    counts = {
        "orcids_on_papers": len(on_papers) + len(unsound),
        "claims_by_doi": len(new_claims),
        "no_clear_position": len(new_claims) - len(placed),
        "contested": len(offered) - len(uncontested),
        "cannot_be_right": len(unsound) + len(mentions) - len(sound),
        "unclear_under_name": len(sound) - len(clear),
        "alone_under_name": len(clear) - len(labelled),
        "labelled": len(labelled),
    }
    return Gold(authors, _without_orcids(labelled), counts, sound.select("mention_id", author_id="orcid"))


def _people(mentions: pl.DataFrame, claims: pl.DataFrame, by_initial: bool) -> pl.DataFrame:
    """A row per ORCID. A person goes by the name in their ORCID record, else by their usual, fullest byline."""
    recorded = claims.drop_nulls(["given", "family"]).sort("name").unique("orcid", keep="first")
    recorded = name_table(recorded).select("orcid", *_NAME_PARTS, true_family="family", has_record=True)
    bylines = mentions.with_columns(
        family_uses=pl.len().over("orcid", "family_key"),
        spelled_out=pl.col("given_key").str.len_chars() > 1,
        uses=pl.len().over("orcid", "form", "family"),
    )
    usual = bylines.sort("family_uses", "spelled_out", "uses", "form", "family").unique("orcid", keep="last")
    usual = usual.select("orcid", *_NAME_PARTS, true_family="family", has_record=False)
    people = pl.concat([recorded.filter(pl.col("family_key") != ""), usual]).unique("orcid", keep="first")
    keys = [_name_key(form, by_initial) for form in people["form"]]
    short_name = pl.concat_str("family_key", pl.col("given_key").str.slice(0, 1), separator="_")
    people = people.with_columns(name_key=pl.Series(keys, dtype=pl.String)).filter(pl.col("name_key") != "")
    return people.select("orcid", "name_key", "true_family", "has_record", short_name=short_name.min().over("name_key"))


def _name_key(form: str, by_initial: bool) -> str:
    """Without middle names: one that a single byline shows would tell two namesakes apart on all their papers."""
    surnames, givens = from_form(form).parts[0]
    return "_".join([*(given[:1] if by_initial else given for given in givens[:1]), *surnames])


def _as_the_layout_can_say(named: pl.DataFrame, authors: pl.DataFrame) -> pl.DataFrame:
    """WhoIsWho's files give a name and a paper, but no position. That must not lead to another author of the paper."""
    found = locate_authors(named.rename({"position": "true_position"}), authors)
    same = pl.col("position").fill_null(pl.col("true_position")) == pl.col("true_position")
    kept = found.filter(same, pl.len().over("name_key", "paper_id") == 1)
    return kept.drop("position").rename({"true_position": "position"})


def _without_orcids(labelled: pl.DataFrame) -> pl.DataFrame:
    """People are numbered in the order of their names and papers, so a number says nothing of the ORCID."""
    numbered = labelled.with_columns(row=pl.int_range(pl.len())).with_columns(
        first_row=pl.col("row").min().over("orcid")
    )
    return numbered.with_columns(author_id=pl.format("a{}", pl.col("first_row").rank("dense"))).drop(
        "orcid", "row", "first_row"
    )
