"""ORCIDs, e-mail addresses and author ids: which cannot be a mention's own, and which tie two names to one person."""

import polars as pl

from and_pipeline.names.matching.name_changes import USES, addresses_across_surnames, under_several_forms, uses_of
from and_pipeline.names.orcid import blame_strays, check_on_papers, stray_forms
from and_pipeline.resolver.blocking.addresses import stray_addresses, without_stray_addresses

# The `kind` of an identifier is the column that holds it.
KEYS = dict.fromkeys(("kind", "id", "form"), pl.String)
_OPTIONAL = {"org": pl.String, "year": pl.Int32, "email": pl.String}


def screen_identifiers(authors: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """For all authors of a corpus: they with only the ORCIDs and addresses that can be theirs, and the other ORCIDs."""
    missing = [pl.lit(None, kind).alias(name) for name, kind in _OPTIONAL.items() if name not in authors.columns]
    checked = check_on_papers(authors.with_columns(missing))
    screened = without_strays(checked, stray_identifiers(identifier_uses(checked, is_whole_corpus=True)))
    unused = "given", "family", "name_is_split", "source_author_id", "year", "id", "cause"
    return trusted(screened).drop(unused, strict=False), ignored_orcids(screened).sort("mention_id")


def identifier_uses(checked: pl.DataFrame, *, is_whole_corpus: bool) -> pl.DataFrame:
    """USES with their `kind`, for the rows of `check_on_papers`. One that stands beside one name needs no look."""
    rows = checked.with_columns(orcid=pl.when(pl.col("cause").is_null()).then("id"))
    uses = [
        uses_of(rows, under_several_forms(kind) if is_whole_corpus else pl.col(kind)).with_columns(kind=pl.lit(kind))
        for kind in ("orcid", "email")
        if rows[kind].count()
    ]
    return pl.concat([pl.DataFrame(schema={**USES, "kind": pl.String}), *uses])


def stray_identifiers(uses: pl.DataFrame) -> pl.DataFrame:
    """The KEYS of those that are on the wrong name, given all uses of each."""
    screens = {"orcid": stray_forms, "email": stray_addresses}
    return pl.concat(screen(uses.filter(kind=kind)).with_columns(kind=pl.lit(kind)) for kind, screen in screens.items())


def without_strays(checked: pl.DataFrame, strays: pl.DataFrame) -> pl.DataFrame:
    """A stray address is gone, and a stray ORCID has a `cause`."""
    blamed = blame_strays(checked, strays.filter(kind="orcid").drop("kind"))
    return without_stray_addresses(blamed, strays.filter(kind="email"))


def trusted(screened: pl.DataFrame) -> pl.DataFrame:
    return screened.with_columns(pl.when(pl.col("cause").is_null()).then("orcid"))


def ignored_orcids(screened: pl.DataFrame) -> pl.DataFrame:
    return screened.select("mention_id", "orcid", "cause").drop_nulls("cause")


def identifiers_in(mentions: pl.DataFrame, *kinds: str) -> pl.DataFrame:
    """The distinct KEYS in these columns."""
    found = (mentions.select(kind=pl.lit(kind), id=pl.col(kind).cast(pl.String), form="form") for kind in kinds)
    return pl.concat(found).drop_nulls().unique()


def tied_forms(identifiers: pl.DataFrame) -> pl.DataFrame:
    """`left` and `right`, from KEYS without strays. An address ties only the names of a change of surname."""
    is_address = pl.col("kind") == "email"
    changed = addresses_across_surnames(identifiers.with_columns(email=pl.when(is_address).then("id")))
    kept = identifiers.filter(~is_address | changed.is_not_null())
    ties = kept.select(left=pl.col("form").first().over("kind", "id"), right="form")
    return ties.filter(pl.col("left") != pl.col("right")).unique()
