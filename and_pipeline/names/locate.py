"""Finds which author of a paper a WhoIsWho name key means."""

import re
from functools import lru_cache

import polars as pl
from rapidfuzz.distance import OSA

from and_pipeline.names.compare import compatible
from and_pipeline.names.name import Name, from_form
from and_pipeline.names.parse import parse_name
from and_pipeline.names.readings import readings
from and_pipeline.names.surnames import is_east_asian

# What is left of "&uuml;" or "&oacute;" once a key has lost its punctuation.
_BROKEN_ENTITY = re.compile(r"(?<=[aeiou])(?:uml|acute|grave|circ)|(?<=[ano])tilde|(?<=c)cedil|(?<=o)slash")
_SHORTEST_FUZZY_WORD = 5


def name_of_key(name_key: str) -> str:
    """A name to show for a key: `david_c_wilson` gives "David C. Wilson"."""
    return " ".join(word.title() + "." * (len(word) == 1) for word in _key_words(name_key))


def _key_words(name_key: str) -> list[str]:
    return _BROKEN_ENTITY.sub("", name_key.replace("szlig", "ss")).replace("_", " ").split()


def locate_authors(wanted: pl.DataFrame, mentions: pl.DataFrame) -> pl.DataFrame:
    """`wanted` with the `position` of the author whom each `name_key` means, or null where nobody fits."""
    pairs = wanted.select("name_key", "paper_id").unique()
    keys = pairs.select("name_key").unique()
    keys = keys.with_columns(key_form=pl.Series([_parse_key(key).form for key in keys["name_key"]], dtype=pl.String))
    authors = pairs.join(keys, on="name_key").join(mentions.select("paper_id", "position", "form"), on="paper_id")

    exact = _first(authors.filter(pl.col("form") == pl.col("key_form")).with_columns(misfit=0))
    rest = authors.join(exact, on=["name_key", "paper_id"], how="anti")
    distinct = rest.select("key_form", "form").unique()
    misfits = [_misfit(_from_form(key), _from_form(form)) for key, form in distinct.iter_rows()]
    distinct = distinct.with_columns(misfit=pl.Series(misfits, dtype=pl.Int32)).drop_nulls("misfit")
    found = pl.concat([exact, _first(rest.join(distinct, on=["key_form", "form"]))])
    return wanted.drop("position", strict=False).join(
        found, on=["name_key", "paper_id"], how="left", maintain_order="left"
    )


_from_form = lru_cache(maxsize=1 << 16)(from_form)


def _parse_key(name_key: str) -> Name:
    return parse_name(name_of_key(name_key))


def _first(authors: pl.DataFrame) -> pl.DataFrame:
    return authors.group_by("name_key", "paper_id").agg(pl.col("position").sort_by("misfit", "position").first())


def _misfit(key: Name, author: Name) -> int | None:
    """How badly an author fits the key, or None for not at all."""
    same_family = readings(key)[0].family == readings(author)[0].family
    if compatible(key, author):
        if same_family and key.given == author.given:
            return 1
        if len(author.given) > 1 and len(key.given) > 1:
            return 2
        return 3 if same_family else 4
    return _near_misfit(key, author, same_family)


def _near_misfit(key: Name, author: Name, same_family: bool) -> int | None:
    """The key says that its author is on the paper, so a damaged name is better than none."""
    if _letters(key) & _letters(author):
        return 5
    if same_family:
        if key.given and author.given and (key.given.startswith(author.given) or author.given.startswith(key.given)):
            return 6
        if sorted(key.initials) == sorted(author.initials) and len(author.given) == 1:
            return 7
        if not is_east_asian(key.family) and _one_slip_apart(key.given, author.given):
            return 7
        return 9 if not author.given else None
    if key.given[:1] == author.given[:1] and _one_slip_apart(key.family, author.family):
        return 8 if key.given == author.given or min(len(key.given), len(author.given)) == 1 else None
    return None


def _letters(name: Name) -> set[str]:
    """The name run together, in either order."""
    family, given = map("".join, name.parts[0])
    return {family + given, given + family}


def _one_slip_apart(a: str, b: str) -> bool:
    return max(len(a), len(b)) >= _SHORTEST_FUZZY_WORD and OSA.distance(a, b, score_cutoff=1) <= 1
