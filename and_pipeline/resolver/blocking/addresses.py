"""E-mail addresses that are no evidence of one person: an office's, a family's, or a co-author's."""

import re
from itertools import combinations

import polars as pl

from and_pipeline.names.matching.compare import compatible
from and_pipeline.names.matching.name_changes import MOST_FORMS, Use, by_identifier, differ_in_surname_alone
from and_pipeline.names.name import from_form
from and_pipeline.names.orcid import related
from and_pipeline.readers.authors.emails import letters_in_mailbox
from and_pipeline.resolver.names.nearness import DIFFERENT, standings
from and_pipeline.store.schemas.run import NAME_WORDS

_Pairs = set[tuple[str, str]]
_ACCOUNT_NUMBER = re.compile(r"[a-z]{0,3}[._-]?\d+[a-z]?@")
_FORMS = {"id": pl.String, "form": pl.String}


def stray_addresses(uses: pl.DataFrame) -> pl.DataFrame:
    """From USES, each `id` and `form` for which the address counts as missing."""
    addresses = dict(by_identifier(uses))
    pairs = {address: set(combinations(forms, 2)) for address, forms in addresses.items() if len(forms) <= MOST_FORMS}
    different = _plainly_different(set().union(*pairs.values()))
    strays = []
    for address, forms in addresses.items():
        kept = _holders(address, forms, pairs[address] & different) if address in pairs else set()
        strays += [(address, form) for form in forms if form not in kept]
    return pl.DataFrame(strays, _FORMS, orient="row")


def without_stray_addresses(mentions: pl.DataFrame, strays: pl.DataFrame) -> pl.DataFrame:
    if strays.is_empty():
        return mentions
    blamed = strays.select("form", email="id", is_stray=True)
    rows = mentions.join(blamed, on=["email", "form"], how="left", maintain_order="left")
    return rows.with_columns(pl.when(pl.col("is_stray").is_null()).then("email")).drop("is_stray")


def _plainly_different(pairs: _Pairs) -> _Pairs:
    """Blocks depend on no model, so no name is well known here, and a letter's difference may be a typing error."""
    asked = [pair for pair in sorted(pairs) if not compatible(*map(from_form, pair))]
    if not asked:
        return set()
    left, right = map(pl.Series, zip(*asked, strict=True))
    found = standings(left, right, NAME_WORDS.empty())
    return {pair for pair, standing in zip(asked, found, strict=True) if standing == DIFFERENT}


def _holders(address: str, forms: dict[str, Use], different: _Pairs) -> set[str]:
    """Of plainly different names, only the one that the address is called after keeps it."""
    if not different:
        return set(forms)
    letters = {form: _letters_of_name(address, form) for form in forms}
    named = {form for form in forms if letters[form] == max(letters.values())}
    kin = {form: use for form, use in forms.items() if any(related(from_form(form), from_form(each)) for each in named)}
    if _is_a_change_of_surname(address, kin, {pair for pair in different if kin.keys() >= set(pair)}):
        return set(kin)
    return forms.keys() - {form for a, b in different for form, other in ((a, b), (b, a)) if other in named}


def _is_a_change_of_surname(address: str, forms: dict[str, Use], different: _Pairs) -> bool:
    names = {form: from_form(form) for form in forms}
    changes = [(a, b) for a, b in different if differ_in_surname_alone(names[a], names[b])]
    if not changes or not all(names[a].family != names[b].family and related(names[a], names[b]) for a, b in different):
        return False

    def under_surname_of(form: str) -> Use:
        return Use.of_all(use for each, use in forms.items() if names[each].family == names[form].family)

    is_personal = bool(_ACCOUNT_NUMBER.match(address)) or any(_letters_of_name(address, form) for form in forms)
    return is_personal and all(
        not one.stands_beside(other) and (one.shares_a_coauthor(other) or one.shares_a_place(other))
        for one, other in (map(under_surname_of, pair) for pair in changes)
    )


def _letters_of_name(address: str, form: str) -> int:
    """How much of the name the address holds, as words or as its initials."""
    name, mailbox = from_form(form), re.sub("[^a-z]", "", address.partition("@")[0])
    is_initials = len(mailbox) in (2, 3) and mailbox[0] + mailbox[-1] == name.given[:1] + name.family[:1]
    return 2 if is_initials else letters_in_mailbox(address, form.partition("|")[0])
