"""Train cases: the labelled blocks, and variations that look like the files users bring.

Labelled sets hold ambiguous names, whole careers and one kind of record each. Exports hold mostly unambiguous names, a
few papers per person, and whatever fields the source has.
"""

import zlib
from collections.abc import Iterator

import numpy as np
import polars as pl

from and_pipeline.evidence.fields import terms_of
from and_pipeline.names.parse import parse_name
from and_pipeline.store.records import RECORDS

WHOLE = "whole"
# Wei Li and Ming Li share a fold, so that a case may pool them under one name.
FAMILY = pl.col("fold_key").str.split("_").list.first()
_MAX_POOLED = 300
_MAX_BARE = 1_200
_MAX_CROWD = 8_000
# A family name that no lexicon holds.
_UNHEARD_OF = "qxvrelm"
_COLLABORATION_SIZE = 50


def make_cases(records: pl.DataFrame) -> pl.DataFrame:
    """Labelled records of one corpus, with variations as further blocks. Adds `case`, and `fold_key` to split by."""
    whole = as_whole_cases(records)
    given_names = _given_names(records)
    cases = [whole]
    for (name,), family in whole.sort("block", "mention_id").group_by(FAMILY, maintain_order=True):
        random = np.random.default_rng(zlib.crc32(str(name).encode()))
        for number, (case, rows) in enumerate(_variations(family, given_names, random)):
            if len(rows) > 1:
                cases.append(rows.with_columns(block=pl.lit(f"{name}#{case}{number}"), case=pl.lit(case)))
    return pl.concat(cases, rechunk=True).sort("block", "mention_id")


def as_whole_cases(records: pl.DataFrame) -> pl.DataFrame:
    short_name = pl.concat_str("family_key", pl.col("given_key").str.slice(0, 1), separator="_")
    return records.with_columns(case=pl.lit(WHOLE), fold_key=short_name.mode().min().over("block"))


def without(rows: pl.DataFrame, *attributes: str) -> pl.DataFrame:
    """The records as a source that lacks these attributes would give them."""
    blanks: list[pl.Expr] = []
    for attribute in attributes:
        columns = {"org": ("org", "paper_orgs", "email")}.get(attribute, (attribute,))
        blanks += [pl.lit([] if name == "coauthors" else None, RECORDS[name]).alias(name) for name in columns]
        if attribute == "coauthors":
            blanks.append(pl.lit(1, pl.Int32).alias("authors"))
    return rows.with_columns(blanks)


def _variations(
    family: pl.DataFrame, given_names: list[str], random: np.random.Generator
) -> Iterator[tuple[str, pl.DataFrame]]:
    blocks = family.partition_by("block")
    for block in blocks:
        people = block.partition_by("author_id")
        if len(block) >= 20:
            yield "long_tail", _degraded(_long_tail(people, random), random)
            yield "sparse", _degraded(_sample(block, 150, random), random)
        if len(block) >= 100:
            yield "bare", _bare(block, random)
        for _ in range(min(len(block) // 25, 4)):
            yield "thinned", _degraded(_sample(block, _size(random, 2, 25), random), random)
        prolific = [person for person in people if len(person) >= 3]
        for index in random.permutation(len(prolific))[:3]:
            papers = (_sample if random.random() < 0.5 else _stretch)(prolific[index], _size(random, 2, 60), random)
            yield "single", _degraded(_renamed(papers, _rare_name(given_names, random)), random)
        if len(people) >= 2 and random.random() < 0.4:
            yield "wide", _renamed(_degraded(_as_one_person(people, random), random), _rare_name(given_names, random))
        # A name that the lexicon never met may be common elsewhere, so rarity must not outvote everything.
        if len(prolific) >= 4 and random.random() < 0.15:
            yield "namesakes", _degraded(_renamed(_sample(block, 150, random), _rare_name(given_names, random)), random)
        if len(block) >= 60:
            yield "topical", _degraded(_on_one_topic(block, random), random)
        if len(prolific) >= 3 and block["org"].is_not_null().mean() > 0.8 and random.random() < 0.3:  # type: ignore[operator]
            yield "collaboration", _in_one_collaboration(prolific, random)
    for _, same_initial in family.group_by(pl.col("given_key").str.slice(0, 1), maintain_order=True):
        if same_initial["block"].n_unique() > 1:
            pooled = same_initial.unique("paper_id", keep="first", maintain_order=True)
            for _ in range(2):
                rows = _sample(_long_tail(pooled.partition_by("author_id"), random), _MAX_POOLED, random)
                yield "pooled", _degraded(_with_initials(rows, random.choice([1, 1, 0.5]), random), random)
            yield (
                "bare",
                _bare(_sample(_long_tail(pooled.partition_by("author_id"), random, 4), _MAX_BARE, random), random),
            )
            yield "topical", _degraded(_with_initials(_on_one_topic(pooled, random), 1, random), random)
    if len(blocks) >= 4 and len(family) >= 500:
        everyone = _sample(family.unique("paper_id", keep="first", maintain_order=True), _MAX_CROWD, random)
        crowd = _renamed(everyone, f"{everyone['family_key'][0]} {everyone['given_key'][0]}")
        yield "crowded", crowd
        yield "crowded", _degraded(_long_tail(crowd.partition_by("author_id"), random), random)


def _size(random: np.random.Generator, low: int, high: int) -> int:
    return int(np.exp(random.uniform(np.log(low), np.log(high + 1))))


def _sample(rows: pl.DataFrame, size: int, random: np.random.Generator) -> pl.DataFrame:
    return rows[np.sort(random.permutation(len(rows))[:size])]


def _stretch(person: pl.DataFrame, size: int, random: np.random.Generator) -> pl.DataFrame:
    """Papers of neighbouring years, as a short career would give."""
    return person.sort("year", "mention_id").slice(int(random.integers(max(len(person) - size, 0) + 1)), size)


def _long_tail(people: list[pl.DataFrame], random: np.random.Generator, scale: int = 1) -> pl.DataFrame:
    """Most people keep a paper or two, as under a real name."""
    return pl.concat([_stretch(person, int(random.pareto(0.55) * scale + 1), random) for person in people])


def _as_one_person(people: list[pl.DataFrame], random: np.random.Generator) -> pl.DataFrame:
    """A career of wide range, made of a few papers from each of several people."""
    chosen = random.permutation(len(people))[: _size(random, 2, 5)]
    rows = pl.concat(_stretch(people[index], _size(random, 1, 4), random) for index in chosen)
    return rows.with_columns(pl.col("author_id").first())


def _on_one_topic(rows: pl.DataFrame, random: np.random.Generator) -> pl.DataFrame:
    """What a search for one title word would export."""
    terms = terms_of(rows, "title").filter(pl.len().over("term").is_between(4, 30), pl.col("term").str.len_chars() > 4)
    if terms.is_empty():
        return rows.clear()
    return rows[terms.filter(term=terms["term"][int(random.integers(len(terms)))])["row"]]


def _degraded(rows: pl.DataFrame, random: np.random.Generator) -> pl.DataFrame:
    chances = {"org": 0.35, "abstract": 0.5, "keywords": 0.55, "year": 0.1, "venue": 0.08, "coauthors": 0.04}
    rows = without(rows, *(attribute for attribute, chance in chances.items() if random.random() < chance))
    if random.random() < 0.5:
        known = pl.lit(pl.Series(random.random(len(rows)) < random.uniform(0.2, 0.9)))
        rows = rows.with_columns(org=pl.when(known).then("org"), email=pl.when(known).then("email"))
        rows = rows.with_columns(paper_orgs="org")
    return _with_initials(rows, 1, random) if random.random() < 0.15 else rows


def _bare(rows: pl.DataFrame, random: np.random.Generator) -> pl.DataFrame:
    """As in a list of references: titles, venues and co-authors, and often only initials and no year."""
    rows = without(rows, "org", "abstract", "keywords", *["year"] * int(random.integers(2)))
    return _with_initials(rows, random.random() < 0.7, random)


def _with_initials(rows: pl.DataFrame, share: float, random: np.random.Generator) -> pl.DataFrame:
    if rows.is_empty():
        return rows
    short = _renamed(rows, f"{rows['family_key'][0]} {rows['given_key'][0][:1]}")
    if random.random() < 0.6:
        shortened = pl.element().str.extract(r"^\S* \S?", 0)
        short = short.with_columns(pl.col("coauthors").list.eval(shortened).list.unique().list.sort())
    chosen = random.random(len(rows)) < share
    return pl.concat([short.filter(chosen), rows.filter(~chosen)])


def _renamed(rows: pl.DataFrame, name: str) -> pl.DataFrame:
    family, _, given = name.partition(" ")
    form = parse_name(f"{given} {family}", given, family).form
    columns = {"name": f"{given} {family}".title(), "form": form, "family_key": family, "given_key": given}
    return rows.with_columns(initials=pl.lit(given[:1]), **{key: pl.lit(value) for key, value in columns.items()})


def _given_names(records: pl.DataFrame) -> list[str]:
    given = records["coauthors"].explode().drop_nulls().unique().str.splitn(" ", 2).struct.unnest().to_series(1)
    return given.filter(given.str.len_chars() > 1).sort().to_list() or ["a"]


def _rare_name(given_names: list[str], random: np.random.Generator) -> str:
    given = given_names[random.integers(len(given_names))]
    return f"{_UNHEARD_OF} {given}"


def _in_one_collaboration(people: list[pl.DataFrame], random: np.random.Generator) -> pl.DataFrame:
    """Namesakes on papers with one huge author list and one subject: only their organisations tell them apart."""
    subject, *members = (people[index] for index in random.permutation(len(people))[:5])
    rows = pl.concat([_sample(_at_main_org(person), _size(random, 2, 12), random) for person in members])
    papers = subject.select("title", "abstract", "keywords", "venue", "year")[
        random.integers(len(subject), size=len(rows))
    ]
    crowd = [f"member{index} a" for index in range(_COLLABORATION_SIZE)]
    rows = rows.with_columns(
        *papers,
        authors=pl.lit(_size(random, 80, 3000), pl.Int32),
        position=pl.lit(_COLLABORATION_SIZE, pl.Int32),
        coauthors=pl.lit(crowd, pl.List(pl.String)),
        paper_orgs=pl.lit("; ".join(rows["org"].drop_nulls().unique().sort())),
    )
    return _renamed(rows, f"{rows['family_key'][0]} {rows['given_key'][0][:1]}")


def _at_main_org(person: pl.DataFrame) -> pl.DataFrame:
    terms = terms_of(person, "org_part")
    if terms.is_empty():
        return person
    return person[terms.filter(pl.col("term") == pl.col("term").mode().min())["row"]]
