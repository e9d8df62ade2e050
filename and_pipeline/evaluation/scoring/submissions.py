"""Score anybody's SND, RND or IND submission file against a WhoIsWho folder's ground truth."""

from pathlib import Path
from typing import Any

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.evaluation.scoring.scores import Scores
from and_pipeline.metrics.snd import score_names
from and_pipeline.metrics.summaries import ind_summary, rnd_summary, snd_summary
from and_pipeline.readers.whoiswho.profiles import read_ind_truth
from and_pipeline.readers.whoiswho.task import ByAuthor, CheckedProfile, read_json, read_snd_truth
from and_pipeline.store.schemas.run import NAME_SCORES

_OF_AUTHOR = {"author_id": pl.String, "paper_id": pl.String}
_IN_NAME = ["name_key", "paper_id"]


def task_of(submission: Path) -> str:
    """Told from the layout. An empty submission is a valid answer to RND alone."""
    for answer in read_json(submission, dict[str, list[Any] | dict[str, Any]]).values():
        for item in answer.values() if isinstance(answer, dict) else answer:
            return "snd" if isinstance(item, list) else "ind" if isinstance(answer, dict) else "rnd"
    return "rnd"


def score_submission(task: str, submission: Path, truth: Path) -> Scores:
    return {"snd": _score_snd, "rnd": _score_rnd, "ind": _score_ind}[task](submission, truth)


def labelled_profiles(submission: Path, truth: Path) -> tuple[pl.DataFrame, list[str]]:
    """SND's ground truth with the submission's `profile_id`, and warnings."""
    found = read_snd_truth(submission).rename({"author_id": "profile_id"}).unique(maintain_order=True)
    twice = found.filter(pl.len().over(_IN_NAME) > 1)
    if len(twice):
        name, paper, _ = twice.row(0)
        raise InputError(f"paper {paper} stands in two profiles", submission, f"under {name}")
    return with_own_profiles(
        read_snd_truth(truth).join(found, on=_IN_NAME, how="left", maintain_order="left"), submission
    )


def with_own_profiles(labelled: pl.DataFrame, source: object) -> tuple[pl.DataFrame, list[str]]:
    """A mention that the system left out counts as a profile of its own: leaving out the hard ones must not pay."""
    left_out = labelled["profile_id"].null_count()
    if left_out == len(labelled):
        raise InputError("none of the mentions in the ground truth is given a profile here", source)
    own = pl.coalesce("given:" + pl.col("profile_id"), pl.format("alone:{}", pl.int_range(pl.len())))
    warning = f"{left_out:,} of {len(labelled):,} labelled mentions have no profile, so each counts as one of its own"
    return labelled.with_columns(profile_id=own), [warning] if left_out else []


def snd_scores(labelled: pl.DataFrame, warnings: list[str]) -> Scores:
    by_name = score_names(labelled)
    return Scores(snd_summary(by_name), {"names": (NAME_SCORES, by_name)}, warnings)


def _score_snd(submission: Path, truth: Path) -> Scores:
    return snd_scores(*labelled_profiles(submission, truth))


def _score_rnd(submission: Path, truth: Path) -> Scores:
    rows = [(author, str(paper)) for author, papers in read_json(submission, ByAuthor).items() for paper in papers]
    true, assigned = read_snd_truth(truth), pl.DataFrame(rows, _OF_AUTHOR, orient="row")
    unrelated = assigned.join(true, on="author_id", how="semi").is_empty()
    warnings = [f"{submission} gives no paper to any author in {truth}"] if unrelated else []
    return Scores(rnd_summary(true, assigned), warnings=warnings)


def _score_ind(submission: Path, truth: Path) -> Scores:
    given = read_json(submission, dict[str, dict[str, float]])
    rows = [(author, paper, score) for author, papers in given.items() for paper, score in papers.items()]
    scores = pl.DataFrame(rows, _OF_AUTHOR | {"score": pl.Float64}, orient="row").fill_nan(None)
    labelled = read_ind_truth(truth).join(scores, on=list(_OF_AUTHOR), how="left", maintain_order="left")
    unscored = labelled.filter(pl.col("score").is_null())
    if len(unscored):
        raise InputError(
            f"paper {unscored['paper_id'][0]} has no score", submission, f"under {unscored['author_id'][0]}"
        )
    names = {author: profile.name or author for author, profile in read_json(truth, dict[str, CheckedProfile]).items()}
    return Scores(ind_summary(labelled.with_columns(name_key=pl.col("author_id").replace(names))))
