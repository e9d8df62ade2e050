"""Whether two names under one ORCID or e-mail address are one person's, before and after a change of name."""

from collections.abc import Iterable, Iterator
from itertools import combinations, product
from typing import Any, NamedTuple

import polars as pl
from rapidfuzz import fuzz, utils

from and_pipeline.names.languages.surnames import is_east_asian
from and_pipeline.names.matching.compare import compatible
from and_pipeline.names.name import Name, from_form

# How an identifier is used beside a form. Several rows of one `id` and `form` add up.
USES: dict[str, Any] = {
    "id": pl.String,
    "form": pl.String,
    "mentions": pl.Int64,
    "own": pl.UInt32,
    "authors": pl.List(pl.UInt32),
    "has_namesake": pl.Boolean,
    "orgs": pl.List(pl.String),
    "first_year": pl.Int32,
    "last_year": pl.Int32,
}
# Nobody writes one name in more ways than this; such an identifier is a placeholder.
MOST_FORMS = 100
# A longer author list says nothing about who works with whom.
_LARGEST_TEAM = 50
_SAME_PLACE = 90


def uses_of(mentions: pl.DataFrame, identifier: pl.Expr) -> pl.DataFrame:
    """USES, for the mentions of whole papers with their `year`. An author is a hash of surname and initial."""
    rows = mentions.select("paper_id", "form", "org", "year", id=identifier)
    rows = rows.join(rows.drop_nulls("id"), on="paper_id", how="semi")
    rows = rows.with_columns(own=(pl.col("form").str.extract(r"^[^,]*,.?", 0).hash() % (1 << 32)).cast(pl.UInt32))
    teams = rows.group_by("paper_id").agg(authors="own").filter(pl.col("authors").list.len() <= _LARGEST_TEAM)
    rows = rows.with_columns(has_namesake=pl.struct("paper_id", "own").is_duplicated()).drop_nulls("id")
    uses = rows.join(teams, on="paper_id", how="left").group_by("id", "form", "own")
    return uses.agg(
        pl.col("authors").explode().drop_nulls().unique(),
        pl.col("has_namesake").any(),
        mentions=pl.len(),
        orgs=pl.col("org").filter(pl.col("authors").is_not_null()).drop_nulls().unique(),
        first_year=pl.col("year").min(),
        last_year=pl.col("year").max(),
    ).select(pl.col(name).cast(kind) for name, kind in USES.items())


def under_several_forms(identifier: str) -> pl.Expr:
    """The column, where its value stands beside more than one form."""
    return pl.when(pl.col("form").n_unique().over(identifier) > 1).then(identifier)


class Use(NamedTuple):
    """Of one identifier, under one or more forms."""

    mentions: int
    own: set[int]
    authors: set[int]
    has_namesake: bool
    orgs: set[str]
    years: set[int]

    @classmethod
    def of_all(cls, uses: Iterable["Use"]) -> "Use":
        mentions, own, authors, has_namesake, orgs, years = zip(*uses, strict=True)
        return cls(
            sum(mentions),
            set().union(*own),
            set().union(*authors),
            any(has_namesake),
            set().union(*orgs),
            set().union(*years),
        )

    def stands_beside(self, other: "Use") -> bool:
        """Whether one name is a co-author on a paper of the other."""
        if self.own & other.own and (self.has_namesake or other.has_namesake):
            return True
        return bool((self.own - other.own) & other.authors or (other.own - self.own) & self.authors)

    def shares_a_coauthor(self, other: "Use") -> bool:
        return bool(self.authors & other.authors - self.own - other.own)

    def shares_a_place(self, other: "Use") -> bool:
        pairs = product(self.orgs, other.orgs)
        return any(fuzz.token_set_ratio(a, b, processor=utils.default_process) >= _SAME_PLACE for a, b in pairs)

    def overlaps_in_time(self, other: "Use") -> bool:
        return bool(
            self.years and other.years and min(self.years) < max(other.years) and min(other.years) < max(self.years)
        )


def by_identifier(uses: pl.DataFrame) -> Iterator[tuple[str, dict[str, Use]]]:
    """From USES, each id that has several forms, with the use of each in their order."""
    found: dict[str, dict[str, list[Use]]] = {}
    rows = uses.filter(under_several_forms("id").is_not_null()).sort("id", "form").select(list(USES))
    for identifier, form, mentions, own, authors, has_namesake, orgs, *years in rows.iter_rows():
        use = Use(mentions, {own}, set(authors), has_namesake, set(orgs), set(years) - {None})
        found.setdefault(identifier, {}).setdefault(form, []).append(use)
    for identifier, forms in found.items():
        yield identifier, {form: Use.of_all(parts) for form, parts in forms.items()}


def differ_in_surname_alone(a: Name, b: Name) -> bool:
    """Wei Li and Wei Zhang do not count: their given name is common, and such surnames are kept for life."""
    is_kept = is_east_asian(a.family) and is_east_asian(b.family)
    return len(a.given) > 1 and a.given == b.given and a.family != b.family and not is_kept and not compatible(a, b)


def addresses_across_surnames(mentions: pl.DataFrame) -> pl.Series:
    """Each mention's `email` if it shows a change of surname, for addresses that have been screened."""
    forms = mentions.select("email", "form").drop_nulls().unique().group_by("email").agg("form")
    found = [
        address
        for address, held in forms.filter(pl.col("form").list.len() > 1).iter_rows()
        if any(differ_in_surname_alone(a, b) for a, b in combinations(map(from_form, held), 2))
    ]
    email = pl.col("email").cast(pl.String)
    return mentions.select(pl.when(email.is_in(found)).then(email)).to_series()
