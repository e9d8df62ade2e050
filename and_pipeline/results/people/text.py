"""What `find` found, as lines for a terminal."""

from collections.abc import Iterator

import polars as pl

from and_pipeline.resolver.people.weighing import LIKELY
from and_pipeline.results.answer.printable import printable
from and_pipeline.results.people.finding import Found
from and_pipeline.results.people.papers import WORTH_A_LOOK
from and_pipeline.wording import counted, percent


def summary(found: Found) -> list[str]:
    chance = found.papers["probability"].fill_null(1)
    likely, possible = int((chance >= LIKELY).sum()), int(chance.is_between(WORTH_A_LOOK, LIKELY, "left").sum())
    person = f"{found.person} ({found.profile_id})" if found.profile_id else found.person
    lines = [f"{person}: {counted(likely, 'likely paper')}, and {possible:,} more that could be theirs.", *found.notes]
    if possible and not likely:
        lines.append("Nothing tells which of these is meant. Add a paper with --paper, or an --affiliation.")
    return list(map(printable, lines))


def as_text(found: Found) -> str:
    shown = found.papers.filter(pl.col("probability").fill_null(1) >= WORTH_A_LOOK)
    lines = [*summary(found), *map(printable, _papers(shown))]
    if rest := len(found.papers) - len(shown):
        lines.append(f"{counted(rest, 'more paper')} under {WORTH_A_LOOK:.0%}; a sheet (--to) has them all.")
    return "\n".join(lines)


def _papers(papers: pl.DataFrame) -> Iterator[str]:
    for paper in papers.iter_rows(named=True):
        sure = "" if paper["probability"] is None else percent(paper["probability"])
        yield f"{sure:>4}  {paper['year'] or '':4}  {paper['title'] or 'Untitled'}"
        facts = [paper["mention_id"], paper["name"], paper["doi"], "; ".join(paper["reasons"])]
        yield f"{'':12}{'  '.join(filter(None, facts))}"
