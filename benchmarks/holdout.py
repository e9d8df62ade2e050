"""Validate on held-out train names where a WhoIsWho folder has no SND ground truth."""

import hashlib
from pathlib import Path
from typing import Any

from and_pipeline.errors import InputError
from and_pipeline.evaluation.datasets.json_files import write_json_files
from and_pipeline.readers.whoiswho.layout import require_file, task_folder
from and_pipeline.readers.whoiswho.task import read_json, snd_truth_file

Labels = dict[str, dict[str, list[str]]]


def hold_out(folder: Path, out: Path, share: float = 0.2, seed: int = 0) -> Path:
    """Give a folder on which SND can be scored: `folder` if it has valid ground truth, otherwise `out`.

    In `out`, a share of the train names become the valid names, and the others remain for training.
    """
    if not 0 < share < 1:
        raise InputError(f"the share of names to hold out must lie between 0 and 1, not {share}")
    if snd_truth_file(folder, "valid"):
        return folder
    folder = task_folder(folder) or folder
    if out.resolve() == folder.resolve():
        raise InputError("holding out names here would overwrite the train files; choose another folder", out)
    labels = read_json(require_file(folder, "train_author.json"), Labels)
    if len(labels) < 2:
        raise InputError("at least two train names are needed to hold one out", folder / "train_author.json")
    papers = read_json(require_file(folder, "train_pub.json"), dict[str, Any])
    held = _choose_names(list(labels), share, seed)
    train = {name: authors for name, authors in labels.items() if name not in held}
    valid = {name: authors for name, authors in labels.items() if name in held}
    files = {
        "train_author.json": train,
        "train_pub.json": _papers_of(train, papers),
        # Sorted, because the order of the labels would give the authors away.
        "sna_valid_raw.json": {name: _paper_ids(authors) for name, authors in valid.items()},
        "sna_valid_pub.json": _papers_of(valid, papers),
        "sna_valid_ground_truth.json": valid,
    }
    write_json_files(out, files)
    return out


def _choose_names(names: list[str], share: float, seed: int) -> set[str]:
    # A hash, not a random generator: regression floors need the same names on every version of every library.
    shuffled = sorted(names, key=lambda name: hashlib.sha256(f"{seed}:{name}".encode()).digest())
    return set(shuffled[: min(max(round(share * len(names)), 1), len(names) - 1)])


def _paper_ids(authors: dict[str, list[str]]) -> list[str]:
    return sorted({paper_id for paper_ids in authors.values() for paper_id in paper_ids})


def _papers_of(labels: Labels, papers: dict[str, Any]) -> dict[str, Any]:
    wanted = {paper_id for authors in labels.values() for paper_id in _paper_ids(authors)}
    return {paper_id: papers[paper_id] for paper_id in sorted(wanted & papers.keys())}
