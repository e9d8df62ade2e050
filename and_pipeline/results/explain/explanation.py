"""Explain two mentions, two profiles or one profile."""

from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np
import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.resolver.evidence.arrays import Ints
from and_pipeline.results.answer.interface import Answer
from and_pipeline.results.answer.pasted_ids import ids_meant
from and_pipeline.results.explain.chain import surest_chain
from and_pipeline.results.explain.feature_groups import THEMES
from and_pipeline.results.explain.reasons import Weighing, weigh, years_of
from and_pipeline.results.explain.rules import deciding_rules
from and_pipeline.results.explain.terms import common_terms
from and_pipeline.results.explain.weigher import Weigher
from and_pipeline.wording import counted

_WEAKEST, _NEAREST = 2, 2
# From this score up, two papers need no chain to show why they are together.
_EVIDENT = 0.9


@dataclass(frozen=True)
class Section:
    heading: str
    lines: list[str] = field(default_factory=list)
    weighing: Weighing | None = None


@dataclass(frozen=True)
class _Found:
    """A mention or a profile."""

    id: str
    block: str
    records: pl.DataFrame
    """Of the whole block, and of any other that its profile reaches into."""
    rows: Ints
    is_mention: bool

    @property
    def own(self) -> pl.DataFrame:
        return self.records[self.rows]

    def among(self, records: pl.DataFrame) -> "_Found":
        is_own = records[_column(self)] == self.id
        return replace(self, records=records, rows=is_own.arg_true().to_numpy())

    @property
    def profile(self) -> str | None:
        return self.own["profile_id"][0]  # type: ignore[no-any-return]


def explain(answer: Answer, ids: list[str], folder: object) -> list[Section]:
    ids = [_as_meant(answer, pasted) for pasted in ids]
    current = [answer.current_id(wanted) for wanted in ids]
    moved = [f"{old} is now {new}." for old, new in zip(ids, current, strict=True) if old != new]
    sections = _explain(answer, list(dict.fromkeys(current)) if moved else current, folder)
    return [*sections, Section("Ids", moved), Section("Note", answer.notes())]


def _as_meant(answer: Answer, pasted: str) -> str:
    *ways, last = ids_meant(pasted)
    for way in ways:
        if answer.blocks_with("mention_id", way) or answer.blocks_with("profile_id", answer.leads_to(way)):
            return way
    return last


def _explain(answer: Answer, ids: list[str], folder: object) -> list[Section]:
    found = [_find(answer, wanted, folder) for wanted in ids]
    if len(found) == 1:
        return _alone(answer, found[0])
    if ids[0] == ids[1]:
        raise InputError("give two different ids, or one alone", ids[0])
    # A task may list one mention under two names.
    shared = set(answer.blocks_with(_column(found[0]), ids[0])) & set(answer.blocks_with(_column(found[1]), ids[1]))
    if shared and found[0].block != found[1].block:
        found = [_find(answer, wanted, folder, min(shared)) for wanted in ids]
    return _two(answer, *found)


def _column(found: _Found) -> str:
    return "mention_id" if found.is_mention else "profile_id"


def _find(answer: Answer, wanted: str, folder: object, block: str | None = None) -> _Found:
    for column in ("mention_id", "profile_id"):
        if blocks := answer.blocks_with(column, wanted):
            records = answer.block(block or blocks[0])
            profile = records.filter(pl.col(column) == wanted)["profile_id"].drop_nulls().first()
            if profile and answer.is_collection(blocks):
                others = set(answer.blocks_with("profile_id", str(profile))) - {records["block"][0]}
                records = pl.concat([records, *map(answer.block, sorted(others))])
            rows = (records[column] == wanted).arg_true().to_numpy()
            if len(rows):
                return _Found(wanted, block or blocks[0], records, rows, column == "mention_id")
    raise InputError("no mention or profile has this id; they are in mentions.csv", folder, wanted)


def _two(answer: Answer, first: _Found, second: _Found) -> list[Section]:
    together = first.profile is not None and first.profile == second.profile
    places = [found.profile or "no profile" for found in (first, second)]
    verdict = f"One person: both are in {places[0]}." if together else f"Not joined: {places[0]} and {places[1]}."
    sections = [Section(verdict, [_describe(first), _describe(second)])]
    resolver, in_one_block = answer.resolver, first.block == second.block
    records = first.records
    if in_one_block or answer.is_collection([first.block, second.block]):
        records = pl.concat([records, second.records.join(records, on="block", how="anti", maintain_order="left")])
        second = second.among(records)
    weigher = Weigher.of(answer, records)
    near = weigher.nearness(may_join=False)
    forms = product(first.own["form"].unique(), second.own["form"].unique())
    if not in_one_block and not (near and (together or any(near(*pair) for pair in forms))):
        apart = f"They are filed under different names, {first.block} and {second.block}, and were never compared."
        shared = weigh(resolver.model.boosters["pair"], None, first.own, second.own, resolver.rarity, answer.authors_of)
        rules = [*deciding_rules(first.own, second.own), apart]
        return [*sections, Section("Rules", rules), Section("In common", weighing=shared)]
    profiles = [weigher.profile_of(int(found.rows[0])) for found in (first, second)]
    whole = None if together else weigher.sets(*profiles)
    near = weigher.nearness(whole is None or whole.score is not None)
    sides = [first.rows, second.rows] if together else profiles
    rules = deciding_rules(first.own, second.own, near)
    if not together and not rules:
        rules = [
            f"In their profiles: {rule}" for rule in deciding_rules(records[profiles[0]], records[profiles[1]], near)
        ]
    named = [records["mention_id"].gather(side).to_list() for side in sides]
    corrections = [
        told for block in dict.fromkeys((first.block, second.block)) for told in answer.corrections(block, *named)
    ]
    sections += [
        Section("Corrections, which outrank all else", list(dict.fromkeys(corrections))),
        Section("Rules", rules),
    ]
    if first.is_mention and second.is_mention:
        sections += _two_papers(weigher, first, second, together)
    if whole:
        sections.append(Section("Their whole profiles", weighing=whole))
    elif len(profiles[0]) > 2:
        mention = second if second.is_mention else first
        sections.append(_against_the_rest(weigher, int(mention.rows[0])))
    return sections


def _two_papers(weigher: Weigher, first: _Found, second: _Found, together: bool) -> list[Section]:
    resolver, a, b = weigher.answer.resolver, int(first.rows[0]), int(second.rows[0])
    features = weigher.evidence.mention_features(a, b)
    if features is None and weigher.collection:
        pair = weigher.sets(first.rows, second.rows)
    else:
        booster = resolver.model.boosters["pair"]
        pair = weigh(booster, features, first.own, second.own, resolver.rarity, weigher.answer.authors_of)
    sections = [Section("The two papers on their own", weighing=pair)]
    chain = surest_chain(weigher.evidence.links, weigher.labels == weigher.labels[a], a, b) if together else []
    if len(chain) > 1 and (pair.score or 0) < _EVIDENT:
        steps = [f"{min(score, 0.99):.0%} to {_paper(weigher.records, row)}" for row, score in chain]
        sections.append(Section(f"The surest chain from {first.id}", steps))
    return sections


def _alone(answer: Answer, found: _Found) -> list[Section]:
    records, rarity, weigher = found.records, answer.resolver.rarity, Weigher.of(answer, found.records)
    members = weigher.profile_of(int(found.rows[0]))
    held = ((theme, common_terms(records[members], theme.fields, rarity, answer.authors_of)) for theme in THEMES)
    ties = [f"{theme.heading}: " + "; ".join(f"{t} ({n})" for t, n in terms) for theme, terms in held if terms]
    orcids = records[members]["orcid"].drop_nulls().value_counts(sort=True).rows()
    own = found.own["mention_id"].to_list()
    corrections = [told for block in found.own["block"].unique().sort() for told in answer.corrections(block, own)]
    sections = [
        Section(_describe(found), [f"It is in {found.profile or 'no profile'}."] if found.is_mention else []),
        Section("Corrections, which outrank all else", list(dict.fromkeys(corrections))),
        Section("Rules", [f"The ORCID {orcid} is on {count} of the profile's papers." for orcid, count in orcids]),
        Section("What holds the profile together (papers)", ties),
    ]
    if len(members) > 1:
        weakest = found.rows[found.own["confidence"].arg_sort(nulls_last=True).to_numpy()[:_WEAKEST]]
        sections += [_against_the_rest(weigher, int(row)) for row in weakest[: len(members) - 1]]
    nearest = weigher.nearest(members, _NEAREST)
    return sections + [Section(f"Close, but not joined: {name}", weighing=weighing) for name, weighing in nearest]


def _against_the_rest(weigher: Weigher, row: int) -> Section:
    rest = np.setdiff1d(weigher.profile_of(row), [row])
    heading = f"{weigher.records['mention_id'][row]} against the rest of the profile"
    return Section(heading, [_paper(weigher.records, row)], weigher.sets(rest, np.array([row])))


def _describe(found: _Found) -> str:
    if found.is_mention:
        return _paper(found.records, int(found.rows[0]))
    own, papers = found.own, counted(found.own["paper_id"].n_unique(), "paper")
    return f"{found.id}: {own['name'].mode().min()!s}, {papers}, {years_of(own)}"


def _paper(records: pl.DataFrame, row: int) -> str:
    paper = records.row(row, named=True)
    where = ", ".join(str(paper[column]) for column in ("venue", "year") if paper[column])
    return f"{paper['mention_id']}: {paper['name']}, “{paper['title'] or 'Untitled'}”" + (
        f" ({where})" if where else ""
    )
