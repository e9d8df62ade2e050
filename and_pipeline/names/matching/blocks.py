"""Blocks: the connected components of compatibility, kept from growing through weak links."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import polars as pl

from and_pipeline.graphs import components
from and_pipeline.names.matching.index import first_letters, word_keys
from and_pipeline.names.matching.links import Weakness, find_links
from and_pipeline.names.matching.reading_table import reading_table
from and_pipeline.names.matching.readings import readings
from and_pipeline.names.name import Name
from and_pipeline.names.parsing.table import without_umlauts
from and_pipeline.union_find import Numbers, UnionFind, rows_of

# A block that one key alone makes too large may still grow by this share, for names that match in full.
_OVERSIZE_GROWTH = 0.1
_LABELS_AT_ONCE = 100_000


class Blocking(NamedTuple):
    blocks: pl.DataFrame  # form, block
    cut_links: int  # pairs of compatible forms that the size limit left in different blocks


class NumberedBlocks(NamedTuple):
    of_form: Numbers
    labels: pl.Series  # sorted, so the blocks are numbered in their order
    cut_links: int


def block_keys(name: Name) -> set[str]:
    """Keys such as `wang_x`. Compatible names always share one."""
    return {
        f"{reading.family}_{letter}"
        for reading in readings(name)
        for letter in first_letters(reading) | {key[:1] for key in word_keys(reading)}
    }


def build_blocks(forms: pl.DataFrame, max_mentions: int, ties: pl.DataFrame | None = None) -> Blocking:
    """The `block` of each distinct `form`, given its number of `mentions`."""
    counts = forms.group_by("form").agg(pl.col("mentions").sum()).sort("form")
    links = [find_links(reading_table(counts["form"]))]
    numbered = number_blocks(counts["form"], counts["mentions"].to_numpy(), links, max_mentions, ties)
    distinct = forms["form"].unique(maintain_order=True)
    labels = numbered.labels.gather(numbered.of_form[places_in(counts["form"], distinct)])
    return Blocking(pl.DataFrame({"form": distinct, "block": labels}), numbered.cut_links)


def number_blocks(
    forms: pl.Series, mentions: Numbers, links: Iterable[pl.DataFrame], limit: int, ties: pl.DataFrame | None = None
) -> NumberedBlocks:
    """`forms` are distinct and sorted. `links` are from `find_links`, and are looked at one table at a time.

    The `left` and `right` forms of `ties` are one person's, so their blocks become one, under the first of their names.
    """
    chains = UnionFind(mentions)
    across = _join_at_home(forms, links, chains)
    cut_links = _join_across(*_strongest_first(across, mentions), chains, limit)
    del across
    block, labels = _labelled(forms, mentions, chains.roots())
    if ties is not None and len(ties):
        joined = components(len(labels), *(block[places_in(forms, ties[end])] for end in ("left", "right")))
        block, labels = joined[block], labels.gather(np.unique(joined, return_index=True)[1])
    return NumberedBlocks(block, labels, cut_links)


def places_in(forms: pl.Series, some: pl.Series) -> Numbers:
    """Where each of `some` stands in the sorted `forms`."""
    return forms.search_sorted(some.cast(pl.String)).to_numpy() if len(some) else np.zeros(0, np.uint32)


def _join_at_home(forms: pl.Series, links: Iterable[pl.DataFrame], chains: UnionFind) -> list[Numbers]:
    """Join compatible names with one family name and first initial. Return the columns of the other links."""
    across: list[list[Numbers]] = []
    for table in links:
        left, right = places_in(forms, table["left"]), places_in(forms, table["right"])
        weakness = table["weakness"].to_numpy()
        at_home = weakness == Weakness.SAME_HOME
        chains.join_all(left[at_home], right[at_home])
        across.append([column[~at_home] for column in (weakness, left, right)])
    return [np.concatenate(column) for column in zip(*across, strict=True)]


def _strongest_first(across: list[Numbers], mentions: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    """Each pair once, though it may be linked under several family names."""
    weakness, left, right = across
    order = np.lexsort((weakness, right, left))
    weakness, left, right = weakness[order], left[order], right[order]
    is_first = np.ones(len(left), bool)
    is_first[1:] = (left[1:] != left[:-1]) | (right[1:] != right[:-1])
    weakness, left, right = weakness[is_first], left[is_first], right[is_first]
    order = np.lexsort((-np.minimum(mentions[left], mentions[right]).astype(np.int64), weakness))
    return weakness[order], left[order], right[order]


def _join_across(weaknesses: Numbers, left: Numbers, right: Numbers, chains: UnionFind, limit: int) -> int:
    """Follow the links that there is room for, and count those left between blocks."""
    root = chains.root
    oversize = {root(k): chains.size(k) for k in np.flatnonzero(chains.sizes() > limit).tolist()}
    for weakness, i, j in rows_of(weaknesses, left, right):
        i, j = root(i), root(j)
        if i == j:
            continue
        core = max(oversize.get(i, 0), oversize.get(j, 0))
        room = core * (1 + _OVERSIZE_GROWTH) if core and weakness < Weakness.INITIAL else limit
        if chains.size(i) + chains.size(j) <= room:
            chains.join(i, j)
            if core:
                oversize[root(i)] = core
    roots = chains.roots()
    return int(np.count_nonzero(roots[left] != roots[right]))


def _labelled(forms: pl.Series, mentions: Numbers, roots: Numbers) -> tuple[Numbers, pl.Series]:
    """Each block is called after its commonest name. Of blocks with one name, all but the commonest get a number."""
    commonest_first = np.argsort(-mentions.astype(np.int64), kind="stable").astype(np.uint32)
    heads = commonest_first[np.sort(np.unique(roots[commonest_first], return_index=True)[1])]
    stems = [
        _stems(forms.gather(heads[at : at + _LABELS_AT_ONCE])) for at in range(0, len(heads) or 1, _LABELS_AT_ONCE)
    ]
    label, row = pl.col("label"), pl.int_range(pl.len(), dtype=pl.UInt32)
    blocks = pl.DataFrame({"label": pl.concat(stems), "root": roots[heads]}).sort("label", maintain_order=True)
    del stems
    earlier = row - pl.when(label != label.shift()).then(row).otherwise(0).cum_max()
    blocks = blocks.with_columns(earlier=earlier)
    repeats = blocks.with_row_index().filter(pl.col("earlier") > 0)
    numbered = repeats.select(pl.format("{}_{}", label, pl.col("earlier") + 1)).to_series()
    labels = blocks["label"].scatter(repeats["index"], numbered) if len(repeats) else blocks["label"]
    order = labels.arg_sort()
    number_of_root = np.zeros(len(roots), np.uint32)
    number_of_root[blocks["root"].gather(order).to_numpy()] = np.arange(len(order), dtype=np.uint32)
    return number_of_root[roots], labels.gather(order).alias("block")


def _stems(forms: pl.Series) -> pl.Series:
    best = forms.str.extract("^([^|;]*)").str.split_exact(",", 1).struct.rename_fields(["surnames", "givens"])
    names = best.struct.unnest().fill_null("")
    family = without_umlauts(names, pl.col("surnames")).replace("", "unnamed")
    stem = (family + " " + pl.col("givens")).str.strip_chars_end(" ").str.replace_all(" ", "_", literal=True)
    return names.select(stem).to_series()
