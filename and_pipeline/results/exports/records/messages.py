"""What the user hears of an export of records: above all, where a tool may still count wrongly."""

from pathlib import Path

import polars as pl

from and_pipeline.results.answer.interface import Answer
from and_pipeline.results.exports.records.document import Document
from and_pipeline.results.exports.records.spelling import Spelling
from and_pipeline.store.locations import is_url
from and_pipeline.wording import counted

_FILES_NAMED = 10


def summary(people: dict[str, Spelling], names: list[str]) -> str:
    told = f"Wrote {counted(len(names), 'file')}, with one spelling for each of {len(people):,} people."
    marked = [spelling for spelling in people.values() if spelling.mark]
    return f"{told} Namesakes with a mark, as in {str(marked[0])!r}: {len(marked):,}." if marked else told


def first_of(names: list[str]) -> list[str]:
    more = len(names) - _FILES_NAMED
    return names[:_FILES_NAMED] + [f"and {more:,} more"] * (more > 0)


def troubles(document: Document) -> list[str]:
    causes = {
        "some names could not be found in the text, and stay as they were": document.troubles.not_found,
        "a name beside an address or id fits two of the authors, and stays as it was": document.troubles.ambiguous,
    }
    return [
        f"{document.troubles.file}: in {_records(len(set(lines)), lines[0])}, {cause}"
        for cause, lines in causes.items()
        if lines
    ]


def of_mentions(mentions: pl.DataFrame, answer: Answer) -> list[str]:
    in_answer = answer.placements().select(pl.col("paper_id").unique()).collect()["paper_id"]
    has_profile = pl.col("profile_id").is_not_null()
    kinds = {
        "some authors are in no profile, and stay as they were": ~has_profile,
        "the paper was removed from the registry, but the record stays": (
            has_profile & ~pl.col("paper_id").is_in(in_answer.implode()) & answer.follows_updates
        ),
    }
    told = []
    for cause, condition in kinds.items():
        files = mentions.filter(condition).group_by("source_file", maintain_order=True)
        for file, count, line in files.agg(pl.col("record").n_unique(), pl.col("line").first()).iter_rows():
            told.append(f"{file}: in {_records(count, line)}, {cause}")
    # A run has all its files, but a registry's may have been overwritten or forgotten.
    lacking = in_answer.filter(~in_answer.is_in(mentions["paper_id"].drop_nulls().implode()))
    if answer.follows_updates and len(lacking):
        told.append(f"these files lack {len(lacking):,} of the registry's papers, such as {lacking.sort()[0]}")
    ids = mentions.filter(has_profile, source="scopus").select("profile_id", "source_author_id").drop_nulls().unique()
    if several := ids.filter(pl.col("profile_id").is_duplicated())["profile_id"].n_unique():
        told.append(f"Scopus has several author ids for {several:,} of the people. They stay, so count by name")
    return told


def of_folder(to: Path, answer: Answer) -> list[str]:
    def holds(folder: str | Path) -> bool:
        return not (is_url(to) or is_url(folder)) and to.resolve().is_relative_to(Path(folder).resolve())

    is_read = any(map(holds, answer.input_folders())) and not holds(answer.folder)
    return [f"{to}: lies in the input folder, so the next run would read it too; move it first"] if is_read else []


def _records(count: int, line: int | None) -> str:
    return counted(count, "record") + f" (the first at line {line})" * bool(line)
