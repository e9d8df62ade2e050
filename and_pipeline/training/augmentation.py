"""Ways to make records look like another source's: fewer attributes, other names, other co-authors."""

import numpy as np
import polars as pl

from and_pipeline.names.parsing.parse import parse_name
from and_pipeline.store.schemas.records import without
from and_pipeline.training.subsampling import at_main_org, random_size, sample

# A family name that no lexicon holds.
UNHEARD_OF = "qxvrelm"
_COLLABORATION_SIZE = 50


def degraded(rows: pl.DataFrame, random: np.random.Generator) -> pl.DataFrame:
    chances = {"org": 0.35, "abstract": 0.5, "keywords": 0.55, "year": 0.1, "venue": 0.08, "coauthors": 0.04}
    rows = without(rows, *(attribute for attribute, chance in chances.items() if random.random() < chance))
    if random.random() < 0.5:
        known = pl.lit(pl.Series(random.random(len(rows)) < random.uniform(0.2, 0.9)))
        rows = rows.with_columns(org=pl.when(known).then("org"), email=pl.when(known).then("email"))
        rows = rows.with_columns(paper_orgs="org")
    return with_initials(rows, 1, random) if random.random() < 0.15 else rows


def bare(rows: pl.DataFrame, random: np.random.Generator) -> pl.DataFrame:
    """As in a list of references: titles, venues and co-authors, and often only initials and no year."""
    rows = without(rows, "org", "abstract", "keywords", *["year"] * int(random.integers(2)))
    return with_initials(rows, random.random() < 0.7, random)


def with_initials(rows: pl.DataFrame, share: float, random: np.random.Generator) -> pl.DataFrame:
    if rows.is_empty():
        return rows
    short = renamed(rows, f"{rows['family_key'][0]} {rows['given_key'][0][:1]}")
    if random.random() < 0.6:
        shortened = pl.element().str.extract(r"^\S* \S?", 0)
        short = short.with_columns(pl.col("coauthors").list.eval(shortened).list.unique().list.sort())
    chosen = random.random(len(rows)) < share
    return pl.concat([short.filter(chosen), rows.filter(~chosen)])


def renamed(rows: pl.DataFrame, name: str) -> pl.DataFrame:
    family, _, given = name.partition(" ")
    form = parse_name(f"{given} {family}", given, family).form
    columns = {"name": f"{given} {family}".title(), "form": form, "family_key": family, "given_key": given}
    return rows.with_columns(initials=pl.lit(given[:1]), **{key: pl.lit(value) for key, value in columns.items()})


def given_names_in(records: pl.DataFrame) -> list[str]:
    given = records["coauthors"].explode().drop_nulls().unique().str.splitn(" ", 2).struct.unnest().to_series(1)
    return given.filter(given.str.len_chars() > 1).sort().to_list() or ["a"]


def rare_name(given_names: list[str], random: np.random.Generator) -> str:
    given = given_names[random.integers(len(given_names))]
    return f"{UNHEARD_OF} {given}"


def in_one_collaboration(people: list[pl.DataFrame], random: np.random.Generator) -> pl.DataFrame:
    """Namesakes on papers with one huge author list and one subject: only their organisations tell them apart."""
    subject, *members = (people[index] for index in random.permutation(len(people))[:5])
    rows = pl.concat([sample(at_main_org(person), random_size(random, 2, 12), random) for person in members])
    papers = subject.select("title", "abstract", "keywords", "venue", "year")[
        random.integers(len(subject), size=len(rows))
    ]
    crowd = [f"member{index} a" for index in range(_COLLABORATION_SIZE)]
    rows = rows.with_columns(
        *papers,
        authors=pl.lit(random_size(random, 80, 3000), pl.Int32),
        position=pl.lit(_COLLABORATION_SIZE, pl.Int32),
        coauthors=pl.lit(crowd, pl.List(pl.String)),
        paper_orgs=pl.lit("; ".join(rows["org"].drop_nulls().unique().sort())),
    )
    return renamed(rows, f"{rows['family_key'][0]} {rows['given_key'][0][:1]}")
