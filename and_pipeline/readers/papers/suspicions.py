"""The net under every reader: say so when what was read does not look like papers and their people."""

import re

import polars as pl

from and_pipeline.readers.log import FieldSample

_FLAGS = {
    "authors_cut_short": "the source cut the author list short",
    "year_is_unreadable": "a year that is no four-digit year, alone or in a date, is left out",
    "id_clashes": "records that share an id are all kept, with a suffix on the id",
}
_NEARLY_ALL, _FEW = 0.9, 0.2
_ENOUGH_PAPERS = 20
_PLAINLY = 0.3  # the share of the sampled records in which a field holds a DOI, or a venue
_DOI = re.compile(r"(?i)(?:doi: ?|\S*/)?10\.\d{4,9}/\S+")
_VENUE = re.compile(
    r"(?i)^(?!(?:journal|conference|proceedings)[ _-]?(?:article|paper|abstract|review|proceedings?)?s?\b\W*(?:;|$))"
    r"(?=.{,150}$).*\b(?:journal|proceedings|conference|transactions|symposium|annals|bulletin|letters|revista|revue"
    r"|zeitschrift|quarterly|j\.? [A-Z])"
)


def flagged(leads: pl.DataFrame) -> list[str]:
    """`leads` has the keys of one record of each paper."""
    return [
        f"{file}: {message} ({_papers(count)}, such as {example})"
        for flag, message in _FLAGS.items()
        for file, count, example in _by_file(leads.filter(flag), pl.len(), pl.col("paper_id").first())
    ]


def odd_authors(records: pl.DataFrame, mentions: pl.LazyFrame) -> list[str]:
    """`records` has the keys of all records."""
    name, persons = pl.col("several_names"), pl.col("persons")
    told = [
        f"{file}: a name seems to hold several people ({_papers(count)}, such as {example!r} in {paper}); "
        "separate the authors with semicolons"
        for file, count, example, paper in _by_file(
            records.drop_nulls("several_names"), pl.len(), name.first(), pl.col("paper_id").first()
        )
    ]
    large = records.filter(pl.len().over("source_file") >= _ENOUGH_PAPERS)
    for count, finding in ((0, "no person is named as author"), (1, "only one author was found")):
        has_count = persons == count
        first_paper = pl.col("paper_id").filter(has_count).first()
        for file, found, total, paper in _by_file(large, has_count.sum().alias("found"), pl.len(), first_paper):
            if found >= _NEARLY_ALL * total:
                author = mentions.filter(pl.col("paper_id") == paper).select("name").head(1).collect()["name"].first()
                example = f"{str(author)[:200]!r} in {paper}" if author else paper
                told.append(f"{file}: {finding} in {found:,} of {total:,} papers, such as {example}; is that right?")
    return told + _one_name_throughout(large.filter(pl.col("source") == "table"), mentions)


def _one_name_throughout(records: pl.DataFrame, mentions: pl.LazyFrame) -> list[str]:
    """In a plain table, where which column holds the authors is a guess."""
    if records.is_empty():
        return []
    papers = records.select("source_file", "paper_id").unique().with_columns(total=pl.len().over("source_file"))
    names = mentions.select("paper_id", "name").join(papers.lazy(), on="paper_id").group_by("source_file", "name")
    counts = names.agg(pl.col("total").first(), found=pl.col("paper_id").n_unique())
    common = counts.filter(pl.col("found") >= _NEARLY_ALL * pl.col("total"), pl.col("total") >= _ENOUGH_PAPERS)
    # A collaboration has thousands of such names, and no wrong column has.
    alone = common.filter(pl.len().over("source_file") == 1).sort("source_file").collect(engine="streaming")
    return [
        f"{file}: {name[:200]!r} is an author of {found:,} of {total:,} papers; "
        "unless this is that person's own list, the authors were read from the wrong column"
        for file, name, total, found in alone.iter_rows()
    ]


def unread_fields(sample: FieldSample) -> dict[str, tuple[str, str]]:
    """For `doi` and `venue`: the field that plainly holds them, if any, and an example."""
    found = {}
    for column, fits in (("doi", _DOI.fullmatch), ("venue", _VENUE.match)):
        hits = {field: [*filter(fits, values)] for field, values in sample.values.items()}
        best = max(hits, key=lambda field: len(hits[field]), default=None)
        if best is not None and len(hits[best]) >= _PLAINLY * sample.records:
            found[column] = best, hits[best][0]
    return found


def left_unread(records: pl.DataFrame, holding: dict[str, dict[str, tuple[str, str]]]) -> list[str]:
    """`holding` has the `unread_fields` of each file. They matter where the papers came without such values."""
    shares = pl.col("doi").is_not_null().mean(), pl.col("has_venue").mean()
    told = []
    for file, source, *read in _by_file(records, pl.col("source").first(), *shares):
        for column, plural, share in zip(("doi", "venue"), ("DOIs", "venues"), read, strict=True):
            if share < _FEW and column in holding.get(file, {}):
                field, example = holding[file][column]
                advice = f'; to read it, add --set "ingest.columns.{column}={field}"' * (source == "table")
                told.append(f"{file}: {field!r} is not read, but seems to hold {plural}, such as {example!r}{advice}")
    return told


def _by_file(records: pl.DataFrame, *figures: pl.Expr) -> list[tuple]:
    return records.group_by("source_file", maintain_order=True).agg(*figures).rows()


def _papers(count: int) -> str:
    return f"{count:,} {'paper' if count == 1 else 'papers'}"
