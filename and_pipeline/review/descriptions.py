"""What a correction did, or a vote would do, in words: with people's names where the log has ids."""

from dataclasses import dataclass

import polars as pl

from and_pipeline.registry.correcting.log import SHEET_NOTE, Entry
from and_pipeline.registry.correcting.names import given_names
from and_pipeline.registry.storage.database import Database, frame
from and_pipeline.registry.storage.mentions import read_rows
from and_pipeline.registry.storage.profile_ids import current_id
from and_pipeline.review.people import SAID, summed_up
from and_pipeline.wording import counted

KEEP = "keep"
"""An `assign` to where the papers are."""
_WORDS = {
    "merge": ("merged", "{profiles}"),
    "apart": ("marked", "{profiles} as different people"),
    "separate": ("separated", "{papers} from {homes}"),
    "create": ("created", "a profile of {names} from {papers}"),
    "assign": ("assigned", "{papers} to {profiles}"),
    "exclude": ("excluded", "{papers} from {homes}"),
    KEEP: ("kept", "{papers} with {profiles}"),
}
_TITLES = 3
_CORRECTED = """
SELECT old_profile_id, name, org, orcid, paper_id, title, moved, absent FROM corrected
JOIN mentions ON mentions.number = mention LEFT JOIN papers ON papers.number = paper WHERE correction = ?
"""
_COLUMNS = {**dict.fromkeys((*SAID, "title"), pl.String), "moved": pl.Int8, "absent": pl.String}


@dataclass(frozen=True)
class Description:
    done: str
    """As in `merged A and B`."""
    to_do: str
    """As in `merge A and B`."""
    titles: list[str]
    """Of the first papers that it moves or, if it moves none, of a paper of each profile."""


_ERASED = Description("decided on a person who has since been erased", "", [])


def describe_change(operation: str, rows: pl.DataFrame, given: pl.DataFrame) -> Description:
    """From the mentions that it concerns: each as SAID before, with its `title` and whether it `moved`."""
    profiles = rows.group_by("profile_id").agg(
        leaves=pl.col("moved").any(), stays=~pl.col("moved").all(), title=pl.col("title").min()
    )
    profiles = profiles.join(summed_up(rows, given).select("profile_id", "name", "papers"), on="profile_id")
    profiles = profiles.sort("stays", "papers", "profile_id", descending=[True, True, False])
    moved = rows.filter("moved").drop_nulls("paper_id").unique("paper_id").sort("paper_id")
    if operation == "assign" and len(profiles) == 1:
        operation = KEEP
    named = profiles.head(1) if operation == "assign" else profiles
    verb, words = _WORDS[operation]
    words = words.format(
        papers=counted(len(moved), "paper"),
        names=moved["name"].mode().min(),
        homes=" and ".join(profiles.filter("leaves")["name"].unique(maintain_order=True)),
        # Namesakes are told apart by their size.
        profiles=" and ".join(f"{name} ({counted(size, 'paper')})" for name, size in named["name", "papers"].rows()),
    )
    titles = (profiles if operation in ("merge", "apart") else moved)["title"].drop_nulls().head(_TITLES)
    return Description(f"{verb} {words}", f"{'mark' if operation == 'apart' else operation} {words}", titles.to_list())


def describe_correction(database: Database, entry: Entry) -> Description:
    """Worked out from the registry each time, so that no name outlives its erasure."""
    if entry.action == "rename" and current_id(database, entry.profiles[0]):
        return Description(f"gave a person the name {entry.result}", "", [])
    rows = frame(database, _COLUMNS, _CORRECTED, entry.number).cast({"moved": pl.Boolean})
    if entry.action == "reject" or (entry.action, entry.note) == ("assign", SHEET_NOTE):
        return _describe_answers(database, entry, rows)
    if not (rows["profile_id"].n_unique() > 1 if entry.action == "apart" else rows["moved"].any()):
        return _ERASED
    # Removed papers go unmentioned, unless they are all that it moved.
    is_seen = pl.col("absent").is_null()
    is_told = is_seen | (pl.col("moved") & ~(pl.col("moved") & is_seen).any())
    rows = rows.with_columns(pl.when(is_told).then(pl.col("paper_id", "title")))
    return describe_change(entry.action, rows, given_names(database))


def _describe_answers(database: Database, entry: Entry, rows: pl.DataFrame) -> Description:
    """These hold only a part of the person's profile, so its size is not told."""
    named = rows.filter(pl.col("moved") | (pl.col("profile_id") != entry.result)).sort("paper_id")
    if named.is_empty() or not (person := current_id(database, entry.result or "")):
        return _ERASED
    written = read_rows(database, ["name"], profile_id=[person])["name"]
    name = next(iter(given_names(database).filter(profile_id=person)["name"]), written.mode().min())
    what = f"marked {counted(len(named), 'paper')} as {'not ' * (entry.action == 'reject')}by {name!s}"
    return Description(what, "", named["title"].drop_nulls().head(_TITLES).to_list())
