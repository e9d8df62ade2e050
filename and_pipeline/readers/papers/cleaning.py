"""From a batch of raw records to clean rows of papers and mentions, tied together by a `record` number."""

from collections.abc import Callable
from operator import attrgetter

import polars as pl

from and_pipeline.names.orcid import clean_orcid
from and_pipeline.names.parsing.table import split_table
from and_pipeline.readers import limits
from and_pipeline.readers.authors.emails import move_emails_out_of_affiliations
from and_pipeline.readers.authors.lists import split_at_semicolons
from and_pipeline.readers.authors.persons import ET_AL, holds_several, is_person, names_alone
from and_pipeline.readers.papers.text import tidy
from and_pipeline.readers.record import Author, Paper

_EXAMPLE_LENGTH = 200
_YEAR = r"(?:^|\D)(1[4-9]\d\d|20\d\d)(?:\D|$|[01]\d[0-3]\d$)"


def clean_papers(papers: list[Paper], first_record: int) -> pl.DataFrame:
    years = pl.Series([None if paper.year is None else str(paper.year) for paper in papers], dtype=pl.String)
    frame = pl.DataFrame(
        [
            pl.int_range(first_record, first_record + len(papers), dtype=pl.UInt32, eager=True).alias("record"),
            _column(papers, "id").str.strip_chars().replace("", None).alias("own_id"),
            *(tidy(_column(papers, field)) for field in ("title", "abstract")),
            _tidy_distinct(_column(papers, "venue")),
            _keywords(papers),
            years.alias("year"),
            _column(papers, "doi"),
            pl.Series("line", [paper.line for paper in papers], dtype=pl.Int64),
            pl.Series("revision", [paper.revision for paper in papers], dtype=pl.String),
            pl.Series("authors_cut_short", [paper.authors_cut_short for paper in papers], dtype=pl.Boolean),
        ]
    )
    distinct = years.unique().to_frame("written").with_columns(year=_year(pl.col("written")))
    read = years.to_frame("written").join(distinct, on="written", how="left", maintain_order="left")["year"]
    return frame.with_columns(
        year=read,
        year_is_unreadable=read.is_null() & years.str.contains("[1-9]").fill_null(False),
        doi=clean_doi(pl.col("doi")),
    )


def _year(text: pl.Expr) -> pl.Expr:
    """From a number as a spreadsheet may show it (2019.0, 2,019, 2.019E+03), or from a date."""
    text = text.str.normalize("NFKC").str.strip_chars()
    ungrouped = text.str.replace(r"^([12])[,.'’\s](\d{3})(?:[.,]0+|0*[eE]\+?0*3)?$", "${1}${2}")
    number = ungrouped.cast(pl.Float64, strict=False).round().cast(pl.Int32, strict=False).cast(pl.String)
    return pl.coalesce(ungrouped.str.extract(_YEAR), number.str.extract(_YEAR)).cast(pl.Int32, strict=False)


def clean_doi(doi: pl.Expr) -> pl.Expr:
    bare = doi.str.to_lowercase().str.replace_all("%2f", "/").str.extract(r"(10\.\d[\d.]*/\S+)")
    return bare.str.strip_chars_end(".,;")


def clean_mentions(papers: list[Paper], first_record: int) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The mentions of persons, and remarks on the records that have something odd among their names."""
    authors = [author for paper in papers for author in paper.authors]
    counts = pl.Series("count", [len(paper.authors) for paper in papers], dtype=pl.Int32)
    slots = (
        counts.to_frame()
        .with_row_index("record", first_record)
        .filter(pl.col("count") > 0)
        .select("record", position=pl.int_ranges("count", dtype=pl.Int32))
        .explode("position")
    )
    orgs = _column(authors, "org")
    with_address = slots["record"].filter(orgs.str.contains("@", literal=True)).unique()
    if len(with_address):
        for record in with_address:
            move_emails_out_of_affiliations(papers[record - first_record].authors)
        orgs = _column(authors, "org")
    frame = slots.with_columns(
        _column(authors, "name").alias("written"),
        *(tidy(_column(authors, field)) for field in ("given", "family", "email")),
        _tidy_distinct(orgs),
        _map_distinct(_column(authors, "orcid"), clean_orcid),
        _column(authors, "author_id").str.strip_chars().replace("", None).alias("source_author_id"),
        position=pl.Series([author.position for author in authors], dtype=pl.Int32).fill_null(slots["position"]),
    )
    frame = frame.join(_read_names(frame), on="written", how="left", maintain_order="left")
    is_split = pl.col("given").is_not_null() & pl.col("family").is_not_null() & ~pl.col("was_trimmed")
    mentions = frame.filter("is_person").select(
        "record",
        "position",
        "name",
        given=pl.when(is_split).then("given").otherwise("guessed_given"),
        family=pl.when(is_split).then("family").otherwise("guessed_family"),
        name_is_split=is_split,
        org="org",
        email=pl.col("email").str.extract(r"([\w.+'-]+@[\w-]+(?:\.[\w-]+)+)").str.to_lowercase(),
        orcid="orcid",
        source_author_id="source_author_id",
    )
    return mentions, _remarks(frame)


def _remarks(slots: pl.DataFrame) -> pl.DataFrame:
    is_left_out = ~pl.col("is_person") & pl.col("name").str.contains(r"\p{L}")
    odd = slots.filter(is_left_out | pl.col("says_et_al") | pl.col("holds_several"))
    name = pl.col("name").str.head(_EXAMPLE_LENGTH)
    return odd.group_by("record").agg(
        pl.col("says_et_al").any(),
        not_persons=name.filter(is_left_out).str.join("; ").replace("", None),
        several_names=name.filter("holds_several").first(),
    )


def _read_names(mentions: pl.DataFrame) -> pl.DataFrame:
    """A row per distinct name as written."""
    is_unsplit = pl.col("given").is_null() | pl.col("family").is_null()
    names = mentions.group_by("written").agg(is_unsplit=is_unsplit.any())
    name, tidied = pl.col("name"), tidy(names["written"])
    names = (
        names.with_columns(name=tidied)
        .with_columns(alone=names_alone(tidied), says_et_al=name.str.contains(ET_AL))
        .with_columns(name="alone", was_trimmed=pl.col("alone") != name.str.strip_chars(" ,;"))
        .with_columns(is_person=is_person(name))
        .with_columns(
            pl.col("is_person") & (name.str.len_chars() <= limits.NAME_LENGTH),
            holds_several=pl.col("is_person") & holds_several(name),
        )
    )
    guesses = split_table(names.filter("is_person", pl.col("is_unsplit") | pl.col("was_trimmed"))["name"])
    return names.join(guesses.rename({"given": "guessed_given", "family": "guessed_family"}), on="name", how="left")


def _keywords(papers: list[Paper]) -> pl.Series:
    """A list is kept as it is. One string is split at semicolons or bars, else at commas."""
    lists = [
        _split_keywords(words) if isinstance(words, str) else words or []
        for words in map(attrgetter("keywords"), papers)
    ]
    words = pl.DataFrame(
        {
            "paper": pl.Series([index for index, words in enumerate(lists) for _ in words], dtype=pl.UInt32),
            "keywords": tidy(pl.Series([word for words in lists for word in words], dtype=pl.String)),
        }
    )
    grouped = words.drop_nulls().unique(maintain_order=True).group_by("paper").agg("keywords")
    every_paper = pl.select(paper=pl.int_range(len(papers), dtype=pl.UInt32))
    return every_paper.join(grouped, on="paper", how="left", maintain_order="left")["keywords"]


def _split_keywords(text: str) -> list[str]:
    return split_at_semicolons(text) if ";" in text else text.split("|" if "|" in text else ",")


def _column(records: list[Paper] | list[Author], field: str) -> pl.Series:
    value_of = attrgetter(field)
    if not any(map(value_of, records)):  # most formats lack most fields
        return pl.repeat(None, len(records), dtype=pl.String, eager=True).alias(field)
    return pl.Series(field, list(map(value_of, records)), dtype=pl.String)


def _tidy_distinct(column: pl.Series) -> pl.Series:
    distinct = column.drop_nulls().unique()
    tidied = tidy(distinct)
    differs = tidied.ne_missing(distinct)
    return column.replace(distinct.filter(differs), tidied.filter(differs)) if differs.any() else column


def _map_distinct(column: pl.Series, change: Callable[[str], str | None]) -> pl.Series:
    distinct = column.drop_nulls().unique()
    changed = pl.Series([change(value) for value in distinct], dtype=pl.String)
    return column.replace(distinct, changed) if len(distinct) else column
