"""Blocks: the connected components of compatibility, kept from growing through weak links."""

from collections import Counter
from enum import IntEnum
from typing import NamedTuple

import polars as pl

from and_pipeline.names.compare import marks_agree, readings_agree
from and_pipeline.names.index import candidate_pairs, first_letters, word_keys
from and_pipeline.names.languages.spelling import surname_key
from and_pipeline.names.name import Name, from_form
from and_pipeline.names.readings import Kind, Reading, readings

# A block that one key alone makes too large may still grow by this share, for names that match in full.
_OVERSIZE_GROWTH = 0.1


class _Weakness(IntEnum):
    SAME_WORDS = 0
    OTHER_SPELLING = 1
    INITIAL = 2
    INITIAL_AND_ORDER = 3


class Blocking(NamedTuple):
    blocks: pl.DataFrame  # form, block
    cut_links: int  # pairs of compatible forms that the size limit left in different blocks


def block_keys(name: Name) -> set[str]:
    """Keys such as `wang_x`. Compatible names always share one."""
    return {
        f"{reading.family}_{letter}"
        for reading in readings(name)
        for letter in first_letters(reading) | {key[:1] for key in word_keys(reading)}
    }


def assign_blocks(forms: pl.DataFrame, max_mentions: int) -> pl.DataFrame:
    """The `block` of each distinct `form`, given its number of `mentions`."""
    return build_blocks(forms, max_mentions).blocks


def build_blocks(forms: pl.DataFrame, max_mentions: int) -> Blocking:
    """`assign_blocks`, and how many links it cut."""
    counts = forms.group_by("form").agg(pl.col("mentions").sum()).sort("form")
    names = [from_form(form) for form in counts["form"]]
    mentions = counts["mentions"].to_list()
    components = _Components(mentions)
    links = _link_within_keys(names, mentions, components)
    cut_links = _link_across_keys(links, components, max_mentions)
    labelled = counts.with_columns(block=pl.Series(_labels(names, mentions, components), dtype=pl.String))
    distinct = forms.select("form").unique(maintain_order=True)
    return Blocking(distinct.join(labelled.drop("mentions"), on="form", maintain_order="left"), cut_links)


class _Components:
    """Union-find that knows each component's mentions."""

    def __init__(self, mentions: list[int]) -> None:
        self._parents = list(range(len(mentions)))
        self._sizes = list(mentions)

    def root(self, item: int) -> int:
        parents = self._parents
        while parents[item] != item:
            parents[item] = parents[parents[item]]
            item = parents[item]
        return item

    def size(self, item: int) -> int:
        return self._sizes[self.root(item)]

    def join(self, a: int, b: int) -> None:
        a, b = sorted((self.root(a), self.root(b)))
        if a != b:
            self._parents[b] = a
            self._sizes[a] += self._sizes[b]


Link = tuple[_Weakness, int, int]


def _link_within_keys(names: list[Name], mentions: list[int], components: _Components) -> list[Link]:
    """Join compatible names with one family name and first initial. Return the other links, strongest first."""
    homes = [f"{surname_key(''.join(name.parts[0].surnames))}_{name.given[:1]}" for name in names]
    across: dict[tuple[int, int], _Weakness] = {}
    root = components.root
    for (i, x), (j, y) in candidate_pairs(names):
        if root(i) == root(j) or not readings_agree(x, y) or not marks_agree(names[i], names[j]):
            continue
        if homes[i] == homes[j]:
            components.join(i, j)
        else:
            pair, weakness = (min(i, j), max(i, j)), _weakness(x, y)
            across[pair] = min(weakness, across.get(pair, weakness))
    links = [(weakness, i, j) for (i, j), weakness in across.items()]
    return sorted(links, key=lambda link: (link[0], -min(mentions[link[1]], mentions[link[2]]), link))


def _weakness(a: Reading, b: Reading) -> _Weakness:
    if all(reading.givens and len(reading.givens[0]) > 1 for reading in (a, b)):
        return _Weakness.SAME_WORDS if a.givens == b.givens else _Weakness.OTHER_SPELLING
    return _Weakness.INITIAL_AND_ORDER if Kind.SWAPPED in (a.kind, b.kind) else _Weakness.INITIAL


def _link_across_keys(links: list[Link], components: _Components, max_mentions: int) -> int:
    """Follow the links that there is room for, and count those left between blocks."""
    root = components.root
    oversize = {root(k): components.size(k) for _, i, j in links for k in (i, j) if components.size(k) > max_mentions}
    for weakness, i, j in links:
        if root(i) == root(j):
            continue
        core = max(oversize.get(root(i), 0), oversize.get(root(j), 0))
        room = core * (1 + _OVERSIZE_GROWTH) if core and weakness < _Weakness.INITIAL else max_mentions
        if components.size(i) + components.size(j) <= room:
            components.join(i, j)
            oversize[root(i)] = core
    return sum(root(i) != root(j) for _, i, j in links)


def _labels(names: list[Name], mentions: list[int], components: _Components) -> list[str]:
    """Each block is called after its commonest name."""
    label_of: dict[int, str] = {}
    used: Counter[str] = Counter()
    for place in sorted(range(len(names)), key=lambda place: -mentions[place]):
        root = components.root(place)
        if root not in label_of:
            label = "_".join([names[place].family or "unnamed", *names[place].parts[0].givens])
            used[label] += 1
            label_of[root] = label if used[label] == 1 else f"{label}_{used[label]}"
    return [label_of[components.root(place)] for place in range(len(names))]
