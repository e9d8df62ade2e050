"""A labelled collection, and the same as other sources would give it. Records change; no label is made up."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import polars as pl

from and_pipeline.resolver.blocking.partitions import corpus_sample, partition_of_blocks
from and_pipeline.resolver.blocking.records import build_records
from and_pipeline.resolver.blocking.targets import block_targets, parse_authors
from and_pipeline.resolver.evidence.text.rarity import count_terms
from and_pipeline.resolver.groups import numbered_from
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.store.fingerprints import digest
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.records import without
from and_pipeline.threads import map_in_threads
from and_pipeline.training.collections.respelling import respell

_FAMILY = pl.col("written").str.extract(r"^([a-z ]+),")
_GIVEN = pl.col("written").str.extract(r"^[a-z ]+,([a-z][a-z ]*)")
_SINGLE = 0.1

# Given the counts of a corpus's terms.
ResolverFor = Callable[[pl.DataFrame], Resolver]


@dataclass(frozen=True)
class Labelled:
    name: str
    papers: pl.DataFrame
    mentions: pl.DataFrame
    """`source_author_id` is the label."""
    noisy: bool = False
    """One person may have several labels, as with the author ids of Scopus."""

    def bare(self) -> "Labelled":
        """As in most BibTeX files."""
        text = pl.lit(None, pl.String)
        papers = self.papers.with_columns(abstract=text, keywords=pl.lit(None, pl.List(pl.String)))
        return replace(self, papers=papers, mentions=self.mentions.with_columns(org=text, email=text))

    def with_initials(self, share: float) -> "Labelled":
        """Given names are cut to initials on this share of the papers."""
        return self._rewritten(
            _FAMILY, _initials(_GIVEN), pl.lit(_lottery(self.mentions["paper_id"], "initials") < share)
        )

    def under_given_names(self) -> "Labelled":
        """As where there are no family names: people go by a given name, with an initial or, some of them, alone."""
        name = _GIVEN.str.extract(r"^([a-z]{2,})")
        is_single = _lottery(self.mentions["source_author_id"].fill_null(self.mentions["name"]), "single") < _SINGLE
        renamed = self._rewritten(name, pl.when(is_single).then(pl.lit("")).otherwise(_initials(_FAMILY)), pl.lit(True))
        # Where a paper has only initials, nothing links the name to its new form.
        label = pl.when(name.is_not_null()).then("source_author_id")
        return replace(renamed, mentions=renamed.mentions.with_columns(label))

    def respelled(self) -> "Labelled":
        """Now and then a name has a typing error or, if it is in pinyin, is in Wade-Giles."""
        forms = parse_authors(self.mentions, use_orcid=False)[0]["form"]
        parts = forms.str.extract_groups(r"^([a-z]+),([a-z][a-z ]*)").struct.unnest()
        luck = _lottery(self.mentions["mention_id"], "respelled")
        names = [respell(family, given, chance) for (family, given), chance in zip(parts.rows(), luck, strict=True)]
        family, given = pl.DataFrame(names, {"family": pl.String, "given": pl.String}, orient="row")
        return self._rewritten(pl.lit(family), pl.lit(given).str.to_titlecase(), pl.lit(True))

    def _rewritten(self, family: pl.Expr, given: pl.Expr, chosen: pl.Expr) -> "Labelled":
        """`written` keeps the form of the name as it was."""
        mentions = self.mentions.with_columns(written=parse_authors(self.mentions, use_orcid=False)[0]["form"])
        family = family.str.to_titlecase()
        name = pl.concat_str(family, given, separator=", ").str.strip_chars_end(", ")
        new = {"name": name, "given": given.replace("", None), "family": family, "name_is_split": pl.lit(True)}
        columns = {key: pl.when(chosen & name.is_not_null()).then(value).otherwise(key) for key, value in new.items()}
        return replace(self, mentions=mentions.with_columns(**columns))

    def sample(self, papers: int, draw: object = 0) -> "Labelled":
        return self._only(self.papers.filter(_lottery(self.papers["paper_id"], draw).rank("ordinal") <= papers))

    def around_people(self, papers: int, draw: object = 0) -> "Labelled":
        """All papers of a few people, as in a lab's bibliography."""
        labelled = self.mentions.drop_nulls("source_author_id").filter(
            pl.len().over("source_author_id").is_between(4, papers)
        )
        drawn = labelled.sort(_lottery(labelled["source_author_id"], draw), "paper_id")["paper_id"]
        return self._only(self.papers.filter(pl.col("paper_id").is_in(drawn.head(papers).implode())))

    def with_names(self, names: pl.Series, column: pl.Expr) -> "Labelled":
        """What a search for these values of a mention's `column` would export."""
        found = self.mentions.filter(column.is_in(names.implode()))
        return self._only(self.papers.join(found, on="paper_id", how="semi", maintain_order="left"))

    def with_teams_up_to(self, authors: int) -> "Labelled":
        small = self.mentions.filter(pl.len().over("paper_id") <= authors)
        return self._only(self.papers.join(small, on="paper_id", how="semi", maintain_order="left"))

    def _only(self, papers: pl.DataFrame) -> "Labelled":
        return replace(
            self, papers=papers, mentions=self.mentions.join(papers, on="paper_id", how="semi", maintain_order="left")
        )


def _initials(words: pl.Expr) -> pl.Expr:
    return words.str.replace_all(r"\b([a-z])[a-z]*", "${1}.").str.to_uppercase()


def _lottery(keys: pl.Series, draw: object) -> pl.Series:
    """From 0 to 1, and the same on every machine."""
    return pl.Series([int(digest(key, draw)[:8], 16) / 2**32 for key in keys], dtype=pl.Float64)


def grouped_records(
    collection: Labelled, resolver_for: ResolverFor, params: Params
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The records by mention id, with their GROUPS and their label as `author_id`; and the counts of their terms."""
    # A label must not be contradicted by an ORCID, nor be learned from one.
    authors = parse_authors(collection.mentions, use_orcid=False)[0]
    nothing = pl.lit(None, pl.String)
    targets = authors.select("paper_id", "position", block=nothing, name_key=nothing, author_id=nothing)
    records = build_records(block_targets(targets, authors, params.block.max_linked).wanted, authors, collection.papers)
    records = without(records, *params.evidence.without)
    counts = count_terms(corpus_sample(records))
    resolver = resolver_for(counts)
    dealt = partition_of_blocks(records["block"], params.block.partition_mentions).select("block", "partition")
    parts = records.join(dealt, on="block", maintain_order="left").partition_by("partition")

    def grouped(part: pl.DataFrame) -> pl.DataFrame:
        return part.hstack(numbered_from(resolver.groups_of(part), part["partition"][0] << 32))

    rows = pl.concat(map_in_threads(grouped, parts, params.engine.workers)).drop("partition", "author_id", "abstract")
    labels = collection.mentions.select("mention_id", pl.col("^written$"), author_id="source_author_id")
    return rows.join(labels, on="mention_id").sort("mention_id"), counts
