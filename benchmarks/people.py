"""`find` and the staff list on labelled collections: `python -m benchmarks.people COLLECTIONS_DIR [NAME...]`.

In a search for a name, the bearer with most papers is sought by three of them. A staff list has people under their
commonest name and affiliation: the 100 most prolific, or a sample of whom every fifth has no papers in the input.
"""

import sys
import tempfile
from collections.abc import Callable, Iterator
from itertools import product
from pathlib import Path

import polars as pl

import and_pipeline
from and_pipeline.readers.labels import MENTION
from and_pipeline.registry.updating.update import update_registry
from and_pipeline.store.params.loading import params_with
from benchmarks.labelled import UNMERGED, Collection, mentions_of, present
from benchmarks.markdown import print_header, print_row
from benchmarks.real_mistakes import with_ids
from benchmarks.searches import KINDS, cut

SEARCHED = ("openreview-ml", "openreview-ml-bare")
STAFFED = ("openreview", "openreview-bare", "scopus-gadjah-mada", "wos-bci", "wos-bci-bare")
_KNOWN, _FEWEST_PAPERS = 3, 7
_IN_INITIALS = pl.col("authors").list.eval(
    pl.element().struct.with_fields(pl.field("name").str.replace(r"^(\w)[^,]* ([^ ,]+)$", "$1. $2"))
)
# From a search's papers and the known mentions to all the mentions that are taken for that person's.
Way = Callable[[pl.DataFrame, pl.DataFrame], pl.DataFrame]
_PROLIFIC, _SAMPLE, _ABSENT_EVERY = 100, 1_000, 5


def by_find(papers: pl.DataFrame, known: pl.DataFrame) -> pl.DataFrame:
    result = and_pipeline.run("snd", papers, model="builtin", settings=UNMERGED)
    found = result.find(known["name"].sort()[0], papers=known.select(pl.format("{}-{}", *MENTION)).to_series())
    return found.filter(pl.col("probability") >= 0.5)


def by_rnd(papers: pl.DataFrame, known: pl.DataFrame) -> pl.DataFrame:
    given = with_ids(papers, known.select(*MENTION, profile_id=pl.lit("sought")))
    return and_pipeline.run("rnd", given, model="builtin", settings=UNMERGED).mentions.drop_nulls("profile_id")


def found_by_known_papers(collection: Collection, kind: str, way: Way) -> dict[str, float]:
    """Means over the searches. In those of the kind `initial`, every given name is cut to its initial."""
    scores = pl.DataFrame(list(_searches(collection, kind, way)), ["precision", "recall"], orient="row")
    return {"searches": len(scores), **scores.mean().row(0, named=True)} if len(scores) else {}


def _searches(collection: Collection, kind: str, way: Way) -> Iterator[tuple[float, float]]:
    for whole, labels in cut(collection.papers(), collection.labels(), KINDS[kind]):
        own = labels.filter(author_id=labels["author_id"].mode().min()).sort(MENTION)
        if len(own) < _FEWEST_PAPERS:
            continue
        papers = whole.with_columns(_IN_INITIALS) if kind == "initial" else whole
        known = own.gather_every(len(own) // _KNOWN).head(_KNOWN).join(mentions_of(papers), on=MENTION)
        found = labels.join(way(papers, known), on=MENTION, how="semi").join(known, on=MENTION, how="anti")
        right = len(found.join(own, on=MENTION))
        yield right / max(len(found), 1), right / (len(own) - _KNOWN)


def found_by_staff_list(collection: Collection, work: Path, *, prolific: bool) -> dict[str, float]:
    """Over the labelled mentions in the profiles of the people on the list."""
    papers, labels = collection.papers(), collection.labels().with_columns(author_id="s" + pl.col("author_id"))
    commonest = pl.col("^(name|affiliation)$").drop_nulls().mode().min()
    people = mentions_of(papers).select(*MENTION, "^(name|affiliation)$").join(labels, on=MENTION)
    people = people.group_by("author_id").agg(pl.len(), commonest).filter(pl.col("len") > 1).sort("author_id")
    if prolific:
        people = people.top_k(_PROLIFIC, by=["len", "author_id"])
    else:
        people = people.gather_every(max(len(people) // _SAMPLE, 1))
        absent = labels.join(people.gather_every(_ABSENT_EVERY), on="author_id", how="semi")
        papers = papers.join(absent, on="paper_id", how="anti", maintain_order="left")
    people.drop("len").write_csv(work / "staff.csv")
    papers.write_parquet(work / "papers.parquet")
    params = params_with({}, {"data.input": [str(work / "papers.parquet")], **UNMERGED})
    update_registry(work / "registry", params, people=str(work / "staff.csv"))

    rows = pl.read_parquet(work / "registry/mentions.parquet").join(labels, on=MENTION)
    rows = rows.with_columns(is_right=pl.col("profile_id") == pl.col("author_id"))
    claimed, theirs = (
        rows.filter(pl.col(side).is_in(people["author_id"].implode())) for side in ("profile_id", "author_id")
    )
    shares = {"precision": claimed["is_right"], "recall": theirs["is_right"], "confidence": claimed["confidence"]}
    return {"people": len(people)} | {key: float(each.sum()) / max(len(each), 1) for key, each in shares.items()}


def main(root: str, *chosen: str) -> None:
    print_header("Three known papers", "Collection", "Kind", "Command", "Searches", "Precision", "Recall")
    for collection in present(root, chosen or SEARCHED):
        for kind, (command, way) in product(("name", "initial"), {"find": by_find, "run rnd": by_rnd}.items()):
            if scores := found_by_known_papers(collection, kind, way):
                print_row(collection.name, kind, command, *scores.values())
    print_header("Staff list", "Collection", "List", "People", "Precision", "Recall", "Mean confidence")
    for collection in present(root, chosen or STAFFED):
        for kind in ("prolific", "sample"):
            with tempfile.TemporaryDirectory() as work:
                scores = found_by_staff_list(collection, Path(work), prolific=kind == "prolific")
            print_row(collection.name, kind, *scores.values())


if __name__ == "__main__":
    if len(sys.argv) < 2:
        raise SystemExit(__doc__)
    main(*sys.argv[1:])
