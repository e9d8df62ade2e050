"""The files that users would cut from a labelled collection. Records change; no label is made up."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import polars as pl

from and_pipeline.resolver.blocking.targets import parse_authors
from and_pipeline.resolver.groups import around_settled
from and_pipeline.resolver.tasks.audit import to_audit
from and_pipeline.training.collections.labelled import Labelled
from scripts.reshaping import bare, respelled, sample, under_given_names, with_initials, with_names, with_teams_up_to

_VARIED_PAPERS, _MAX_TEAM = 3_000, 20
_FEWEST_FOUND, _MOST_FOUND = 4, 400


def small_files(collection: Labelled) -> Iterator[Labelled]:
    for draw, papers in enumerate((40, 40, 250, 1_500)):
        some = sample(collection, papers, draw)
        yield bare(some) if draw == 1 else some
    for draw, papers in enumerate((8, 8, 30, 30, 120, 500)):
        some = collection.around_people(papers, draw)
        some = bare(some) if draw % 2 else some
        yield with_initials(some, 0.5) if draw in (3, 4) else some


def from_other_sources(collection: Labelled) -> Iterator[Labelled]:
    collection = with_teams_up_to(collection, _MAX_TEAM)
    for papers in (20, 1_000):
        some = collection.around_people(papers, "respelled")
        if len(some.mentions):
            yield respelled(some)
    drawn = partial(sample if collection.noisy else Labelled.around_people, collection)
    if has_affiliations(collection):
        yield bare(drawn(_VARIED_PAPERS, "bare"))
    if _forms(collection).unique().str.contains("^[^,]*,[a-z]{2}").mean() > 0.5:  # type: ignore[operator]
        yield with_initials(drawn(_VARIED_PAPERS, "initials"), 1)
        if collection.noisy:
            yield under_given_names(drawn(_VARIED_PAPERS, "given"))


def has_affiliations(collection: Labelled) -> bool:
    return collection.mentions["org"].count() > len(collection.mentions) / 3


def searches(collection: Labelled, count: int) -> Iterator[tuple[str, Labelled]]:
    """Searches for so many names that several people bear, as many that one does, and some for an initial.

    A name is drawn by how many papers it has.
    """
    full, random = _forms(collection), np.random.default_rng(count)
    label = pl.col("source_author_id")
    kinds = (
        ("name", full, count, True),
        ("person", full, count, False),
        ("initial", full.str.extract(r"^([^,]*,[a-z])"), count // 4, True),
    )
    for kind, key, wanted, of_several in kinds:
        keyed = replace(collection, mentions=collection.mentions.with_columns(key=key))
        names = (
            keyed.mentions.drop_nulls("key")
            .group_by("key")
            .agg(people=label.drop_nulls().n_unique(), size=label.count())
        )
        names = names.filter(
            (pl.col("people") > 1) == of_several, pl.col("size").is_between(_FEWEST_FOUND, _MOST_FOUND)
        )
        names = names.sort("key")
        drawn = names["key"].gather(np.argsort(random.exponential(size=len(names)) / names["size"].to_numpy() ** 1.5))
        for number, name in enumerate(drawn[:wanted]):
            found = with_teams_up_to(with_names(keyed, pl.Series([name]), pl.col("key")), 3 * _MAX_TEAM)
            # The co-authors would drown the name in question, so only some searches keep their labels.
            kept = pl.when((pl.col("key") == name) | (number % 5 == 0)).then(label)
            found = replace(found, mentions=found.mentions.with_columns(kept).drop("key"))
            if len(found.mentions):
                found = with_initials(found, 1) if kind == "initial" and number % 3 else found
                yield (
                    (f"{kind}-bare", bare(found)) if number % 2 or not has_affiliations(collection) else (kind, found)
                )


def _forms(collection: Labelled) -> pl.Series:
    return parse_authors(collection.mentions, use_orcid=False)[0]["form"]


def with_known_profiles(rows: pl.DataFrame, seed: int) -> pl.DataFrame:
    """For RND: the latest papers are new, and some of the others. So are all those of some people."""
    random = np.random.default_rng(seed)
    paper, person = (rows[name].rank("dense").fill_null(0).to_numpy() for name in ("paper_id", "author_id"))
    year, luck = rows["year"].fill_null(0).to_numpy(), random.random((2, len(rows) + 1))
    lateness = year + 3 * luck[0][paper]
    is_new = (lateness > np.quantile(lateness, random.uniform(0.6, 0.9))) | (luck[1][person] < random.uniform(0, 0.2))
    return around_settled(rows.with_columns(settled=pl.when(~pl.Series(is_new)).then("author_id")))


def with_merged_namesakes(rows: pl.DataFrame, seed: int) -> pl.DataFrame:
    """For IND: under some names all people share a profile, and under others a few papers stray into another's."""
    random, name = np.random.default_rng(seed), rows["form"].rank("dense").to_numpy()
    is_merged, strays = random.random(len(rows) + 1)[name] < 0.4, random.random(len(rows)) < 0.05
    other = pl.col("author_id").shuffle(seed).over("form")
    claim = pl.when(pl.Series(is_merged)).then("form").when(pl.Series(strays)).then(other).otherwise("author_id")
    return with_claims(rows, pl.when(pl.col("author_id").is_not_null()).then(claim))


def with_claims(rows: pl.DataFrame, claim: pl.Expr) -> pl.DataFrame:
    return to_audit(rows.with_columns(claims=pl.concat_list(claim).list.drop_nulls()))
