"""Who gets a sheet."""

from collections.abc import Sequence

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.results.answer.interface import Answer
from and_pipeline.results.answer.pasted_ids import ids_meant
from and_pipeline.wording import counted

_MOST_UNASKED = 500


def chosen_people(
    answer: Answer, staff: pl.DataFrame, wanted: Sequence[str], min_papers: int | None
) -> tuple[pl.DataFrame, str]:
    """Their rows of `profiles`, and a phrase for who they are: those `wanted`, or the staff, or the most prolific."""
    profiles, who = answer.profiles(), ""
    if wanted or len(staff):
        ids = pl.DataFrame({"profile_id": _known_ids(answer, wanted)}) if wanted else staff.select("profile_id")
        profiles = ids.unique(maintain_order=True).lazy().join(profiles, on="profile_id", maintain_order="left")
        who = "" if wanted else " on the staff list"
    elif min_papers is None:
        largest = profiles.select(pl.col("papers").top_k(_MOST_UNASKED + 1)).collect()["papers"].sort()
        # All who have as many papers get a sheet, or none of them.
        min_papers = min(largest[0] + 1, largest[-1]) if len(largest) > _MOST_UNASKED else 0
    if min_papers:
        profiles = profiles.filter(pl.col("papers") >= min_papers)
        who += f" with at least {counted(min_papers, 'paper')} (--min-papers)"
    if (people := profiles.collect()).is_empty():
        raise InputError(f"there is nobody{who}", answer.folder)
    return people, counted(len(people), "person", "people") + who


def _known_ids(answer: Answer, wanted: Sequence[str]) -> list[str]:
    meant = {pasted: [answer.leads_to(each) for each in ids_meant(pasted)] for pasted in wanted}
    among = pl.col("profile_id").is_in([each for ids in meant.values() for each in ids])
    known = set(answer.profiles().filter(among).select("profile_id").collect()["profile_id"])
    for pasted, ids in meant.items():
        if known.isdisjoint(ids):
            cause = f"there is no profile {pasted!r}; `and-pipeline show NAME` gives a person's id"
            raise InputError(answer.why_gone(pasted) or cause, answer.folder)
    return [next(each for each in ids if each in known) for ids in meant.values()]
