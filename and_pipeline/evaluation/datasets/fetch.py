"""Download a version of the WhoIsWho benchmark into one folder."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from and_pipeline.errors import InputError
from and_pipeline.evaluation.datasets.download import NotOffered, download_json
from and_pipeline.readers.whoiswho import layout
from and_pipeline.store.destinations import check_places
from and_pipeline.store.lock import locked

BASE_URL = "https://lfs.aminer.cn/misc/ND-data"
VERSIONS = ("v1", "v2", "v3")
SND_TRUTH = "sna_valid_ground_truth.json"
REQUIRED_FILES = ("train_author.json", "train_pub.json", "sna_valid_raw.json", "sna_valid_pub.json")
# SND runs without these. The benchmark's own toolkit lists all but SND_TRUTH, which is worth asking for all the same.
OPTIONAL_FILES = (
    SND_TRUTH,
    "sna_test_raw.json",
    "sna_test_pub.json",
    "whole_author_profiles.json",
    "whole_author_profiles_pub.json",
    "cna_valid_unass.json",
    "cna_valid_unass_pub.json",
    "cna_valid_ground_truth.json",
    "cna_test_unass.json",
    "cna_test_unass_pub.json",
)
_SPLITS = ("valid", "test")
_OLDER_NAMES = dict(
    [
        layout.snd_names("valid", "ground_truth"),
        layout.PROFILE_NAMES,
        layout.PROFILE_PAPER_NAMES,
        *(layout.snd_names(split, "raw") for split in _SPLITS),
        *map(layout.new_mention_names, _SPLITS),
        *map(layout.new_paper_names, _SPLITS),
    ]
)

OnProgress = Callable[[str, int, int | None], None]


def fetch(version: str, out: Path, base_url: str = BASE_URL, on_progress: OnProgress = lambda *_: None) -> list[str]:
    """Download what `out` still lacks, and give the names of the optional files that the server does not offer.

    `on_progress` is told a file's name, its bytes so far and its size, if known.
    """
    if version not in VERSIONS:
        raise InputError(f"unknown WhoIsWho version {version!r}; choose from {', '.join(VERSIONS)}")
    if not base_url.startswith(("http://", "https://")):
        raise InputError("the address must start with http:// or https://", base_url)
    check_places([out / name for name in REQUIRED_FILES])
    try:
        out.mkdir(parents=True, exist_ok=True)
        with locked(out / ".fetch.lock", 0, lambda: InputError("another download into this folder is running", out)):
            return _fetch_files(f"{base_url.rstrip('/')}/na-{version}", out, on_progress)
    except OSError as error:
        raise InputError(f"cannot write there ({error.strerror})", out) from error


def _fetch_files(folder_url: str, out: Path, on_progress: OnProgress) -> list[str]:
    not_offered = []
    for name in REQUIRED_FILES + OPTIONAL_FILES:
        names = (name, _OLDER_NAMES[name]) if name in _OLDER_NAMES else (name,)
        if layout.find_file(out, *names):
            continue
        try:
            _download_first(folder_url, names, out / name, partial(on_progress, name))
        except NotOffered:
            if name in REQUIRED_FILES:
                raise
            not_offered.append(name)
    return not_offered


def _download_first(
    folder_url: str, names: tuple[str, ...], file: Path, on_bytes: Callable[[int, int | None], None]
) -> None:
    """Whichever name the server has it under, the file gets today's."""
    refusals = []
    for name in names:
        try:
            return download_json(f"{folder_url}/{name}", file, on_bytes)
        except NotOffered as refusal:
            refusals.append(refusal)
    raise refusals[0]
