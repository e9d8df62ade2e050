"""Finds which author of a paper a WhoIsWho name key means."""

import html
import re
from enum import IntEnum, auto

import polars as pl
from rapidfuzz.distance import OSA

from and_pipeline.names.languages.surnames import is_east_asian
from and_pipeline.names.matching.compare import compatible
from and_pipeline.names.matching.readings import readings
from and_pipeline.names.name import Name, from_form
from and_pipeline.names.parsing.parse import parse_name

# What is left of "&uuml;" or "&oacute;" once a key has lost its punctuation. Baumler and Matilde hold none.
_BROKEN_ENTITY = re.compile(
    r"[aeiou](?:uml(?![ei])|acute|circ)|[ou]uml|(?<![aeiou])[aeiou]grave|ntilde|atilde(?=o)|ccedil|oslash|szlig"
)
_SHORTEST_FUZZY_WORD = 5


def name_of_key(name_key: str) -> str:
    """A name to show for a key: `david_c_wilson` gives "David C. Wilson"."""
    words = _BROKEN_ENTITY.sub(lambda match: html.unescape(f"&{match[0]};"), name_key).replace("_", " ").split()
    return " ".join(word.title() + "." * (len(word) == 1 and word.isascii()) for word in words)


def locate_authors(wanted: pl.DataFrame, mentions: pl.DataFrame) -> pl.DataFrame:
    """`wanted` with the `position` of the author whom each `name_key` means, or null where nobody fits."""
    pairs = wanted.select("name_key", "paper_id").unique()
    keys = pairs.select("name_key").unique()
    keys = keys.with_columns(key_form=pl.Series([_parse_key(key).form for key in keys["name_key"]], dtype=pl.String))
    authors = pairs.join(keys, on="name_key").join(
        mentions.select("paper_id", "position", "name", "form"), on="paper_id"
    )

    # Wei Li and Li Wei share a form, so the order of the letters decides between them.
    reordered = _ascii_letters("name") != _ascii_letters("name_key")
    # A key in Latin letters has no characters to match.
    same_form = pl.col("key_form").eq(pl.col("form")) | pl.col("key_form").eq(pl.col("form").str.replace(";;.*", ""))
    exact = _first(authors.filter(same_form).with_columns(misfit=reordered))
    rest = authors.join(exact, on=["name_key", "paper_id"], how="anti")
    distinct = rest.select("key_form", "form").unique()
    misfits = [_misfit(from_form(key), from_form(form)) for key, form in distinct.iter_rows()]
    distinct = distinct.with_columns(misfit=pl.Series(misfits, dtype=pl.Int32)).drop_nulls("misfit")
    found = pl.concat([exact, _first(rest.join(distinct, on=["key_form", "form"]))])
    return wanted.drop("position", strict=False).join(
        found, on=["name_key", "paper_id"], how="left", maintain_order="left"
    )


def _parse_key(name_key: str) -> Name:
    return parse_name(name_of_key(name_key))


def _ascii_letters(column: str) -> pl.Expr:
    return pl.col(column).str.to_lowercase().str.replace_all("[^a-z]", "")


def _first(authors: pl.DataFrame) -> pl.DataFrame:
    return authors.group_by("name_key", "paper_id").agg(pl.col("position").sort_by("misfit", "position").first())


class _Misfit(IntEnum):
    """The ways in which an author may differ from the key, mildest first."""

    MIDDLE_NAME = auto()
    SPELLING_OR_ORDER = auto()
    INITIAL = auto()
    INITIAL_AND_ORDER = auto()
    SPACING = auto()
    CUT_SHORT = auto()
    SLIP = auto()
    NO_GIVEN_NAME = auto()
    ONLY_INITIALS = auto()


def _misfit(key: Name, author: Name) -> _Misfit | None:
    """None where the author does not fit at all."""
    same_family = readings(key)[0].family == readings(author)[0].family
    if not compatible(key, author):
        return _damage(key, author, same_family)
    if same_family and key.given == author.given:
        return _Misfit.MIDDLE_NAME
    if len(author.given) > 1 and len(key.given) > 1:
        return _Misfit.SPELLING_OR_ORDER
    return _Misfit.INITIAL if same_family else _Misfit.INITIAL_AND_ORDER


def _damage(key: Name, author: Name, same_family: bool) -> _Misfit | None:
    """The key says that its author is on the paper, so a damaged name is better than none."""
    if _letters(key) & _letters(author):
        return _Misfit.SPACING
    if not key.given or not author.given:
        return _Misfit.NO_GIVEN_NAME if same_family else None
    if same_family:
        if key.given.startswith(author.given) or author.given.startswith(key.given):
            return _Misfit.CUT_SHORT
        return _Misfit.SLIP if not is_east_asian(key.family) and _one_slip_apart(key.given, author.given) else None
    if len(author.family) == 1:
        return _Misfit.ONLY_INITIALS if (author.given, author.family) == (key.given[0], key.family[:1]) else None
    if author.given not in (key.given, key.given[0]) and key.given != author.given[0]:
        return None
    # A footnote letter may be glued on ("Zhanga"), but Chen and Cheng are two surnames.
    if is_east_asian(key.family):
        return _Misfit.SLIP if author.family[:-1] == key.family and not is_east_asian(author.family) else None
    return _Misfit.SLIP if _one_slip_apart(key.family, author.family) else None


def _letters(name: Name) -> set[str]:
    """The name run together, in either order."""
    family, given = map("".join, name.parts[0])
    return {family + given, given + family}


def _one_slip_apart(a: str, b: str) -> bool:
    return max(len(a), len(b)) >= _SHORTEST_FUZZY_WORD and OSA.distance(a, b, score_cutoff=1) <= 1
