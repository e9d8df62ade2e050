"""The net under every reader: say so when what was read does not look like papers and their people."""

import re
from collections.abc import Callable, Iterable

import polars as pl

from and_pipeline.readers.log import FieldSample
from and_pipeline.readers.papers.tallies import Findings, added_up, showing, tallied
from and_pipeline.store.schemas.ingest import NAME_COUNTS

_FLAGS = {
    "authors_cut_short": "the source cut the author list short",
    "year_is_unreadable": "a year that is no four-digit year, alone or in a date, is left out",
    "id_clashes": "records that share an id are all kept, with a suffix on the id",
}
_FEW_AUTHORS = {0: "no person is named as author", 1: "only one author was found"}
_NEARLY_ALL, _FEW = 0.9, 0.2
_ENOUGH_PAPERS = 20
_PLAINLY = 0.3  # the share of the sampled records in which a field holds a DOI, or a venue
_DOI = re.compile(r"(?i)(?:doi: ?|\S*/)?10\.\d{4,9}/\S+")
_VENUE = re.compile(
    r"(?i)^(?!(?:journal|conference|proceedings)[ _-]?(?:article|paper|abstract|review|proceedings?)?s?\b\W*(?:;|$))"
    r"(?=.{,150}$).*\b(?:journal|proceedings|conference|transactions|symposium|annals|bulletin|letters|revista|revue"
    r"|zeitschrift|quarterly|j\.? [A-Z])"
)
# Of two words, or as short as a name is in characters.
_IS_FULL_NAME = pl.col("name").str.contains(r"\S[\s.,·]+\p{L}|^[\p{Han}\p{Hangul}\p{Hiragana}\p{Katakana}]{2,5}$")
# What other columns say of nearly every record: its kind, its access, its source or its subject. Model-labelled.
_OF_OTHER_COLUMNS = re.compile(
    r"(?i)\b(?:access|articles?|papers?|reviews?|chapter|thesis|preprint|published|publish(?:ers?|ing)|publications?"
    r"|licen[cs]e|copyright|collection|humans|research|sciences?|engineering|learning|studies|chemistry|\w+ology"
    r"|journal|proceedings|conference|transactions)\b"
)

NameCounts = Callable[[], Iterable[pl.DataFrame]]
Unread = dict[str, dict[str, tuple[str, str]]]  # the `unread_fields` of each file


def count(records: pl.DataFrame, mentions: pl.LazyFrame, keep_ids: bool) -> tuple[pl.DataFrame, pl.DataFrame]:
    """For all the records of some papers: a tally, and in plain tables how often each name comes."""
    current = records.lazy().drop_nulls("lead")
    leads = current.filter(pl.col("record") == pl.col("lead"))
    flagged = [showing(leads.filter(flag), flag) for flag in _FLAGS]
    if keep_ids:
        return tallied(*flagged), NAME_COUNTS.empty()
    of_tables = current.filter(source="table").unique(["source_file", "paper_id"], keep="first", maintain_order=True)
    tally = tallied(
        *flagged,
        *(showing(current.filter(persons=number), finding) for number, finding in _FEW_AUTHORS.items()),
        showing(current, "records", "source"),
        showing(current.drop_nulls("several_names"), "several_names", "several_names"),
        showing(current.drop_nulls("doi"), "doi"),
        showing(current.filter("has_venue"), "venue"),
        showing(of_tables, "table_papers"),
    )
    return _with_first_authors(tally, mentions), _name_counts(of_tables, mentions)


def _with_first_authors(tally: pl.DataFrame, mentions: pl.LazyFrame) -> pl.DataFrame:
    """As the examples of papers with few authors."""
    has_few = pl.col("finding").is_in([*_FEW_AUTHORS.values()])
    if (papers := tally.filter(has_few)["paper_id"]).is_empty():
        return tally
    signers = mentions.filter(pl.col("paper_id").is_in(papers.implode())).select("paper_id", "name")
    named = tally.join(signers.unique("paper_id", keep="first").collect(), on="paper_id", how="left")
    return named.with_columns(example=pl.when(has_few).then("name").otherwise("example")).drop("name")


def _name_counts(records: pl.LazyFrame, mentions: pl.LazyFrame) -> pl.DataFrame:
    papers = records.select("source_file", "paper_id", total=pl.len().over("source_file")).collect()
    if papers.is_empty():
        return NAME_COUNTS.empty()
    names = mentions.select("paper_id", "name").join(papers.with_row_index("paper").lazy(), on="paper_id")
    counts = names.group_by("source_file", "name").agg(pl.col("total").first(), found=pl.col("paper").n_unique())
    return NAME_COUNTS.conform(counts).collect(engine="streaming")


def told(tally: pl.DataFrame, name_counts: NameCounts, unread: Unread) -> list[str]:
    """From all that `count` gave."""
    findings = added_up(tally)
    of_authors = _odd_authors(findings) + _one_name_throughout(findings, name_counts)
    return _flagged(findings) + of_authors + _left_unread(findings, unread)


def _flagged(findings: Findings) -> list[str]:
    return [
        f"{file}: {message} ({_papers(found.records)}, such as {found.paper_id})"
        for flag, message in _FLAGS.items()
        for file, found in findings[flag].items()
    ]


def _odd_authors(findings: Findings) -> list[str]:
    told = [
        f"{file}: a name seems to hold several people ({_papers(count)}, such as {example!r} in {paper}); "
        "separate the authors with semicolons"
        for file, (count, example, paper, _) in findings["several_names"].items()
    ]
    for finding in _FEW_AUTHORS.values():
        files = findings[finding]
        for file, (total, *_) in findings["records"].items():
            if total >= _ENOUGH_PAPERS and file in files and files[file].records >= _NEARLY_ALL * total:
                found, author, paper, _ = files[file]
                example = f"{author[:200]!r} in {paper}" if author else paper
                told.append(f"{file}: {finding} in {found:,} of {total:,} papers, such as {example}; is that right?")
    return told


def _one_name_throughout(findings: Findings, name_counts: NameCounts) -> list[str]:
    """In a plain table, where which column holds the authors is a guess."""
    totals = [(file, total) for file, (total, *_) in findings["table_papers"].items() if total >= _ENOUGH_PAPERS]
    if not totals:
        return []
    tables, key = pl.DataFrame(totals, ["source_file", "total"], orient="row"), ["source_file", "name"]
    # What is on nearly all papers of a file is on most of those in one of its parts.
    likely = pl.concat(
        part.filter(2 * pl.col("found") > pl.col("total")).select(key) for part in name_counts()
    ).unique()
    if likely.is_empty():
        return []
    counts = (
        pl.concat(part.join(likely, on=key, how="semi") for part in name_counts()).group_by(key).agg(pl.sum("found"))
    )
    common = tables.join(counts, on="source_file").filter(pl.col("found") >= _NEARLY_ALL * pl.col("total"))
    # A collaboration has thousands of such names, and no wrong column has.
    alone = common.filter(pl.len().over("source_file") == 1).sort("source_file")
    return [
        f"{file}: {name[:200]!r} is an author of {found:,} of {total:,} papers; "
        "if that is no person, the authors were read from the wrong column"
        for file, total, name, found, is_full_name in alone.with_columns(is_full_name=_IS_FULL_NAME).iter_rows()
        # A search for a name, or somebody's own list, is as it should be.
        if _OF_OTHER_COLUMNS.search(name) or not (is_full_name or _stands_among_full_names(name, file, name_counts))
    ]


def _stands_among_full_names(word: str, file: str, name_counts: NameCounts) -> bool:
    """As a person with a single name does, and a language or a country does not."""
    others = (part.filter(pl.col("name") != word, source_file=file) for part in name_counts())
    return sum(each.select((pl.col("found") * (2 * _IS_FULL_NAME.cast(int) - 1)).sum()).item() for each in others) > 0


def unread_fields(sample: FieldSample) -> dict[str, tuple[str, str]]:
    """For `doi` and `venue`: the field that plainly holds them, if any, and an example."""
    found = {}
    for column, fits in (("doi", _DOI.fullmatch), ("venue", _VENUE.match)):
        hits = {field: [*filter(fits, values)] for field, values in sample.values.items()}
        best = max(hits, key=lambda field: len(hits[field]), default=None)
        if best is not None and len(hits[best]) >= _PLAINLY * sample.records:
            found[column] = best, hits[best][0]
    return found


def _left_unread(findings: Findings, holding: Unread) -> list[str]:
    """Such fields matter where the papers came without such values."""
    told = []
    for file, (total, source, *_) in findings["records"].items():
        for column, plural in (("doi", "DOIs"), ("venue", "venues")):
            share = findings[column][file].records / total if file in findings[column] else 0
            if share < _FEW and column in holding.get(file, {}):
                field, example = holding[file][column]
                advice = f'; to read it, add --set "ingest.columns.{column}={field}"' * (source == "table")
                told.append(f"{file}: {field!r} is not read, but seems to hold {plural}, such as {example!r}{advice}")
    return told


def _papers(count: int) -> str:
    return f"{count:,} {'paper' if count == 1 else 'papers'}"
