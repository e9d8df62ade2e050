"""A labelled collection as other sources would give it. Records change; no label is made up."""

from dataclasses import replace

import polars as pl

from and_pipeline.resolver.blocking.targets import parse_authors
from and_pipeline.training.collections.labelled import Labelled, lottery
from scripts.respelling import respell

_FAMILY = pl.col("written").str.extract(r"^([a-z ]+),")
_GIVEN = pl.col("written").str.extract(r"^[a-z ]+,([a-z][a-z ]*)")
_SINGLE = 0.1


def bare(collection: Labelled) -> Labelled:
    """As in most BibTeX files."""
    text = pl.lit(None, pl.String)
    papers = collection.papers.with_columns(abstract=text, keywords=pl.lit(None, pl.List(pl.String)))
    return replace(collection, papers=papers, mentions=collection.mentions.with_columns(org=text, email=text))


def with_initials(collection: Labelled, share: float) -> Labelled:
    """Given names are cut to initials on this share of the papers."""
    return _rewritten(
        collection, _FAMILY, _initials(_GIVEN), pl.lit(lottery(collection.mentions["paper_id"], "initials") < share)
    )


def under_given_names(collection: Labelled) -> Labelled:
    """As where there are no family names: people go by a given name, with an initial or, some of them, alone."""
    name = _GIVEN.str.extract(r"^([a-z]{2,})")
    is_single = (
        lottery(collection.mentions["source_author_id"].fill_null(collection.mentions["name"]), "single") < _SINGLE
    )
    renamed = _rewritten(
        collection, name, pl.when(is_single).then(pl.lit("")).otherwise(_initials(_FAMILY)), pl.lit(True)
    )
    # Where a paper has only initials, nothing links the name to its new form.
    label = pl.when(name.is_not_null()).then("source_author_id")
    return replace(renamed, mentions=renamed.mentions.with_columns(label))


def respelled(collection: Labelled) -> Labelled:
    """Now and then a name has a typing error or, if it is in pinyin, is in Wade-Giles."""
    forms = parse_authors(collection.mentions, use_orcid=False)[0]["form"]
    parts = forms.str.extract_groups(r"^([a-z]+),([a-z][a-z ]*)").struct.unnest()
    luck = lottery(collection.mentions["mention_id"], "respelled")
    names = [respell(family, given, chance) for (family, given), chance in zip(parts.rows(), luck, strict=True)]
    family, given = pl.DataFrame(names, {"family": pl.String, "given": pl.String}, orient="row")
    return _rewritten(collection, pl.lit(family), pl.lit(given).str.to_titlecase(), pl.lit(True))


def _rewritten(collection: Labelled, family: pl.Expr, given: pl.Expr, chosen: pl.Expr) -> Labelled:
    """`written` keeps the form of the name as it was."""
    mentions = collection.mentions.with_columns(written=parse_authors(collection.mentions, use_orcid=False)[0]["form"])
    family = family.str.to_titlecase()
    name = pl.concat_str(family, given, separator=", ").str.strip_chars_end(", ")
    new = {"name": name, "given": given.replace("", None), "family": family, "name_is_split": pl.lit(True)}
    columns = {key: pl.when(chosen & name.is_not_null()).then(value).otherwise(key) for key, value in new.items()}
    return replace(collection, mentions=mentions.with_columns(**columns))


def sample(collection: Labelled, papers: int, draw: object = 0) -> Labelled:
    return collection.only(
        collection.papers.filter(lottery(collection.papers["paper_id"], draw).rank("ordinal") <= papers)
    )


def with_names(collection: Labelled, names: pl.Series, column: pl.Expr) -> Labelled:
    """What a search for these values of a mention's `column` would export."""
    found = collection.mentions.filter(column.is_in(names.implode()))
    return collection.only(collection.papers.join(found, on="paper_id", how="semi", maintain_order="left"))


def with_teams_up_to(collection: Labelled, authors: int) -> Labelled:
    small = collection.mentions.filter(pl.len().over("paper_id") <= authors)
    return collection.only(collection.papers.join(small, on="paper_id", how="semi", maintain_order="left"))


def _initials(words: pl.Expr) -> pl.Expr:
    return words.str.replace_all(r"\b([a-z])[a-z]*", "${1}.").str.to_uppercase()
